// Two encodings for buffer.js. Reading takes both alphabets, passes over other characters, and stops at a "=".
(function (encodings) {
  var COMMON = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
  var BOTH = COMMON + "+/-_";

  function bytesOf(text) {
    var bytes = new Uint8Array((text.length * 3) >> 2);
    for (var at = 0, count = 0, held = 0, bits = 0; at < text.length && text[at] !== "="; at++) {
      var digit = BOTH.indexOf(text[at]);
      if (digit >= 0) {
        held = (held << 6) | (digit > 63 ? digit - 2 : digit);
        if ((bits += 6) >= 8) bytes[count++] = held >> (bits -= 8);
      }
    }
    return bytes.subarray(0, count);
  }

  function textOf(alphabet, isPadded, bytes) {
    var count = ((bytes.length * 4 + 2) / 3) | 0;
    var codes = new Uint8Array(isPadded ? (count + 3) & ~3 : count);
    for (var at = 0; at < codes.length; at++) {
      var first = (at * 6) >> 3;
      var digit = (((bytes[first] << 8) | bytes[first + 1]) >> (10 - ((at * 6) & 7))) & 63;
      codes[at] = at < count ? alphabet.charCodeAt(digit) : 61;
    }
    return encodings.utf8.text(codes);
  }

  encodings.base64 = { bytes: bytesOf, text: textOf.bind(null, BOTH, true) };
  encodings.base64url = { bytes: bytesOf, text: textOf.bind(null, COMMON + "-_", false) };
})(Buffer.$encodings);
