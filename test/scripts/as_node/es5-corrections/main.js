for (var count = 0, seed = 1; count < 200; count += 1 + count) {
  for (var jobs = [], id = 0; id < count; id++) jobs.push([(seed = (seed * 75) % 65537) % 5, id]);
  print(jobs.sort(function (a, b) { return a[0] - b[0]; }).join(' '));
}
var holes = [3, , undefined, 10, 2].sort();
print(holes, 3 in holes, 4 in holes);
print(['9007199254740993', '9007199254740995', '9007199254740993.00000000001', '1e23', '0.1'].map(Number), 0x20000000000001);
var base = { stop: 1 }, literal = { a: 1, '__proto__': base, b: 2 };
print(literal.stop, Object.keys(literal), Object.keys({ ['__proto__']: 1 }), Object.keys({ __proto__: 5 }).length);
print(String.fromCharCode(0x10041), JSON.stringify('\u2028').length, new Int16Array([1, -2]), new Uint8Array([1, 2]).reverse().indexOf(1));
