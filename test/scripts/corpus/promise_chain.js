Promise.resolve(1)
  .then((value) => { throw value + 1; })
  .then(() => print("skipped"))
  .catch((value) => value * 10)
  .finally(() => print("finally"))
  .then((value) => print("value", value));
new Promise((resolve, reject) => { resolve("first"); reject("second"); }).then(print);
print("sync");
