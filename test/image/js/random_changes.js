// What programs/random_changes.c changes, and the ways in which a script does it.  It names no built-in later on.
var subjects = (function (global, Object, Reflect) {
    var define = Object.defineProperty, apply = Reflect.apply, isExtensible = Object.isExtensible;
    var push = Array.prototype.push, pop = Array.prototype.pop, exec = RegExp.prototype.exec;
    var setTime = Date.prototype.setTime, getTime = Date.prototype.getTime, describe = Object.getOwnPropertyDescriptor;
    var library = kept, list = kept.list, pattern = kept.pattern, date = kept.date, proxy = kept.proxy;
    var next = kept.next, keep = kept.keep, second = kept.second, inWith = kept.inWith, evaluate = eval;

    function getter() { return 'got'; }
    function count() { return arguments.length; }
    function described(flags, extra) {
        extra.enumerable = !(flags & 1);
        extra.configurable = (flags & 14) !== 0;
        return extra;
    }
    function canGrow(array) { return isExtensible(array) && describe(array, 'length').writable; }

    return {
        // These become the prototypes of others, and get no array indexes: Duktape's fast paths ignore those.
        parents: [global, Object, Object.prototype, Function.prototype, Array.prototype, String.prototype, Math,
            Error.prototype, library, library.Point.prototype, library.wide, library.frozen, library.accessors],
        others: [Math.abs, JSON, library.Point, library.point, list, library.empty, library.sparse, library.closed,
            library.bare, pattern, date, library.boxed, library.bound, library.strict, next,
            function () {}, function named() { 'use strict'; }, getter, library.parameters],
        keys: ['a', 'b', 'length', 'prototype', library.symbol],
        // Each either happens or does not.
        atomic: [
            function (o, key, value) { o[key] = value; },
            function (o, key, value) { 'use strict'; o[key] = value; },
            function (o, key) { o[key] = o[key]; },
            function (o, key) { return delete o[key]; },
            function (o, key) { 'use strict'; return delete o[key]; },
            function (o, key, value, n) { define(o, key, described(n, { value: value, writable: !(n & 48) })); },
            function (o, key, value, n) { define(o, key, described(n, { get: getter, set: count })); },
            function (o, key, value, n) { define(o, key, described(n, {})); },
            function (o, key) { return o[key]; },
            function (o, key) { return key in o; },
            function (o) { var n = 0; for (var key in o) { n++; } return n; },
            function (o, key, value) { keep(value); },
            function (o, key, value, n) { apply(setTime, date, [n]); return apply(getTime, date, []); }
        ],
        rare: [Object.freeze, Object.seal, Object.preventExtensions],
        compound: [
            Object.isFrozen, Object.isSealed, isExtensible,
            function (o, key, value) { return next(value); },
            function () { return inWith() + ' ' + typeof second(); },
            function (o, key, value) { return canGrow(list) && apply(push, list, [value]); },
            function () { return canGrow(list) && apply(pop, list, []); },
            function (o, key, value, n) { list.length = n & 7; return apply(count, null, list); },
            function (o, key, value, n) { proxy[n & 3] = n; return proxy.length; },
            function () { return apply(exec, pattern, ['abc']) !== null; },
            function (o) { return new o() instanceof o; },
            function (o, key, value) { with (o) { a = value; } },
            function () { return evaluate('function isNaN() {} var b; typeof isNaN'); }
        ],
        setPrototypeOf: Reflect.setPrototypeOf
    };
})(this, Object, Reflect);
