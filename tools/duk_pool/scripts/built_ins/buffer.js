// Duktape has the Buffer of node 0.12, which ignores encodings. This adds what came later, and the encoding utf8.
// The other encodings have their own files, and enter themselves in Buffer.$encodings.
(function (global) {
  "use strict";
  var Plain = global.Buffer,
    methods = Plain.prototype,
    plainText = methods.toString,
    plainFill = methods.fill;
  var encodings = Object.create(null);
  encodings.utf8 = {
    bytes: function (text) {
      return new TextEncoder().encode(text);
    },
    text: function (bytes) {
      return plainText.call(bytes);
    },
  };

  function find(name) {
    return encodings[String(name).toLowerCase().replace("-", "")];
  }

  function encoding(name) {
    var found = name ? find(name) : encodings.utf8;
    if (!found) throw new TypeError("Unknown encoding: " + name);
    return found;
  }

  function from(value, second, length) {
    if (typeof value === "string") {
      value = encoding(second).bytes(value);
    } else if (value instanceof ArrayBuffer) {
      value = new Uint8Array(value, second, length);
    } else if (typeof value === "object" && value && ("length" in value || value.type === "Buffer")) {
      value = new Uint8Array("length" in value ? value : value.data);
    } else {
      throw new TypeError("a Buffer is made from a string, an array or a buffer");
    }
    return Object.setPrototypeOf(value, methods);
  }

  function Buffer(value, second, length) {
    return typeof value === "number" ? allocUnsafe(value) : from(value, second, length);
  }

  function allocUnsafe(size) {
    if (typeof size !== "number") throw new TypeError("the size must be a number");
    if (!(size >= 0)) throw new RangeError("the size is out of range");
    return new Plain(size);
  }

  function alloc(size, value, name) {
    return value === undefined ? allocUnsafe(size) : fill.call(allocUnsafe(size), value, 0, size, name);
  }

  function byteLength(value, name) {
    return (typeof value === "string" ? encoding(name).bytes(value) : value).byteLength;
  }

  function isEncoding(name) {
    return find(name) !== undefined;
  }

  function toString(name, start, end) {
    var isWhole = start === undefined && end === undefined;
    return encoding(name).text(isWhole ? this : this.slice(start < 0 ? 0 : start, end < 0 ? 0 : end));
  }

  // In write(), fill() and the searches, the encoding may take the place of any number before it.
  function write(text, offset, length, name) {
    if (typeof offset === "string") return write.call(this, text, 0, undefined, offset);
    if (typeof length === "string") return write.call(this, text, offset, undefined, length);
    if (offset < 0 || offset > this.length) throw new RangeError("the offset is out of range");
    var bytes = encoding(name).bytes(text);
    var count = Math.min(bytes.length, this.length - (offset |= 0), length === undefined ? Infinity : length);
    // A character is written whole or not at all.
    while (encoding(name) === encodings.utf8 && bytes[count] >> 6 === 2) count--;
    this.set(bytes.subarray(0, count), offset);
    return count;
  }

  function fill(value, start, end, name) {
    if (typeof start === "string") return fill.call(this, value, 0, undefined, start);
    if (typeof end === "string") return fill.call(this, value, start, undefined, end);
    if (typeof value === "string") value = encoding(name).bytes(value);
    if (!(value && value.length)) return plainFill.call(this, typeof value === "object" ? 0 : value, start, end);
    for (var part = this.slice(start, end), i = 0; i < part.length; i++) part[i] = value[i % value.length];
    return this;
  }

  function search(buffer, step, value, at, name) {
    if (typeof at === "string") return search(buffer, step, value, undefined, at);
    value = typeof value === "string" ? encoding(name).bytes(value) : typeof value === "number" ? [value & 255] : value;
    var last = buffer.length - value.length;
    at = at < 0 ? buffer.length + (at | 0) : at >= 0 ? Math.floor(at) : step * -Infinity;
    for (at = step > 0 ? Math.max(at, 0) : Math.min(at, last); at >= 0 && at <= last; at += step) {
      for (var same = 0; same < value.length && buffer[at + same] === value[same]; ) same++;
      if (same === value.length) return at;
    }
    return -1;
  }

  function indexOf(value, at, name) {
    return search(this, 1, value, at, name);
  }

  function lastIndexOf(value, at, name) {
    return search(this, -1, value, at, name);
  }

  function includes(value, at, name) {
    return search(this, 1, value, at, name) >= 0;
  }

  function swap(buffer, size) {
    if (buffer.length % size) throw new RangeError("the length must be a multiple of " + size);
    for (var at = 0; at < buffer.length; at += size) buffer.slice(at, at + size).reverse();
    return buffer;
  }

  function swap16() {
    return swap(this, 2);
  }

  function swap32() {
    return swap(this, 4);
  }

  function define(holder, value, name) {
    Object.defineProperty(holder, name || value.name, { value: value, writable: true, configurable: true });
  }

  [from, alloc, allocUnsafe, byteLength, isEncoding].forEach(function (method) {
    define(Buffer, method);
  });
  ["concat", "isBuffer", "compare"].forEach(function (name) {
    define(Buffer, Plain[name], name);
  });
  [toString, write, fill, indexOf, lastIndexOf, includes, swap16, swap32].forEach(function (method) {
    define(methods, method);
  });
  Object.getOwnPropertyNames(methods).forEach(function (name) {
    if (name.indexOf("UInt") > 0) define(methods, methods[name], name.replace("UInt", "Uint"));
  });
  define(methods, methods.slice, "subarray");
  define(methods, Buffer, "constructor");
  define(Buffer, encodings, "$encodings");
  Buffer.prototype = methods;
  define(global, Buffer);
})(this);
