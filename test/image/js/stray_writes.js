// Hands objects in flash to every built-in function, as the receiver and as an argument.  None may store to them.
var functions = [], seen = [];
(function collect(object) {
    if (Object(object) !== object || seen.indexOf(object) >= 0) { return; }
    seen.push(object);
    // These would stop the others from storing.
    var locks = [Object.freeze, Object.seal, Object.preventExtensions, Reflect.preventExtensions];
    if (typeof object === 'function' && locks.indexOf(object) < 0) { functions.push(object); }
    collect(Object.getPrototypeOf(object));
    Reflect.ownKeys(object).forEach(function (key) {
        var property = Object.getOwnPropertyDescriptor(object, key);
        if (key !== 'poke' && key !== 'print' && key !== 'functions' && key !== 'seen' && key !== 'kept') {
            collect(property.value || property.get);
            collect(property.set);
        }
    });
})(this);

var targets = [Math, Math.abs, Array.prototype, Date.prototype, RegExp.prototype, Error.prototype]
    .concat([kept.list, kept.date, kept.pattern, kept.boxed, kept.next, kept.bound, kept.parameters, kept.proxy]);
var calls = 0;
targets.forEach(function (target) {
    [[0, 1], [target, 'length', 1], [target, 'length', { value: 1 }], [target, isNaN]].forEach(function (values) {
        functions.forEach(function (callee) {
            try { Reflect.apply(callee, target, values); } catch (refusal) { }
            calls++;
        });
    });
});
var counts = '';
for (var i = 0; i < targets.length; i++) { counts += ' ' + Reflect.ownKeys(targets[i]).length; }
print(calls > 10000, counts);
