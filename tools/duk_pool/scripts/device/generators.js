// Helpers for generators and async functions. Babel's own make a dozen closures for each call; these make one object.
//
// Babel turns the body of a generator into a function that takes a context, and jumps to the place context.n. The
// function sets context.n and returns the value to yield, and finds what was sent or caught in context.v. If it has
// try statements, it keeps its present place in context.p.
var $babel_regenerator = (function () {
  "use strict";
  var NEXT = 0,
    THROW = 1,
    RETURN = 2,
    JUMP = 3;
  var METHODS = ["next", "throw", "return"];
  // The places of a try statement, and then what its finally block has put off.
  var TRY = 0,
    CATCH = 1,
    FINALLY = 2,
    AFTER = 3,
    PUT_OFF = 4;
  var ENDED = -1;
  var GO_ON = {};
  var CONTEXT = Symbol("context");

  function Context(body, self, tries) {
    this.body = body;
    this.self = self;
    this.tries = tries;
    this.p = this.n = 0;
    // Nothing can be sent before the start, so this value says that the body has not begun.
    this.v = GO_ON;
    this.inner = undefined;
    this.isRunning = false;
  }

  // Throws, returns or jumps, by way of the catch and finally blocks around the present place. The inner ones are first.
  Context.prototype.a = function (kind, value) {
    for (var i = 0; this.tries && i < this.tries.length; i++) {
      var places = this.tries[i];
      if (this.p < places[TRY]) continue;
      if (kind === THROW && this.p < places[CATCH]) {
        this.v = value;
        this.n = places[CATCH];
        return GO_ON;
      }
      if (this.p < places[FINALLY] && (kind !== JUMP || value < places[TRY] || value > places[FINALLY])) {
        places[PUT_OFF] = [kind, value];
        this.n = places[FINALLY];
        return GO_ON;
      }
      if (this.p < places[AFTER] && (kind !== JUMP || value < places[FINALLY] || value >= places[AFTER])) {
        places[PUT_OFF] = undefined;
      }
    }
    this.n = kind === JUMP ? value : ENDED;
    if (kind === THROW) throw value;
    return kind === JUMP ? GO_ON : value;
  };

  // Ends the finally block that began at this place.
  Context.prototype.f = function (place) {
    for (var i = 0; this.tries[i][FINALLY] !== place;) i++;
    var putOff = this.tries[i][PUT_OFF] || [JUMP, this.tries[i][AFTER]];
    return this.a(putOff[0], putOff[1]);
  };

  // yield*
  Context.prototype.d = function (iterator, place) {
    this.inner = iterator;
    this.n = place;
    return GO_ON;
  };

  // Passes a call on to the iterator of yield*.
  function delegate(iterator, kind, value) {
    var method = iterator[METHODS[kind]];
    if (kind === NEXT || (method !== undefined && method !== null))
      return $babel_checkedResult(method.call(iterator, value));
    if (kind === RETURN) return { value: value, done: true };
    $babel_closeIterator(iterator);
    throw new TypeError("the iterator has no throw method");
  }

  function run(context, kind, value) {
    for (;;) {
      try {
        if (context.inner) {
          var result = delegate(context.inner, kind, value);
          if (!result.done) return result;
          context.inner = undefined;
          kind = kind === RETURN ? RETURN : NEXT;
          value = result.value;
        }
        if (kind === NEXT) context.v = value;
        value = kind === NEXT ? GO_ON : context.a(kind, value);
        while (value === GO_ON && !context.inner) value = context.body.call(context.self, context);
        if (value !== GO_ON) return { value: value, done: context.n === ENDED };
        kind = NEXT;
        value = undefined;
      } catch (error) {
        if (context.n === ENDED) throw error;
        context.inner = undefined;
        kind = THROW;
        value = error;
      }
    }
  }

  function resume(generator, kind, value) {
    var context = generator[CONTEXT];
    if (context.isRunning) throw new TypeError("Generator is already running");
    if (context.n === ENDED || (kind !== NEXT && context.v === GO_ON)) {
      context.n = ENDED;
      if (kind === THROW) throw value;
      return { value: kind === RETURN ? value : undefined, done: true };
    }
    context.isRunning = true;
    try {
      return run(context, kind, value);
    } finally {
      context.isRunning = false;
    }
  }

  function define(object, key, value) {
    return Object.defineProperty(object, key, { value: value, writable: true, configurable: true });
  }

  var iterators = Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]()));
  var generators = Object.create(iterators);
  var functions = Object.create(Function.prototype);
  define(generators, "next", function next(value) {
    return resume(this, NEXT, value);
  });
  define(generators, "throw", function (value) {
    return resume(this, THROW, value);
  });
  define(generators, "return", function (value) {
    return resume(this, RETURN, value);
  });
  define(generators, "constructor", functions);
  define(generators, Symbol.toStringTag, "Generator");
  define(functions, "prototype", generators);
  define(functions, "constructor", function GeneratorFunction() {});
  define(functions, Symbol.toStringTag, "GeneratorFunction");

  var runtime = {
    // Marks a generator function.
    m: function (outer) {
      outer.prototype = Object.create(generators);
      return Object.setPrototypeOf(outer, functions);
    },
    // Wraps the body of one call in a generator.
    w: function (body, outer, self, tries) {
      var generator = Object.create(outer && generators.isPrototypeOf(outer.prototype) ? outer.prototype : generators);
      return Object.defineProperty(generator, CONTEXT, { value: new Context(body, self, tries) });
    },
  };
  return function () {
    return runtime;
  };
})();

// Runs a generator whose yields stand for awaits.
var $babel_runAsync = (function () {
  "use strict";

  // The harness finds an await by the name of this function.
  function asyncGeneratorStep(generator, resolve, reject, method, value) {
    try {
      var result = generator[method](value);
    } catch (error) {
      return reject(error);
    }
    if (result.done) return resolve(result.value);
    Promise.resolve(result.value).then(
      asyncGeneratorStep.bind(null, generator, resolve, reject, "next"),
      asyncGeneratorStep.bind(null, generator, resolve, reject, "throw")
    );
  }

  return function (makeGenerator, self, values) {
    return new Promise(function (resolve, reject) {
      asyncGeneratorStep(makeGenerator.apply(self, values), resolve, reject, "next");
    });
  };
})();

function $babel_asyncToGenerator(makeGenerator) {
  return function () {
    "use strict";
    return $babel_runAsync(makeGenerator, this, arguments);
  };
}
