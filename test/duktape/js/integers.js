// Arithmetic, counting and clamping at the edges of the engine's integers.
var edges = [0, -0, 1, 7, 0.5, 0x7fffffff, 0xffffffff, 0x7fffffffffff, 0x1fffffffffffff, NaN, Infinity];
function operand() {
    var number = pick([1, -1]) * (pick(edges) + pick([0, 0, 1, -1, below(100)]));
    // The unary plus makes an integer of a whole double.
    return pick([+number, +number, +number, number, String(number), null, { valueOf: function () { return +number; } }]);
}
var counter, watched;
Object.defineProperty(this, 'readOnly', { value: 5 });
Object.defineProperty(this, 'accessor', { get: function () { return watched; }, set: function (value) { watched = show(value); } });

var actions = [
    function (a, b) { return [a + b, a - b, a * b, a / b, a % b, -a]; },
    function (a, b) { return [a & b, a | b, a ^ b, a << b, a >> b, a >>> b, ~a]; },
    function (a, b) { return [a < b, a >= b, a == b, a === b]; },
    function (a) { counter = a; return [counter++, counter, ++counter, counter--, --counter, --counter, counter]; },
    function (a) { return (function () { return [a--, a, ++a, ++a, a]; })(); },
    function (a) { var scope = { n: a }; with (scope) { return [n++, --n, --n, scope.n, scope.n++]; } },
    function (a) { watched = a; return [accessor++, watched, readOnly++, ++readOnly, readOnly]; },
    function () { 'use strict'; return [readOnly--]; },
    function (a, b) { return ['abcdefgh'.slice(a, b), 'abcdefgh'.substring(a, b), 'abcdefgh'.charCodeAt(a), ''.charCodeAt(a)]; },
    function (a, b) { return [[1, 2, 3, 4].slice(a, b).join(), [1, 2, 1].lastIndexOf(1, a), (1.5).toFixed(b)]; },
    function (a, b) { return ['' + a, JSON.stringify([a, b]), Duktape.enc('jx', [a]), new Int16Array([a, b])[1]]; }
];
for (var round = 0; round < ROUNDS; round++) {
    var which = below(actions.length), a = operand(), b = operand(), result = attempt(actions[which], a, b);
    print(which, show(a), show(b), typeof result === 'string' ? result : describe(result));
}
