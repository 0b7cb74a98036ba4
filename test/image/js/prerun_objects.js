// One of each kind of object that set-up can leave in flash.
var kept = (function (first, second) {
    var count = 0, last = 'none';
    function Point(x) { this.x = x; }
    Point.prototype.double = function () { return 2 * this.x; };
    var sparse = [1], wide = {};
    sparse[1000] = 2;
    for (var i = 0; i < 12; i++) { wide['key' + i] = i; }
    with ({ inner: 1 }) { var inWith = function () { return ++inner; }; }
    return {
        Point: Point, wide: wide, sparse: sparse, inWith: inWith,
        point: new Point(4),
        list: [3, 1, , 2],
        empty: [],
        frozen: Object.freeze({ a: 1 }),
        closed: Object.preventExtensions({ a: 1, b: 2 }),
        bare: Object.create(null),
        accessors: { get a() { return count; }, set a(value) { count++; } },
        pattern: /a|b/g,
        date: new Date(86400000),
        boxed: new String('ab'),
        bound: function (a, b) { return [this.x, a, b].length; }.bind({ x: 1 }, 2),
        strict: function named() { 'use strict'; return named; },
        parameters: arguments,
        proxy: new Proxy([5, 6], {}),
        symbol: Symbol('kept'),
        next: function (value) { var before = last; last = value; count++; first = count; return before; },
        keep: function (value) { last = value; },
        second: function () { return second; }
    };
})(1, 2);
