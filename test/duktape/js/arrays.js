// Elements of arrays that are dense, have holes, inherit indices or refuse changes.
var log = '';
var accessor = { get: function () { log += 'get '; return 'got'; }, set: function (v) { log += 'set ' + show(v); }, configurable: true };
function value() { return pick([below(100), 'text' + below(100), {}, undefined]); }
function index(array) {
    return pick([below(array.length + 2), array.length, below(6), below(6) / 2, -0, -1, '1', '01', 50, NaN, 4294967294, 4294967295]);
}
function inherit(parent) { return function (array) { Object.setPrototypeOf(array, parent()); }; }
var methods = Array.prototype;

var oddities = [
    function (array) { delete array[below(6)]; array.length += below(3); },
    function (array) { array.name = 'named'; },
    function (array) { Object.preventExtensions(array); array.length = Math.max(0, array.length - below(3)); },
    function (array) { array.length += 1; Object.preventExtensions(array); },
    function (array) { Object.defineProperty(array, 'length', { writable: false }); },
    function (array) { pick([Object.seal, Object.freeze])(array); },
    function (array) { Object.defineProperty(array, below(6), accessor); },
    function (array) { Duktape.compact(array); },
    inherit(function () { return pick([null, [], ['a', 'b', 'c', 'd', 'e', 'f'], new String('string'), new Uint8Array(6)]); }),
    inherit(function () { return Object.defineProperty(pick([[], {}]), below(8), accessor); }),
    inherit(function () { return Object.create(Object.freeze({ 2: 'two', 5: 'five' })); }),
    function () { pick([Array.prototype, Object.prototype])[below(8)] = 'inherited'; }
];
var actions = [
    function (a, i) { return a[i]; },
    function (a, i) { return i in a; },
    function (a, i) { return delete a[i]; },
    function (a, i) { return (a[i] = value()); },
    function (a, i) { 'use strict'; return (a[i] = value()); },
    function (a) { for (var n = below(20); n > 0; n--) { a[a.length] = n; } },
    function (a) { return methods.push.apply(a, [value(), value(), value()].slice(below(4))); },
    function (a) { return methods.unshift.apply(a, [value(), value(), value()].slice(below(4))); },
    function (a) { return methods.pop.call(a); },
    function (a) { return (function () { return describe(arguments); }).apply(null, a); },
    function (a) { return methods.shift.call(a); },
    function (a) { return describe(methods.splice.apply(a, [below(8) - 2, below(5), value(), value(), value()].slice(0, below(6)))); },
    function (a) { return describe(methods.concat.call(methods.slice.call(a, below(3)), a)); },
    function (a) { return methods.join.call(methods.reverse.call(a), pick(['', ', '])) + methods.indexOf.call(a, undefined); },
    function (a) { return methods.reduce.call(a, function (sum, v, i) { delete a[i + 1]; return sum + show(v); }, ''); },
    function (a) { return describe(methods.filter.call(a, function () { return methods.shift.call(a); })); },
    function (a) { return JSON.stringify(a, pick([null, function (key, v) { log += show(key); return v; }])); },
    function (a) { return JSON.stringify([a, { toJSON: show }]); },
    function (a) { return JSON.stringify(new Proxy(a, { get: function (target, key) { log += show(key); return target[key]; } })); },
    function () { return describe(eval('[' + times(below(30), function () { return pick([',', '1,', '{},', ',,,,,,,,,']); }) + ']')); }
];

// The script's own arrays and descriptors must not inherit, so the prototypes are spoiled for one action only.
function clean() {
    for (var i = 0; i < 8; i++) { delete Array.prototype[i]; delete Object.prototype[i]; }
    Array.prototype.length = 0;
    Duktape.compact(Array.prototype);
    Duktape.compact(Object.prototype);
}
var array = [];
for (var round = 0; round < ROUNDS; round++) {
    var oddity = below(4) === 0 ? below(oddities.length) : -1, which = below(actions.length), at = index(array);
    if (oddity >= 0) { attempt(oddities[oddity], array); }
    var result = attempt(actions[which], array, at);
    if (oddity === oddities.length - 1) { clean(); }
    print(oddity, which, show(at), show(result), log, describe(array));
    log = '';
    if (array.length > 40 || below(6) === 0) {
        for (array = []; below(7) !== 0;) { array.push(value()); }
        array.push(value(), value());
        array.length -= 2;
    }
    // With assertions, a collection checks every reference count.
    if (round % 50 === 49) { Duktape.gc(); }
}
