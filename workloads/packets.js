// Radio link: cuts binary messages into frames, reorders them and puts them together again.
var seed = 5;
function next(n) { seed = (seed * 16807) % 2147483647; return seed % n; }
function fletcher(bytes) {
    var low = 0, high = 0;
    for (var i = 0; i < bytes.length; i++) { low = (low + bytes[i]) % 255; high = (high + low) % 255; }
    return high * 256 + low;
}
var air = [], partial = {}, delivered = 0;
function receive(frame) {
    var view = new DataView(frame.buffer), id = view.getUint16(0), length = view.getUint16(4);
    var message = partial[id] || (partial[id] = { bytes: new Uint8Array(length), missing: length });
    message.bytes.set(frame.subarray(8), view.getUint16(2));
    message.missing -= frame.length - 8;
    if (message.missing === 0) {
        if (fletcher(message.bytes) === view.getUint16(6)) { delivered++; }
        delete partial[id];
    }
}
for (var id = 0; id < 120; id++) {
    var payload = new Uint8Array(20 + next(next(6) === 0 ? 1400 : 260));
    for (var i = 0; i < payload.length; i++) { payload[i] = id + i; }
    var sum = fletcher(payload);
    for (var offset = 0; offset < payload.length; offset += 119) {
        var part = payload.subarray(offset, offset + 119), frame = new Uint8Array(8 + part.length);
        var head = new DataView(frame.buffer);
        [id, offset, payload.length, sum].forEach(function (field, at) { head.setUint16(2 * at, field); });
        frame.set(part, 8);
        air.push(frame);
    }
    while (air.length > 24) { receive(air.splice(next(air.length), 1)[0]); }
}
air.forEach(receive);
print('delivered', delivered);
