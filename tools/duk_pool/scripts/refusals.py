"""Why a program cannot have each thing that neither ES5 nor a polyfill can give."""

from .node_jobs import INSTALL

_BIG_INT = "Duktape's only numbers are doubles, which hold whole numbers up to 2**53"
_WEAK = "Duktape has no weak references; Duktape.fin() sets a finalizer"
_THREADS = "Duktape has no memory that threads share"
_GLOBALS = {
    **dict.fromkeys(("BigInt", "BigInt64Array", "BigUint64Array"), _BIG_INT),
    **dict.fromkeys(("WeakRef", "FinalizationRegistry"), _WEAK),
    **dict.fromkeys(("SharedArrayBuffer", "Atomics"), _THREADS),
    "Intl": "Duktape has no data on locales",
    "WebAssembly": "Duktape runs only JavaScript",
}
REASONS = {
    **{name: f"there is no {name}. {reason}" for name, reason in _GLOBALS.items()},
    "BigInt literal": f"there is no BigInt. {_BIG_INT}",
    "import.meta": "there is no import.meta, since a device has no files",
    "the flag d": "Duktape's regular expressions lack the flag d: work the indexes out from the match",
    "a lookbehind": "Duktape's regular expressions cannot have a lookbehind: use a plain group and its number",
    "a computed \\p": "the device has no Unicode tables, so \\p needs a regular expression that is a constant",
    "Babel's regular expressions": f"named groups and the flags s, u, v and y need Babel. Install it: {INSTALL}",
}
