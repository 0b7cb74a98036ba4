// Prints the path of each function and namespace among the built-ins, once.
var seen = [], waiting = [['', new Function('return this')()]];
var own = ['seen', 'waiting', 'own', 'visit', 'print', 'alert', 'console', 'require', 'globalThis', 'constructor'];
// Only the command-line program has these.
own.push('Logger', 'modLoaded', 'fromBufferRaw');
function visit(path, holder) {
    Object.getOwnPropertyNames(holder).forEach(function (key) {
        var value = Object.getOwnPropertyDescriptor(holder, key).value;
        if (own.indexOf(key) >= 0 || Object(value) !== value) { return; }
        if (key !== 'prototype') { print(path + key); }
        if (seen.indexOf(value) < 0) {
            seen.push(value);
            waiting.push([path + key + '.', value]);
        }
    });
}
while (waiting.length) { visit.apply(null, waiting.shift()); }
visit('Uint8Array.prototype.', Object.getPrototypeOf(Uint8Array.prototype));
