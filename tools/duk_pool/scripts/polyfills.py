"""Chooses the modules of core-js that a program needs, by the names in its text.

The tables have what the standard has and Duktape lacks. They leave out the browser's interfaces, and core-js's
corrections of details in built-ins that Duktape has.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from . import iterator_helpers
from .source import Source
from .tokens import NAME, STRING, Token, tested_names, text_at, tokens_of, variables

_ITERATORS = "array.iterator string.iterator"
_TYPED_ARRAY = "TypedArray"
_TYPED_ARRAYS = re.compile(r"(?:Uint|Int|Float)\d+(?:Clamped)?Array|Buffer|TextEncoder")

GLOBALS = {
    "Promise": "promise.constructor",
    "Map": f"{_ITERATORS} map.constructor",
    "Set": f"{_ITERATORS} set.constructor",
    "WeakMap": "array.iterator weak-map.constructor",
    "WeakSet": "array.iterator weak-set.constructor",
    "Iterator": f"{_ITERATORS} iterator.constructor",
    "AggregateError": "array.iterator aggregate-error.constructor",
    "SuppressedError": "suppressed-error.constructor",
    "DisposableStack": "symbol.dispose suppressed-error.constructor disposable-stack.constructor",
}
# A member's module is named after it, as array.flat-map is, unless _IRREGULAR says otherwise.
STATICS = {
    "Array": "from fromAsync of",
    "Error": "isError",
    "Iterator": "concat from",
    "Map": "groupBy",
    "Math": "acosh asinh atanh cosh expm1 f16round fround log1p sinh sumPrecise tanh",
    "Object": "entries fromEntries getOwnPropertyDescriptors groupBy hasOwn values",
    "Promise": "all allSettled any race reject resolve try withResolvers",
    "RegExp": "escape",
    "String": "raw",
    "Symbol": "asyncDispose asyncIterator dispose iterator species",
    _TYPED_ARRAY: "from of",
}
METHODS = {
    "Array": """at copyWithin entries fill find findIndex findLast findLastIndex flat flatMap includes keys sort
        toReversed toSorted toSpliced values with""",
    "Error": "cause",
    "Iterator": "drop every filter find flatMap forEach map reduce some take toArray",
    "Map": "getOrInsert getOrInsertComputed",
    "Promise": "catch finally",
    "Set": "difference intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union",
    "String": "at isWellFormed matchAll padEnd padStart replaceAll toWellFormed trimEnd trimLeft trimRight trimStart",
    "Symbol": "description",
    _TYPED_ARRAY: """at copyWithin entries every fill filter find findIndex findLast findLastIndex forEach includes
        indexOf join keys lastIndexOf map reduce reduceRight reverse slice some sort toReversed toSorted values with""",
}
_IRREGULAR = {
    **dict.fromkeys(("array.entries", "array.keys", "array.values"), "array.iterator"),
    **dict.fromkeys(("typed-array.entries", "typed-array.keys", "typed-array.values"), "typed-array.iterator"),
    "string.at": "string.at-alternative",
    "symbol.iterator": _ITERATORS,
    **{f"set.{name}": f"set.{name}.v2" for name in ("difference", "intersection", "symmetric-difference", "union")},
    **{f"set.is-{name}": f"set.is-{name}.v2" for name in ("disjoint-from", "subset-of", "superset-of")},
}
# What a module uses, and does not require itself.
_NEEDS = {
    **dict.fromkeys(("promise.all", "promise.all-settled", "promise.race"), f"{_ITERATORS} promise.resolve"),
    "promise.any": f"{GLOBALS['AggregateError']} string.iterator promise.resolve",
    "array.from": _ITERATORS,
    "array.from-async": f"{_ITERATORS} symbol.async-iterator promise.constructor promise.resolve",
    "object.from-entries": "array.iterator",
    "object.group-by": "array.iterator",
    "typed-array.iterator": "array.iterator",
}
# Programs have values of these kinds without ever naming them.
_ALWAYS_THERE = ("Array", "String", "Error")


def _is_key_of_definition(tokens: Sequence[Token], index: int) -> bool:
    """Recognises defineProperty(o, Symbol.iterator, {...}), which async helpers have and which needs no polyfill."""
    return [text_at(tokens, index + offset) for offset in (-1, 2, 3, 4)] == [",", "iterator", ",", "{"]


@dataclass
class _Names:
    """The names that a program uses. `aliased` are the globals that it also reaches under another name."""

    globals: set[str] = field(default_factory=set)
    aliased: set[str] = field(default_factory=set)
    called: set[str] = field(default_factory=set)
    statics: set[tuple[str, str]] = field(default_factory=set)
    members: set[str] = field(default_factory=set)

    def add(self, text: str, may_do_without: bool) -> None:
        """Collects the names in a text. With `may_do_without`, a global that it tests with typeof is left out."""
        tokens = tokens_of(text)
        optional, plain = tested_names(tokens) if may_do_without else set(), set(variables(tokens))
        for index, token in enumerate(tokens):
            before, after = text_at(tokens, index - 1), text_at(tokens, index + 1)
            if index in plain or (before == "." and text_at(tokens, index - 2) == "globalThis"):
                name = _TYPED_ARRAY if _TYPED_ARRAYS.fullmatch(token.text) else token.text
                self.globals |= {name} - optional
                if after == "(":
                    self.called.add(name)
                elif after == "." and token.text != "Buffer" and not _is_key_of_definition(tokens, index):
                    self.statics.add((name, text_at(tokens, index + 2)))
                elif before in ("=", "||", "(", ",", ":") and after in (";", ",", ")", "}"):
                    self.aliased.add(name)
            elif (token.kind, before) in ((NAME, "."), (STRING, "[")):
                member, owner = token.text.strip("\"'"), text_at(tokens, index - 2)
                if token.kind == STRING:
                    self.statics.add((owner, member))
                # Object.keys is not a method of arrays.
                if owner not in STATICS or token.kind == STRING:
                    self.members.add(member)

    def has_values_of(self, owner: str) -> bool:
        return owner in _ALWAYS_THERE or owner in (self.called if owner == "Symbol" else self.globals)


def _modules_of(owner: str, member: str) -> list[str]:
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", "-", f"{owner.replace('RegExp', 'Regexp')}.{member}").lower()
    return _IRREGULAR.get(name, name).split()


def _chosen(names: _Names) -> Iterator[str]:
    for name, modules in GLOBALS.items():
        if name in names.globals:
            yield from modules.split()
    for owner, members in STATICS.items():
        for member in members.split():
            is_named = (owner, member) in names.statics or (owner in names.aliased and member in names.members)
            if is_named and (owner in names.globals or owner not in GLOBALS):
                yield from _modules_of(owner, member)
    for owner, members in METHODS.items():
        for member in members.split():
            if member in names.members and names.has_values_of(owner):
                yield from _modules_of(owner, member)
    iterates = ("Symbol", "iterator") in names.statics or names.globals & {"Map", "Set"}
    if iterates and _TYPED_ARRAY in names.globals:
        yield "typed-array.iterator"


def needed_by(transpiled: Sequence[Source], es5_texts: Iterable[str]) -> list[str]:
    """The modules' names, such as es.array.from, each after those that it needs."""
    names = _Names()
    for source in transpiled:
        names.add(source.text, may_do_without=False)
        # A typed array that the firmware passes in may be named only by a type.
        if any(_TYPED_ARRAYS.fullmatch(word) for each in source.typed for word in re.findall(r"\w+", each.text)):
            names.globals.add(_TYPED_ARRAY)
    if iterator_helpers.may_be_used(transpiled, METHODS["Iterator"].split()):
        names.globals.add("Iterator")
    for text in es5_texts:
        names.add(text, may_do_without=True)
    modules = [each for module in _chosen(names) for each in (*_NEEDS.get(module, "").split(), module)]
    return [f"es.{module}" for module in dict.fromkeys(modules)]
