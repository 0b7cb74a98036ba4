function* pairs(limit) {
  try {
    for (let i = 0; i < limit; i++) print("got", yield i);
  } catch (error) {
    yield `caught ${error}`;
  } finally {
    print("cleaned");
  }
}
const run = pairs(5);
for (const step of [run.next(), run.next("a"), run.throw("x"), run.return(7), run.next()]) print(step.value, step.done);
