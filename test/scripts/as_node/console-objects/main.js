const range = (count, item) => Array.from({ length: count }, (_, index) => item(index));
class Probe { constructor() { this.pin = 4; } }
const ring = { name: 'ring' };
ring.self = ring;
ring.list = [ring];
console.log({}, [], [[]], { a: 1, 'b-c': 'it\'s', 3: null, [Symbol('s')]: undefined }, -0, [-0, NaN], new Probe());
console.log(ring, Object.create(null), Object.assign(Object.create(null), { a: 1 }), [1, , , 4], Symbol.iterator);
console.log({ a: { b: { c: { d: 1 }, e: [1], f: [], g: new Probe(), h: new Map([[1, 2]]) } } });
console.log({ get a() { throw 1; }, set b(v) {}, get c() {}, set c(v) {} }, function named() {}, [() => {}]);
console.log(['a\nb\t\\\x01', `'"`, `'"\``], new Date(0), [new Date(NaN)], /a/gi, Object.assign(function f() {}, { a: 1 }));
console.log(new Map([['a', { b: 1 }], [{}, new Set(['x'])]]), new Set(), new Map(), new Set(range(103, (n) => n)));
console.log(new Uint8Array(3), new Float32Array(0), Buffer.from('ab'), Buffer.alloc(0), Buffer.alloc(52), new ArrayBuffer(2));
for (const count of [6, 7, 17, 26, 100, 101, 130]) {
  console.log(range(count, (n) => n * n), range(count, (n) => 'x'.repeat(n % 9)), { in: range(count, (n) => n % 7) });
}
console.log(range(8, (n) => ({ id: n, tags: ['a', 'b'] })), range(7, (n) => (n ? n : 'x'.repeat(20))));
for (let width = 55; width < 70; width++) console.log({ a: 'x'.repeat(width) }, Object.assign(new Probe(), { b: ['y'.repeat(width - 12)] }));
