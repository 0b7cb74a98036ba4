async function inner() { print("inner"); return 1; }
async function outer() { print("outer"); await inner(); print("after inner"); await 0; print("after 0"); return inner(); }
outer().then(() => print("done"));
let chain = Promise.resolve();
for (let i = 0; i < 7; i++) chain = chain.then(() => print("job", i));
