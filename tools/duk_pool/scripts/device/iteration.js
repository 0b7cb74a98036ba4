// Helpers for for-of, spread and array patterns. They read a plain array by its indexes, which makes no iterator.

var $babel_isPlainArray = (function () {
  var original = [][Symbol.iterator];
  return function (value) {
    return Array.isArray(value) && value[Symbol.iterator] === original;
  };
})();

function $babel_checkedResult(result) {
  if (Object(result) !== result) throw new TypeError("iterator result is not an object");
  return result;
}

// `arguments` has no iterator in Duktape, and a typed array has one only if the program names its type.
function $babel_iteratorOf(value) {
  var method = value === null || value === undefined ? undefined : value[Symbol.iterator];
  if (
    method === undefined &&
    (ArrayBuffer.isView(value) || Object.prototype.toString.call(value) === "[object Arguments]")
  ) {
    method = [][Symbol.iterator];
  }
  if (typeof method !== "function") throw new TypeError((value === null ? value : typeof value) + " is not iterable");
  return $babel_checkedResult(method.call(value));
}

function $babel_closeIterator(iterator) {
  var method = iterator.return;
  if (method !== undefined && method !== null) $babel_checkedResult(method.call(iterator));
}

// The loop calls s() to start, n() for each result, e(error) if anything throws, and f() at the end.
var $babel_createForOfIteratorHelper = (function () {
  function Loop(source) {
    this.source = source;
  }

  Loop.prototype = {
    index: 0,
    step: undefined,
    isOpen: false,
    failure: undefined,
    s: function () {
      if ($babel_isPlainArray(this.source)) return;
      this.source = $babel_iteratorOf(this.source);
      this.step = this.source.next || null;
    },
    // The loop is its own result.
    n: function () {
      if (this.step === undefined) {
        this.done = this.index >= this.source.length;
        this.value = this.source[this.index++];
      } else {
        this.isOpen = false;
        var result = $babel_checkedResult(this.step.call(this.source));
        this.done = result.done;
        this.value = this.done ? undefined : result.value;
        this.isOpen = !this.done;
      }
      return this;
    },
    e: function (error) {
      this.failure = [error];
    },
    f: function () {
      try {
        if (this.isOpen) $babel_closeIterator(this.source);
      } finally {
        if (this.failure) throw this.failure[0];
      }
    },
  };

  return function (source) {
    return new Loop(source);
  };
})();

function $babel_slicedToArray(source, count) {
  var values = [];
  if ($babel_isPlainArray(source)) {
    while (values.length < count && values.length < source.length) values.push(source[values.length]);
    return values;
  }
  var iterator = $babel_iteratorOf(source);
  for (var step = iterator.next; values.length < count; values.push(result.value)) {
    var result = $babel_checkedResult(step.call(iterator));
    if (result.done) return values;
  }
  $babel_closeIterator(iterator);
  return values;
}

function $babel_toConsumableArray(source) {
  return $babel_slicedToArray(source, Infinity);
}

var $babel_toArray = $babel_toConsumableArray;

var $babel_regeneratorValues = $babel_iteratorOf;
