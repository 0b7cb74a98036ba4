// A small language: reads formulas character by character, builds trees, and evaluates them. Some of them are wrong.
var PRECEDENCE = { '<': 1, '+': 2, '-': 2, '*': 3, '%': 3 };
var FUNCTIONS = { min: Math.min, max: Math.max, clamp: function (v, low, high) { return v < low ? low : v > high ? high : v; } };
function tokenize(text) {
    var tokens = [], i = 0, start, c;
    while (i < text.length) {
        c = text.charAt(start = i++);
        if (c >= '0' && c <= '9') {
            while (text.charAt(i) >= '0' && text.charAt(i) <= '9') { i++; }
            tokens.push({ type: 'number', value: Number(text.slice(start, i)) });
        } else if (c >= 'a' && c <= 'z') {
            while (text[i] >= 'a' && text[i] <= 'z') { i++; }
            tokens.push({ type: 'name', value: text.slice(start, i) });
        } else if (c !== ' ') { tokens.push({ type: c, value: null }); }
    }
    return tokens;
}
function parse(tokens) {
    var at = 0;
    function peek() { return at < tokens.length ? tokens[at].type : 'end'; }
    function expect(type) { if (peek() !== type) { throw new Error('expected ' + type + ' at ' + at); } return tokens[at++]; }
    function primary() {
        if (peek() === 'number') { return { kind: 'number', value: tokens[at++].value }; }
        if (peek() === '(') { at++; var inner = binary(0); expect(')'); return inner; }
        var name = expect('name').value, values = [];
        if (peek() !== '(') { return { kind: 'variable', name: name }; }
        do { at++; values.push(binary(0)); } while (peek() === ',');
        expect(')');
        return { kind: 'call', name: name, values: values };
    }
    function binary(lowest) {
        var left = primary(), operator;
        while (PRECEDENCE[operator = peek()] > lowest) { at++; left = { kind: operator, left: left, right: binary(PRECEDENCE[operator]) }; }
        return left;
    }
    return binary(0);
}
function evaluate(node, inputs) {
    switch (node.kind) {
    case 'number': return node.value;
    case 'variable': return inputs[node.name];
    case 'call': return FUNCTIONS[node.name].apply(null, node.values.map(function (value) { return evaluate(value, inputs); }));
    case '<': return evaluate(node.left, inputs) < evaluate(node.right, inputs) ? 1 : 0;
    case '+': return evaluate(node.left, inputs) + evaluate(node.right, inputs);
    case '-': return evaluate(node.left, inputs) - evaluate(node.right, inputs);
    case '*': return evaluate(node.left, inputs) * evaluate(node.right, inputs);
    default: return evaluate(node.left, inputs) % evaluate(node.right, inputs);
    }
}
var FORMULAS = ['clamp(heat * 3 - damp, 10, 200) + fan % 7', 'max(heat, damp) - min(fan, 20) * (heat < 50)', '(heat + damp', 'fan * fan % 97 + (damp - 4) * 12'];
var sum = 0, errors = 0;
for (var n = 0; n < 60; n++) {
    try {
        var tree = parse(tokenize(FORMULAS[n % 4]));
        for (var k = 0; k < 12; k++) { sum = (sum * 3 + evaluate(tree, { heat: n + k, damp: k * 5, fan: n })) % 1000003; }
    } catch (error) { errors += error.message.length; }
}
print('formula', sum, errors);
