// The encodings for buffer.js that give each code unit of a string one or two bytes.
(function (encodings) {
  // Each code takes eight bytes of the value stack.
  var CODES_AT_ONCE = 32;

  function bytesOf(size, text) {
    for (var bytes = new Uint8Array(size * text.length), at = 0; at < bytes.length; at++) {
      bytes[at] = text.charCodeAt(at >> (size - 1)) >> (8 * (at % size));
    }
    return bytes;
  }

  function textOf(size, mask, bytes) {
    for (var text = "", codes = [], at = 0; at + size <= bytes.length; at += size) {
      if (codes.push((bytes[at] | (bytes[at + 1] << 8)) & mask) === CODES_AT_ONCE) {
        text += String.fromCharCode.apply(null, codes);
        codes.length = 0;
      }
    }
    return text + String.fromCharCode.apply(null, codes);
  }

  function encoding(size, mask) {
    return { bytes: bytesOf.bind(null, size), text: textOf.bind(null, size, mask) };
  }

  encodings.latin1 = encodings.binary = encoding(1, 0xff);
  encodings.ascii = encoding(1, 0x7f);
  encodings.utf16le = encodings.ucs2 = encoding(2, 0xffff);
})(Buffer.$encodings);
