function parse(bytes) {
  var at = 0;
  function next() { return bytes[at++]; }
  var end = at + next();
  return [end, at * next() + (at < next() ? at - next() : 0), at + (at = 9) + at, at - at++, at];
}
print(parse([3, 5, 7, 11]));

// With more than 256 registers, the compiler makes a third pass.
for (var declarations = '', n = 0; n < 300; n++) declarations += 'var v' + n + ' = ' + n + ';';
print(Function(declarations + 'function f() { return v299 = v1 = 0; } return [v1 + (v2 + f()), v298 - v298++, v297 + (v297 = 1)];')());
