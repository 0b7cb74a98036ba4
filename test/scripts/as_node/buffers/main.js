var text = 'A\u00e9\u20ac\ud83d\ude00~?>';
['utf8', 'UTF-8', 'hex', 'base64', 'base64url', 'latin1', 'ascii', 'utf16le'].forEach(function (name) {
  for (var end = 0; end < 13; end += end < 3 ? 1 : 9) {
    var encoded = Buffer.from(text).toString(name, 0, end);
    print(name, escape(encoded), Buffer.from(encoded, name).join(), Buffer.byteLength(encoded, name));
  }
});
print(Buffer.from('4aFFzz12', 'hex').join(), Buffer.from('QU JD\nRA==QQ', 'base64'), new Buffer('4142', 'hex'));
var memory = new ArrayBuffer(4), view = Buffer.from(memory, 1, 2), copy = Buffer.from(view);
view.writeUint16BE(0x102, 0);
print(new Uint8Array(memory), copy.join(), Buffer.isBuffer(view.subarray(1)), view instanceof Buffer, view.swap16().join());
print(Buffer.alloc(5, 'ab'), Buffer.alloc(3, 7).join(), Buffer.alloc(3, '0102', 'hex').join(), Buffer.alloc(4).fill('x', 1, 3).join());
var frame = Buffer.alloc(6);
print(frame.write('ffee', 1, 'hex'), frame.write('a\u20ac', 3), frame.join(), frame.write('abc', 0, 2), frame.toString('hex', 4));
var line = Buffer.from('ok\r\nno\r\n');
print(line.indexOf('\r\n'), line.indexOf(10, 4), line.lastIndexOf('\r'), line.indexOf(Buffer.from('no'), -4), line.includes('x'));
print(Buffer.concat([line.slice(0, 2), Buffer.from([33])]), Buffer.from(JSON.parse(JSON.stringify(view))).equals(view));
print(Buffer.isEncoding('hex'), Buffer.isEncoding('nope'), escape(Buffer.from([0xef, 0xbb, 0xbf, 65]).toString()));
[function () { line.toString('nope'); }, function () { Buffer.from(5); }, function () { Buffer.alloc(-1); }].forEach(function (wrong) {
  try { wrong(); } catch (error) { print(error.name); }
});
