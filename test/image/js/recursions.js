// Each of these recurses in C until a limit of the flash preset stops it.
function times(text, count) { return new Array(count + 1).join(text); }

function nested(depth) {
    var value = [];
    while (depth--) { value = [value]; }
    return value;
}

// At every level of the calls, the two largest things that can come on top: a collection, and a number's digits.
var chain = nested(100);
function onTop() { Duktape.gc(); return parseFloat(String(0.1)); }

var recursions = {
    getter: function () { return ({ get next() { onTop(); return this.next; } }).next; },
    setter: function () { ({ set next(value) { onTop(); this.next = value; } }).next = 1; },
    coercion: function () { return '' + { toString: function () { onTop(); return '' + this; } }; },
    proxy: function () { return new Proxy({}, { get: function (_, key, self) { onTop(); return self[key]; } }).x; },
    forEach: function again() { onTop(); [1].forEach(again); },
    sort: function again() { onTop(); [1, 2].sort(again); },
    replace: function again() { onTop(); 'a'.replace(/a/, again); },
    toJSON: function again() { onTop(); JSON.stringify({ toJSON: again }); },
    reviver: function again() { onTop(); JSON.parse('1', again); },
    evaluate: function again() { onTop(); eval('again()'); },
    variable: function () {
        with ({ set next(value) { onTop(); with (this) { next = value; } } }) { next = 1; }
    },
    regexpMatch: function () { /^(?:a|b)*$/.test(times('a', 1000)); },
    regexpCompile: function () { return new RegExp(times('(?:', 200) + times(')', 200)); },
    compileExpression: function () { eval(times('f(', 200) + '0.1' + times(')', 200)); },
    compileLiteral: function () { eval(times('[{a:', 200) + '0.1' + times('}]', 200)); },
    compileStatement: function () { eval(times('if (0.1) ', 200) + ';'); },
    compileFunction: function () { eval(times('function f() { 0.1;', 100) + times('}', 100)); },
    jsonParse: function () { JSON.parse(times('[0.1,', 200)); },
    jsonStringify: function () { JSON.stringify(nested(200)); },
    cborEncode: function () { CBOR.encode(nested(200)); },
    cborDecode: function () { CBOR.decode(new Uint8Array(times('129,', 200).split(','))); }
};

function recurse(kind) {
    try {
        recursions[kind]();
    } catch (error) {
        print(error.name);
    }
}
