// Helpers for async generators. Babel turns one into a plain generator, which yields a Request to await or to delegate.
// Babel's own helpers lose errors in yield*, and take other numbers of promise jobs than the standard.

function $babel_Request(value, delegates) {
  this.value = value;
  this.delegates = delegates;
}

function $babel_awaitAsyncGenerator(value) {
  return new $babel_Request(value, false);
}

// What the plain generator's yield* gets: an iterator that yields one Request, and ends with the answer to it.
var $babel_asyncGeneratorDelegate = (function () {
  function Delegation(iterator) {
    this.request = new $babel_Request(iterator, true);
  }

  Delegation.prototype[Symbol.iterator] = function () {
    return this;
  };
  Delegation.prototype.next = function (answer) {
    var request = this.request;
    this.request = undefined;
    return { value: request || answer, done: !request };
  };
  Delegation.prototype.throw = function (error) {
    throw error;
  };
  return function (iterator) {
    return new Delegation(iterator);
  };
})();

var $babel_wrapAsyncGenerator = (function () {
  "use strict";
  var STATE = Symbol("state");

  // The harness finds an await by the name of this function.
  function asyncGeneratorStep(state, value, proceed) {
    try {
      var promise = Promise.resolve(value);
    } catch (error) {
      return fail(state, error);
    }
    promise.then(proceed, fail.bind(null, state));
  }

  function fail(state, error) {
    run(state, "throw", error);
  }

  // Runs the body until it awaits, yields or ends.
  function run(state, method, value) {
    state.inner = undefined;
    try {
      var result = state.body[method](value);
    } catch (error) {
      return answer(state, "reject", error);
    }
    value = result.value;
    if (result.done) {
      answer(state, "resolve", result);
    } else if (!(value instanceof $babel_Request)) {
      asyncGeneratorStep(state, value, give.bind(null, state));
    } else if (value.delegates) {
      state.inner = value.value;
      state.innerNext = undefined;
      forward(state, "next");
    } else {
      asyncGeneratorStep(state, value.value, run.bind(null, state, "next"));
    }
  }

  function give(state, value) {
    answer(state, "resolve", { value: value, done: false });
  }

  // Passes a call on to the iterator of yield*.
  function forward(state, method, value) {
    var inner = state.inner,
      proceed = takeResult.bind(null, state, method);
    try {
      var step = method === "next" ? state.innerNext || (state.innerNext = inner.next) : inner[method];
      if (method === "next" || (step !== undefined && step !== null)) {
        value = step.call(inner, value);
      } else if (method === "return") {
        proceed = run.bind(null, state, "return");
      } else {
        step = inner.return;
        value = step === undefined || step === null ? undefined : step.call(inner);
        proceed = fail.bind(null, state, new TypeError("the iterator has no throw method"));
      }
    } catch (error) {
      return fail(state, error);
    }
    asyncGeneratorStep(state, value, proceed);
  }

  function takeResult(state, method, result) {
    try {
      var isDone = $babel_checkedResult(result).done,
        value = result.value;
    } catch (error) {
      return fail(state, error);
    }
    if (isDone) run(state, method === "return" ? method : "next", value);
    else give(state, value);
  }

  function send(state, method, value) {
    (state.inner ? forward : run)(state, method, value);
  }

  function serveFirstCall(state) {
    var call = state.calls[0];
    if (call.method !== "return") return send(state, call.method, call.value);
    Promise.resolve(call.value).then(send.bind(null, state, "return"), send.bind(null, state, "throw"));
  }

  function answer(state, outcome, value) {
    state.calls[0][outcome](value);
    state.calls.shift();
    if (state.calls.length) serveFirstCall(state);
  }

  function define(object, key, value) {
    return Object.defineProperty(object, key, { value: value, writable: true, configurable: true });
  }

  var generators = define({}, Symbol.toStringTag, "AsyncGenerator");
  define(generators, Symbol.asyncIterator, function () {
    return this;
  });
  ["next", "throw", "return"].forEach(function (method) {
    define(generators, method, function (value) {
      var self = this;
      return new Promise(function (resolve, reject) {
        var state = self[STATE];
        if (state.calls.push({ method: method, value: value, resolve: resolve, reject: reject }) === 1) {
          serveFirstCall(state);
        }
      });
    });
  });

  return function (makeBody) {
    return function () {
      var state = { body: makeBody.apply(this, arguments), calls: [], inner: undefined, innerNext: undefined };
      return Object.defineProperty(Object.create(generators), STATE, { value: state });
    };
  };
})();
