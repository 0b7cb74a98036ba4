// What the seeded scripts share.  The test defines SEED and ROUNDS.
var state = SEED;
function below(n) { state = (state * 48271) % 2147483647; return state % n; }
function pick(list) { return list[below(list.length)]; }
function times(count, make) {
    for (var text = '', i = 0; i < count; i++) { text += make(); }
    return text;
}

// Tells -0 from 0, and reads nothing but primitives.
function show(value) {
    if (typeof value === 'string') { return '"' + value + '"'; }
    if (typeof value === 'symbol' || Object(value) === value) { return typeof value; }
    return value === 0 && 1 / value < 0 ? '-0' : String(value);
}

// Every own property, without running a getter.
function describe(object) {
    for (var names = Object.getOwnPropertyNames(object), text = '', i = 0; i < names.length; i++) {
        var found = Object.getOwnPropertyDescriptor(object, names[i]);
        text += names[i] + (found.writable ? '=' : ':') + (found.get ? 'accessor' : show(found.value)) + ' ';
    }
    return '{' + text + '}';
}

function attempt(action, a, b, c) {
    try { return action(a, b, c); } catch (error) { return error.name + ': ' + error.message; }
}
