// Compiles, throws and collects.  It passes on any error but its own, so that output is right or absent.
var double = new Function('list', 'return list.map(function (n) { return n * 2; });');
var caught = 0;
for (var i = 0; i < 3; i++) {
    var ring = { name: 'ring ' + i, next: { data: double([i, i + 1]) } };
    ring.next.next = ring;
    try {
        throw new URIError(JSON.stringify(ring.next.data));
    } catch (error) {
        if (!(error instanceof URIError)) { throw error; }
        caught += JSON.parse(error.message)[1];
    }
    Duktape.gc();
}
print(caught, /(\w+) (\d)/.exec(ring.name).slice(1).join('-'));
