// What the way that functions lie in flash could change.  It must print the same as with everything in RAM.
function show(label, probe) {
    try {
        print(label, Duktape.enc('jx', probe()));
    } catch (error) {
        print(label, 'throws', error, error.fileName, error.lineNumber);
    }
}
function own(object) {
    return Object.getOwnPropertyNames(object).map(function (key) {
        var property = Object.getOwnPropertyDescriptor(object, key);
        return [key, typeof property.value, property.writable, property.enumerable, property.configurable].join(' ');
    });
}
function closure() { return function Made(a, b) { this.sum = a + b; }; }

// Closures of one template share its properties, until something changes them.
var changes = {
    nothing: function () {},
    assign: function (f) { f.extra = 1; },
    prototype: function (f) { f.prototype = { kind: 'new' }; },
    member: function (f) { f.prototype.kind = 'added'; },
    remove: function (f) { delete f.name; },
    define: function (f) { Object.defineProperty(f, 'length', { value: 7 }); },
    accessor: function (f) { f.__defineGetter__('name', function () { return 'got'; }); },
    freeze: Object.freeze,
    seal: Object.seal,
    close: Object.preventExtensions,
    compact: Duktape.compact,
    finalizer: function (f) { Duktape.fin(f, function () {}); },
    index: function (f) { Array.prototype.push.call(Object.defineProperty(f, 'length', { writable: true }), 'x'); },
    proxy: function (f) { new Proxy(f, {}).extra = 2; },
    proxyPrototype: function (f) { new Proxy(f, {}).prototype = { kind: 'by proxy' }; },
    proxyRemove: function (f) { delete new Proxy(f, {}).length; },
    reflect: function (f) { Reflect.set(f, 'prototype', { kind: 'reflected' }); },
    heir: function (f) { Object.create(f).prototype.kind = 'by heir'; },
    parent: function (f) { Object.setPrototypeOf(f, { inherited: 1 }); }
};
Object.keys(changes).forEach(function (name) {
    show(name, function () {
        var changed = closure(), other = closure();
        changes[name](changed);
        Duktape.gc();
        return [changed, other].map(function (F) {
            var made = new F(1, 2);
            return [own(F), F.name, F.length, made, made.kind, made instanceof F, made.constructor === F];
        });
    });
});
show('one prototype each', function () {
    var f = closure();
    return [f.prototype === f.prototype, f.prototype === closure().prototype, own(f.prototype)];
});
show('kinds', function () {
    var literal = { get a() { return 1; }, method(x) { return x; } };
    var getter = Object.getOwnPropertyDescriptor(literal, 'a').get;
    return [getter, literal.method, function () { 'use strict'; }, closure().bind(null, 1)].map(own);
});
show('dumped', function () {
    var copy = reloaded(function twice(n) { return n < 1 ? [] : [function () { return n * 2; }()].concat(twice(0)); });
    return [copy(21), copy.name, copy.length, copy.fileName];
});

// Flash keeps only the names of variables that something can look up.
show('eval', function () { var hidden = 5; return (function () { return eval('hid' + 'den'); })(); });
show('local eval', function () { return (function (eval, hidden) { return eval('hid' + 'den'); })(this['ev' + 'al'], 7); });
show('eval declares', function () { eval('var late = 6'); return (function () { return late; })(); });
show('own name', function outer() { return [typeof outer, (function inner() { return eval('typeof inner'); })()]; });
show('with', function () { var a = 1, b = 2; with ({ a: 10 }) { b += a; } return [a, b]; });
show('catch', function () { var e = 1, f; try { throw 2; } catch (e) { f = function () { return e; }; } return [e, f()]; });
show('arguments', function () {
    return (function (a, b) { arguments[0] = 8; b = 9; return [a, arguments]; })(1, 2);
});
show('arguments outlive', function () { var kept = (function (a) { a = 4; return arguments; })(1); return kept[0]; });
show('counter', function () {
    var next = (function (n) { var unused = [n]; return function () { return n++; }; })(3);
    return [next(), next(), delete next, typeof unused];
});
show('coroutine', function () {
    var thread = new Duktape.Thread(function (n) { for (;;) { n += Duktape.Thread.yield(n + typeof show); } });
    return [Duktape.Thread.resume(thread, 1), Duktape.Thread.resume(thread, 2)];
});

// Code that is compiled at run time meets code and strings in flash.
show('new Function', function () { return new Function('f', 'return new (f())(2, 3).sum + "length".length')(closure); });
show('global eval', function () { (0, eval)('var fromText = closure.name'); return fromText; });
show('same string', function () { return ['le' + String('ngth') in [], { ünï: 1 }[['ün', 'ï'].join('')], ['a']['0']]; });
show('constants', function () {
    return [-0, 1 / -0, NaN, 0.1, -1e300, 2147483648, -140737488355328, 140737488355328, 5e-324, '\0\ud800€'.length];
});
show('regexp', function () { var all = /[ä-ü]+|(\d)/gi; return ['Ä1'.replace(all, '<$1>'), all.lastIndex, all.source]; });

// The global object is the heap's own.
show('globalThis', function () {
    globalThis.attached = 1;
    return [attached, globalThis === this, globalThis === new Function('return this')(), delete globalThis.attached];
});
var JSON;
function escape() { return 'mine'; }
unescape = 'replaced';
show('built-in names', function () { return [typeof JSON.parse, escape(), unescape]; });
show('adopted', function () { return [delete globalThis.isNaN, typeof isNaN, escape(), typeof Math.abs, show.name]; });
show('heirs override', function () {
    'use strict';
    var heir = Object.create(Error.prototype);
    heir.name = heir.toString = 'own';
    return own(heir);
});

// Built-in functions are objects, and errors have texts and places.
show('real functions', function () { return [Math.abs.name, own(Math.abs), String(Math.abs), Math.abs === Math.abs]; });
show('not a constructor', function () { return new Math.abs(1); });
show('unknown name', function () { return consoel; });
show('no property', function () { return null.x; });
show('traceback', function traced() { return new Error('m').stack.split('\n').slice(0, 3); });
show('caller line', function () { return Duktape.act(-2).lineNumber; });
