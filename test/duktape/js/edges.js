// What the programs of random_programs.py share.  Where there is an image, this file is prerun into flash.
var TAG = Symbol.for('tag');

// Tells -0 from 0, and runs no getter.  The engine's errors have their messages and lines.
function show(value, depth) {
    if (typeof value === 'string') { return '"' + encodeURIComponent(value) + '"'; }
    if (typeof value === 'symbol' || typeof value === 'function') { return typeof value; }
    if (Object(value) !== value) { return value === 0 && 1 / value < 0 ? '-0' : String(value); }
    if (value === globalThis || depth === 0) { return 'object'; }
    if (value instanceof Error) {
        // For a missing method, Duktape's own executor gives the line of an earlier call.
        var hasLine = /\.js$/.test(value.fileName) && !/not callable \(/.test(value.message);
        return value.name + ' ' + show(value.message, 0) + ' ' + (hasLine && value.lineNumber);
    }
    for (var names = Object.getOwnPropertyNames(value), text = '', i = 0; i < names.length; i++) {
        var found = Object.getOwnPropertyDescriptor(value, names[i]) || {};
        text += names[i] + (found.writable ? 'w' : '') + (found.enumerable ? 'e' : '') + (found.configurable ? 'c' : '');
        text += ':' + (found.get || found.set ? 'accessor' : show(found.value, depth - 1)) + ' ';
    }
    return '{' + text + '}';
}

function log() {
    for (var i = 0; i < arguments.length; i++) { print(show(arguments[i], 2)); }
}

function cap(value) { return typeof value === 'string' ? value.substring(0, 70) : value; }

var library = (function (calls, step, table) {
    function wrap(target) { return function () { calls++; return target.apply(this, arguments); }; }
    return {
        a: {a: 1, b: table, c: 'c'}, b: [1, , 3], c: Object.freeze({a: 1}), d: Math.abs, e: 7, pattern: /[ab]+/g,
        count: function (more) { calls += step; table.a = more; return calls; },
        wrap: wrap,
        wrapped: wrap(function (first) { return [first, step, table.a]; })
    };
})(0, 2, {a: 0});

function accessors(object, key) {
    return Object.defineProperty(object, key, {
        get: function () { print('get'); return 5; },
        set: function (value) { print('set ' + show(value, 0)); },
        configurable: true
    });
}

// Objects that the fast paths must treat with care.
var make = (function (makers) { return function (number) { return makers[number](); }; })([
    function () { return {a: 1, b: 2147483647, c: 140737488355327}; },
    function () { return [1, , 3]; },
    function () { return Object.freeze([1, 2]); },
    function () { return Object.create(Object.freeze({a: 1, 1: 2})); },
    function () { return Object.create(accessors(accessors({}, 'a'), 0)); },
    function () { return Object.setPrototypeOf([, 1], accessors([], 0)); },
    function () { return Object.preventExtensions({a: 1}); },
    function () { return Object.create(null); },
    function () {
        return new Proxy({a: 1}, {
            get: function (target, key) { print('trap get'); return target[key]; },
            set: function (target, key, value) { print('trap set'); target[key] = value; return true; }
        });
    },
    function () { return Object.create(new Proxy({b: 4}, {})); },
    function () { return new Uint8Array([1, 255, 3]); },
    function () { return new Int16Array([-1, 300, 5, 6]).subarray(1); },
    function () { return new Uint32Array([4294967295, 1]); },
    function () { return new Uint8ClampedArray(2); },
    function () { return new Float32Array([0.5, 2]); },
    function () { return new String('ab'); },
    function () { return (function (first, second) { return arguments; })(1, 2, 3); },
    function () { return (function (first) { 'use strict'; return arguments; })(1, 2); },
    function () { return Object.create(library.a); },
    function () { return Object.defineProperty([1, 2], 'length', {writable: false}); },
    function () { return Uint8Array.allocPlain(3); },
    function () { return new Proxy(function (first) { return first; }, {}); },
    function () { return {length: 2, 0: 'a', 1: 'b'}; },
    function () { return new Int8Array([-128, 127]); }
]);

function change(object, number, key) {
    if (Object(object) !== object || object === globalThis || object === Math.abs || object === Error) { return; }
    switch (number % 8) {
    case 0: return accessors(object, key);
    case 1: return Object.defineProperty(object, key, {value: 9, writable: false, configurable: true});
    case 2: return Object.defineProperty(object, key, {enumerable: false});
    case 3: return Object.defineProperty(object, key, {value: 8, writable: true, enumerable: true, configurable: true});
    case 4: return number < 8 ? Object.freeze(object) : number < 16 ? Object.seal(object) : Object.preventExtensions(object);
    case 5: return Object.setPrototypeOf(object, make(number % 5));
    case 6: return Duktape.compact(object);
    default: return delete object[key];
    }
}

// The finalizer prints nothing.  It allocates, and makes the value stack grow and move.
function finalized(object) {
    function descend(depth) { return depth === 0 ? [] : [descend(depth - 1), {a: depth}]; }
    var guard = {};
    Duktape.fin(guard, function () { descend(20); });
    return [object, guard].slice(0, typeof object === 'object' ? 2 : 1);
}

function pause(value) { return Duktape.Thread.yield(value); }

function inThread(body, value) {
    for (var thread = new Duktape.Thread(body), i = 0; i < 3; i++) {
        try { log(Duktape.Thread.resume(thread, value, i === 2)); } catch (error) { return error; }
    }
}
