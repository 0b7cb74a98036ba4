// Hands objects in flash to every built-in function, as the receiver and as an argument.  None may store to them.
var functions = [], seen = [];
(function collect(object) {
    if (Object(object) !== object || seen.indexOf(object) >= 0) { return; }
    seen.push(object);
    if (typeof object === 'function') { functions.push(object); }
    collect(Object.getPrototypeOf(object));
    Reflect.ownKeys(object).forEach(function (key) {
        var property = Object.getOwnPropertyDescriptor(object, key);
        if (key !== 'poke' && key !== 'print' && key !== 'functions' && key !== 'seen') {
            collect(property.value || property.get);
            collect(property.set);
        }
    });
})(this);

var targets = [Math, Math.abs, Array.prototype, Date.prototype, RegExp.prototype, Error.prototype]
    .concat([kept.list, kept.error, kept.method, new Proxy(kept.list, {})]);
var before = Duktape.enc('jx', kept), calls = 0;
targets.forEach(function (target) {
    [[0, 1], [target, 'length', 1], [target, 'length', { value: 1 }], [target, isNaN]].forEach(function (values) {
        functions.forEach(function (callee) {
            try { Reflect.apply(callee, target, values); } catch (refusal) { }
            calls++;
        });
    });
    target.length = target[0] = 0;
    delete target[0];
});
print(calls > 10000, Duktape.enc('jx', kept) === before);
