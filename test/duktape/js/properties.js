// Named properties and variables, on every kind of object; the lists of their keys; short and long strings.
var log = '', global = this;
var keys = ['a', 'b', 'c', 'length', 'prototype', 'caller', 'name', 'toFixed', 'charAt', 'PI', '1', '0', 'x', Symbol('s')];
function value() { return pick([below(100), 'text' + below(100), {}, function () { 'use strict'; }]); }
function descriptor() {
    var made = { configurable: below(4) !== 0, enumerable: below(4) !== 0 };
    if (below(3) === 0) {
        made.get = function () { log += 'get ' + typeof this; return 'got'; };
        made.set = pick([undefined, function (v) { log += 'set ' + show(v); }]);
    } else {
        made.value = value();
        made.writable = below(3) !== 0;
    }
    return made;
}
function trap(target, key, v) { log += 'trap ' + show(key); return typeof v === 'object' ? target[key] : true; }

var makers = [
    function () { return {}; },
    function () { return { a: 1, b: 2, a: 3 }; },
    function () { return { get a() { return 'a'; }, b: 1, set c(v) { log += 'c'; }, 1: 'one', 0: 'zero' }; },
    function () { return [1, 2]; },
    function () { return function named() {}; },
    function () { return (function (p, q) { return arguments; })(1, 2); },
    function () { return Object.create(pick([null, Math, Object(pick(objects))])); },
    function () { for (var o = { b: 'deep' }, n = 5 + below(6); n > 0; n--) { o = Object.create(o); } return o; },
    function () { return new Proxy({ a: 'target' }, pick([{}, { get: trap, set: trap }])); },
    function () { return pick(['text', '\u00e9t\u00e9', '', 5, true, Symbol('t'), undefined, new String('boxed'), new Uint8Array(2)]); }
];
var objects = [{}, {}, {}];
function text() { return times(below(pick([4, 30, 60])), function () { return pick(['a', 'a', 'a', 'b', ' ', '\u00e9', '\u20ac']); }); }

var actions = [
    function (o, key) { return o[key]; },
    function (o, key) { o[key] = value(); return o[key]; },
    function (o, key) { 'use strict'; o[key] = value(); return o[key]; },
    function (o, key) { return delete o[key]; },
    function (o, key) { Object.defineProperty(o, key, descriptor()); },
    function (o) { pick([Object.preventExtensions, Duktape.compact, Object.freeze])(o); },
    function (o) { return Object.keys(o).join() + JSON.stringify(o); },
    function (o) { with (o) { return [typeof a, typeof b, typeof x, show(b = value()), show(b)].join(); } },
    // Global variables: the object's own, inherited, and built in.
    function () { var made = descriptor(); made.configurable = true; Object.defineProperty(global, 'x', made); },
    function () { return show(x) + show(x = value()) + show(x); },
    function () { 'use strict'; x = value(); return x; },
    function () { return [delete x, typeof x].join(); },
    function () { return (0, eval)(pick(['var x = 1; x', 'function x() { return typeof this; } x()', 'x()'])); },
    function () { Object.prototype.y = 1; var seen = [y, delete y, y = 2, y, Object.prototype.y, delete y, y]; delete Object.prototype.y; return seen.join(); },
    function () { var old = escape; escape = value(); var seen = show(escape); escape = old; NaN = 1; return seen + NaN; },
    function () { var p = 1, q = 2, r = 3; return (function () { p += q; return eval('var s = r; p + s'); })() + p; },
    function () { return text() + text() + [text(), below(9), null, text()].join(pick(['', '-', text()])); },
    function () { return JSON.parse('"' + text() + pick(['', '', '\\n', '\\u0041', '\n', '\0', '\\']) + text() + pick(['"', '"', ''])); }
];
for (var round = 0; round < ROUNDS; round++) {
    var slot = below(objects.length), which = below(2) === 0 ? below(8) : below(actions.length), key = pick(keys);
    if (below(5) === 0) { objects[slot] = pick(makers)(); }
    var result = attempt(actions[which], objects[slot], key);
    // A function's own properties are compared where they are read.
    print(which, show(key), show(result), log, typeof objects[slot] === 'function' ? '' : attempt(describe, objects[slot]));
    log = '';
    // With assertions, a collection checks every reference count.
    if (round % 50 === 49) { Duktape.gc(); }
}
