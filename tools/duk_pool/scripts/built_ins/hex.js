// An encoding for buffer.js. Reading stops at the first pair that is not two digits.
Buffer.$encodings.hex = (function (utf8) {
  function digitOf(code) {
    return code >= 48 && code <= 57 ? code - 48 : (code |= 32) >= 97 && code <= 102 ? code - 87 : -256;
  }

  return {
    bytes: function (text) {
      for (var bytes = new Uint8Array(text.length >> 1), at = 0; at < bytes.length; at++) {
        var value = digitOf(text.charCodeAt(2 * at)) * 16 + digitOf(text.charCodeAt(2 * at + 1));
        if (value < 0) return bytes.subarray(0, at);
        bytes[at] = value;
      }
      return bytes;
    },
    text: function (bytes) {
      for (var codes = new Uint8Array(2 * bytes.length), at = 0; at < codes.length; at++) {
        var digit = at & 1 ? bytes[at >> 1] & 15 : bytes[at >> 1] >> 4;
        codes[at] = digit + (digit < 10 ? 48 : 87);
      }
      return utf8.text(codes);
    },
  };
})(Buffer.$encodings.utf8);
