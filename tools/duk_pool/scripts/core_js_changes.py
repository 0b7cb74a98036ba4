"""What is known about Duktape and the runtime, in the terms of core-js's internal modules.

core-js tests each engine for these things, and keeps code for every answer. A module that a release of core-js does not
have is simply never asked for.
"""

# The answers of its feature tests.
_TRUE = """descriptors correct-prototype-getter freezing function-bind-native symbol-constructor-detection
    to-string-tag-support array-buffer-basic-detection promise-statics-incorrect-iteration"""
_FALSE = """is-pure use-symbol-as-uid weak-map-basic-detection ie8-dom-define v8-prototype-define-bug
    array-buffer-non-extensible string-pad-forced string-pad-webkit-bug environment-is-node engine-is-node
    environment-is-ie-or-edge environment-ff-version environment-v8-version environment-webkit-version"""
CONSTANTS = {
    **dict.fromkeys(_TRUE.split(), "true"),
    **dict.fromkeys(_FALSE.split(), "false"),
    "promise-native-constructor": "(void 0)",
    **dict.fromkeys(("global-this", "global", "path"), "$global"),
}

# Whole modules, as the value that each exports.
REPLACEMENTS = {
    # Duktape has these.
    "object-create": "Object.create",
    "object-keys": "Object.keys",
    "object-get-prototype-of": "Object.getPrototypeOf",
    "object-set-prototype-of": "Object.setPrototypeOf",
    "object-is-extensible": "Object.isExtensible",
    "object-define-property": "{ f: Object.defineProperty }",
    "object-get-own-property-descriptor": "{ f: Object.getOwnPropertyDescriptor }",
    "object-get-own-property-names": "{ f: Object.getOwnPropertyNames }",
    "object-get-own-property-names-external": "{ f: Object.getOwnPropertyNames }",
    "own-keys": "Reflect.ownKeys",
    "indexed-object": "Object",
    "math-trunc": "Math.trunc",
    "is-symbol": "function (it) { return typeof it == 'symbol'; }",
    "is-callable": "function (it) { return typeof it == 'function'; }",
    "is-constructor": "require('../internals/is-callable')",
    "string-repeat": "String.prototype.repeat",
    # Keys that no script can guess would take Math.random(), which is the same on every device when it is prerun.
    "uid": "function (key) { return Symbol.for('core-js ' + key); }",
    "shared-store": "{}",
    # These make a polyfill pass for native code in toString() and `with`, at the cost of an object for each function.
    "make-built-in": "function (value) { return value; }",
    "add-to-unscopables": "function () {}",
    # The runtime has the queue of jobs. An error from a timer goes to the board's handler, like any other.
    "promise-constructor-detection": "{ CONSTRUCTOR: true, REJECTION_EVENT: false, SUBCLASSING: false }",
    "microtask": "function (job) { queueMicrotask(job); }; module.exports.enqueue = module.exports",
    "task": "{ set: function (callback) { setTimeout(callback, 0); } }",
    "host-report-errors": """function (message, reason) {
        throw reason instanceof Error ? reason : new Error(message + ': ' + String(reason));
    }""",
}

# Text within a module. An edit that finds nothing to change is passed over.
EDITS = {
    "es.promise.constructor": {
        # A promise that a handler returns takes two jobs in the standard, and this shortcut would change their order.
        "else if (then = isThenable(result))": "else if (false)",
        "globalThis.document": "void 0",
        "reaction.domain = process ? process.domain : undefined;": "",
        "var domain = reaction.domain;": "var domain;",
    },
    # Duktape's regular expressions have no Symbol.replace. Only the "pure" variant allows for that.
    "es.string.replace-all": {"require('../internals/is-pure')": "true"},
    # Duktape's sort is not stable, and the test for that makes 517 objects.
    "es.array.sort": {"var STABLE_SORT = ": "var STABLE_SORT = false && "},
    "es.typed-array.sort": {"var STABLE_SORT = ": "var STABLE_SORT = false && "},
}
