// Lists every built-in that a script can reach, one fact a line: "PATH<tab>ASPECT<tab>WHAT".
var listBuiltIns = (function (global) {
    var OF_THE_TEST = ['print', 'moduleInFlash', 'reloaded', 'poke', 'listBuiltIns'];
    // What these do depends on the time, on chance, or on the heap.
    var UNREPEATABLE = /^globalThis\.(Date|Date\.now|Array\.prototype\.sort|Math\.random|performance\.now|Duktape\.(info|Pointer))$/;
    var objects = [], paths = {};

    // The first path by which the object was reached.
    function pathOf(object, path) {
        var address = String(Duktape.Pointer(object));
        if (!paths[address]) {
            objects.push(object);
            paths[address] = path;
        }
        return paths[address];
    }

    function shown(value, path) {
        if (Object(value) === value) { return pathOf(value, path); }
        if (typeof value === 'string') { return Duktape.enc('jx', value) + ' of ' + value.length; }
        return typeof value + ' ' + (value === 0 && 1 / value < 0 ? '-0' : String(value));
    }

    function listProperty(path, property) {
        var attributes = ['writable', 'enumerable', 'configurable'].filter(function (name) { return property[name]; });
        print(path + '\tattributes\t' + attributes);
        ['value', 'get', 'set'].forEach(function (part) {
            if (part in property) {
                print(path + '\t' + part + '\t' + shown(property[part], part === 'value' ? path : path + ':' + part));
            }
        });
    }

    function listObject(object, path) {
        var keys = Reflect.ownKeys(object).filter(function (key) {
            return object !== global || OF_THE_TEST.indexOf(key) < 0;
        });
        print(path + '\tclass\t' + typeof object + ' ' + Object.prototype.toString.call(object));
        print(path + '\textensible\t' + Object.isExtensible(object));
        print(path + '\tprototype\t' + shown(Object.getPrototypeOf(object), path + ':prototype'));
        print(path + '\tkeys\t' + keys.map(String));
        keys.forEach(function (key) {
            listProperty(path + '.' + String(key), Object.getOwnPropertyDescriptor(object, key));
        });
    }

    function bytes() { return new Uint8Array([1, 2, 3, 4, 5, 6, 7, 200, 9, 10]); }
    var receivers = [
        function () { return undefined; },
        function () { return 'Text, \u00e4\u20ac'; },
        function () { return -12.75; },
        function () { return true; },
        function () { return Symbol.for('s'); },
        function () { return [3, 1, 2]; },
        function () { return { a: 1 }; },
        function () { return function named(a, b) { return b; }; },
        function () { return /(e)x/gi; },
        function () { return new Date(1234567890123); },
        function () { return new RangeError('m'); },
        function () { return new DataView(bytes().buffer); },
        function () { return new Buffer(bytes()); },
        function () { return bytes().buffer; },
        function () { return new TextEncoder(); },
        function () { return new TextDecoder(); }
    ];
    var argumentLists = [
        function () { return []; },
        function () { return [0.5, 2]; },
        function () { return [2, 1]; },
        function () { return ['e', '%41 b']; },
        function () { return ['hex', '6162']; },
        function () { return [{ a: [1] }, 'a', { value: 2 }]; },
        function () { return [function (a, b) { return a - b; }, [1]]; },
        function () { return [bytes()]; },
        function () { return [bytes().buffer]; }
    ];

    function outcome(call) {
        try {
            var result = call();
            return typeof result + ' ' + Duktape.enc('jx', result);
        } catch (error) {
            return 'throws ' + error;
        }
    }

    // A method is tried on every receiver, and the receiver is shown afterwards.
    function listBehaviour(callee, path) {
        argumentLists.forEach(function (make, list) {
            var outcomes = receivers.slice(0, /prototype/.test(path) ? undefined : 1).map(function (receiver) {
                var self = receiver();
                return outcome(function () { return [Reflect.apply(callee, self, make()), self]; });
            });
            outcomes.push(outcome(function () { return Reflect.construct(callee, make()); }));
            print(path + '\tcall ' + list + '\t' + Duktape.enc('jx', outcomes));
        });
    }

    return function (withCalls) {
        pathOf(global, 'globalThis');
        pathOf(Function.prototype, 'globalThis.Function.prototype');
        pathOf(Object.getOwnPropertyDescriptor(function () { 'use strict'; }, 'caller').get, 'thrower');
        for (var i = 0; i < objects.length; i++) {
            var path = pathOf(objects[i]);
            listObject(objects[i], path);
            if (withCalls && typeof objects[i] === 'function' && !UNREPEATABLE.test(path)) {
                listBehaviour(objects[i], path);
            }
        }
    };
})(this);
