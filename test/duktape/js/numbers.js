// Numbers to text and back, in every radix and format.
var view = new DataView(new ArrayBuffer(8));
function fromBits(exponent, high, low) {
    view.setUint32(0, exponent * 0x100000 + high);
    view.setUint32(4, low);
    return view.getFloat64(0);
}
function bits(number) {
    view.setFloat64(0, number);
    return number === number ? view.getUint32(0) + ':' + view.getUint32(4) : 'NaN';
}
function digits(count, radix) { return times(count, function () { return '0123456789abcdefghijklmnopqrstuvwxyz'[below(radix)]; }); }

function format(x, radix, count) {
    print(bits(x), radix, count, x.toString(radix), x, x.toFixed(count), x.toPrecision(count + 1), x.toExponential(count),
          x.toExponential(), JSON.stringify(x), bits(Number(String(x))));
}
function parse(text) {
    print(text, bits(Number(text)), bits(parseFloat(text + 'x')), attempt(function () { return bits(JSON.parse(text)); }));
}

// The most that each frame and buffer must hold: the ends of the range, and both sides of where the larger frame begins.
[0, 1, 939, 940, 1210, 1211, 2046].forEach(function (exponent) {
    [2, 3, 10, 35, 36].forEach(function (radix) {
        format(-fromBits(exponent, 0, exponent === 0 ? 1 : 0), radix, 20);
        format(-fromBits(exponent, 0xfffff, 0xffffffff), radix, 20);
    });
});
[0, -0, 1e21, 999999999999999900000, 1e-6, 1e-7, 4294967295, 4294967296, -4294967295, NaN, -Infinity].forEach(function (x) {
    format(x, 2, 20);
});
[-347, -346, -34, -33, 33, 34, 291, 292].forEach(function (exponent) { parse('99999999999999999999e' + exponent); });
['999999999999999e-22', '999999999999999e-23', '9007199254740993', '0.0', '-0.0', '1e-22', '0e-5'].forEach(parse);
for (var radix = 2; radix <= 36; radix++) {
    var kept = Math.ceil(70 / Math.log2(radix)), small = radix === 2 ? 135 : radix <= 16 ? 33 : 22;
    for (var length = kept + small - 2; length <= kept + small + 1; length++) {
        print(radix, length, bits(parseInt((radix - 1).toString(radix).repeat(length), radix)));
    }
}

var makers = [
    function () { return fromBits(below(2047), below(0x100000), below(0x10000) * 0x10000 + below(0x10000)); },
    function () { return fromBits(930 + below(290), below(0x100000), below(0x10000) * 0x10000 + below(0x10000)); },
    function () { return fromBits(930 + below(290), pick([0, 0xfffff]), pick([0, 1, 0xffffffff])); },
    function () { return below(1000000) / pick([1, 2, 8, 10, 100, 1000, 1e7]); },
    function () { return pick([0, 0x80000000, 0x100000000, 0x800000000000, 0x20000000000000]) + below(5) - 2; },
    function () { return Number(times(1 + below(18), function () { return '9'; }) + 'e' + (below(50) - 30)); }
];
for (var round = 0; round < ROUNDS; round++) {
    format(pick([1, -1]) * pick(makers)(), 2 + below(35), below(21));
    parse(pick(['', '-']) + digits(1 + below(8), 10) + '.' + digits(1 + below(10), 10));
    parse(digits(1 + below(24), 10) + 'e' + pick([-below(25), below(90) - 45, below(700) - 350]));
    radix = 2 + below(35);
    print(radix, bits(parseInt(digits(1 + below(pick([12, 60, 300])), radix), radix)));
}
