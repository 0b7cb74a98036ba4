class Timeout extends Error {
  constructor(ms) { super(`after ${ms}`); this.name = "Timeout"; }
}
class Stack extends Array { top() { return this[this.length - 1]; } }
class Tally extends Map { bump(key) { return this.set(key, (this.get(key) ?? 0) + 1); } }
try { throw new Timeout(5); } catch (error) { print(error instanceof Timeout, error instanceof Error, String(error)); }
const stack = new Stack();
stack.push(1, 2);
print(stack.top(), stack.length, Array.isArray(stack), new Tally().bump("a").bump("a").get("a"));
