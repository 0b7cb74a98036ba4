const log = [], tag = Symbol('tag');
const state = new Proxy({ rpm: 900, [tag]: 1, get double() { return this.rpm * 2; } }, {
  get(target, key, receiver) { log.push(String(key)); return Reflect.get(target, key, receiver); },
  set(target, key, value, receiver) { log.push(`${key}=${value}`); return Reflect.set(target, key, value, receiver); },
});
state.rpm = 5;
state.fresh = 1;
print(state.double, state[tag], log, JSON.stringify({ ...state }), Object.entries(state), state.hasOwnProperty('fresh'));
print(Reflect.has(state, tag), Reflect.deleteProperty(state, tag), Object.getPrototypeOf(state) === Object.prototype);
function Base(a) { this.a = a; }
function Derived() {}
print(Reflect.construct(Base, [1], Derived) instanceof Derived, Reflect.construct(Error, ['x'], Derived).message);
print(new Uint8Array(new Set([1, 2])), new Int16Array(new Map([[1, -5]]).values()));
