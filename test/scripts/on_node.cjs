// node --require ./on_node.cjs PROGRAM: gives the program print(), TypeScript, and a clock that load cannot disturb.
"use strict";

const timers = new Map();
let now = 0;
let lastId = 0;

function start(callback, ms, values, repeats) {
  timers.set(++lastId, { callback, ms, values, repeats, due: now + ms });
  return lastId;
}

Object.assign(globalThis, {
  print: (...values) => console.log(values.map(String).join(" ")),
  setTimeout: (callback, ms = 0, ...values) => start(callback, ms, values, false),
  setInterval: (callback, ms, ...values) => start(callback, ms, values, true),
  clearTimeout: (id) => timers.delete(id),
  clearInterval: (id) => timers.delete(id),
});

// node comes here whenever it has run all its jobs.
process.on("beforeExit", () => {
  const [first] = [...timers].sort(([, a], [, b]) => a.due - b.due);
  if (first) {
    const [id, timer] = first;
    now = timer.due;
    timers.delete(id);
    if (timer.repeats) timers.set(id, { ...timer, due: now + timer.ms });
    setImmediate(timer.callback, ...timer.values);
  }
});

require.extensions[".ts"] = (module, path) => {
  const jsc = { parser: { syntax: "typescript" }, target: "es2022" };
  module._compile(require("@swc/core").transformFileSync(path, { jsc, module: { type: "commonjs" } }).code, path);
};
