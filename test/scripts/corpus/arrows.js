const add = (a, b = a * 2, ...rest) => a + b + rest.length;
const counter = { count: 0, start() { [1, 2, 3].forEach((step) => { this.count += step; }); return this.count; } };
function outer() { return (() => arguments.length)(); }
print(add(1), add(1, 1, 0, 0), counter.start(), outer(7, 8), add.name);
