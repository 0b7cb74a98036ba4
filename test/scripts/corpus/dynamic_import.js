import("./lib/counter.mjs").then(({ default: greet, count }) => print(greet(), count));
print("before");
