"""Finds the lines that use a built-in which Duktape lacks, or which answers differently than in node."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .polyfills import GLOBALS, METHODS, STATICS
from .source import Source
from .tokens import NAME, STRING, Token, text_at, tokens_of

# Scripts often give these names to methods of their own, and strings have `includes` already.
_COMMON_METHODS = {"at", "fill", "find", "includes"}
_NEW_METHODS = {name for owner in ("Array", "String") for name in METHODS[owner].split()}
_NEW_METHODS -= {"entries", "keys", "sort", "values", "with"}
_NEW_TYPED_ARRAY = re.compile(r"(?:\b([\w$]+)\s*=\s*new\s+)?\b((?:Uint|Int|Float)\d+(?:Clamped)?Array)\b")

_NO_LOCALES = "knows no locale here, so its answer differs from node's"
_METHODS = {
    **dict.fromkeys(("localeCompare", "toLocaleString", "toLocaleDateString", "toLocaleTimeString"), _NO_LOCALES),
    "normalize": "does not exist on strings here, so this line may throw",
}
_ABSENT = "does not exist here, so this line throws"
_ABSENT_NAMES = {
    *("AbortController", "URL", "URLSearchParams", "atob", "btoa", "setImmediate", "structuredClone"),
    *("Proxy.revocable", "Uint8Array.fromBase64", "Uint8Array.fromHex"),
}
_IGNORED_TRAPS = {"defineProperty", "getOwnPropertyDescriptor", "getPrototypeOf", "setPrototypeOf"}
_CONSOLE_METHODS = {"assert", "debug", "error", "info", "log", "warn"}


class Use(NamedTuple):
    """`name` is a global, a static such as Object.entries, or a method such as .padStart. `line` is the engine's."""

    source: Source
    line: int
    name: str


def _names_at(tokens: Sequence[Token], index: int) -> list[str]:
    text = tokens[index].text
    return [f".{text}", f"{text_at(tokens, index - 2)}.{text}"] if text_at(tokens, index - 1) == "." else [text]


def _uses(sources: Sequence[Source]) -> Iterator[Use]:
    """Each call of something that no source defines or tests for. A global also counts where a member of it is read."""
    found: list[Use] = []
    handled: set[str] = set()
    for source in sources:
        tokens = tokens_of(source.text)
        for index, token in enumerate(tokens):
            before, after = text_at(tokens, index - 1), text_at(tokens, index + 1)
            word = token.text.strip("\"'")
            if token.kind == STRING or before in ("function", "typeof", "var", "const") or after in ("=", ":"):
                handled |= {word, f".{word}", *_names_at(tokens, index)}
            elif token.kind == NAME and (after == "(" or (after == "." and before != ".")):
                found += [Use(source, token.line, name) for name in _names_at(tokens, index)]
            elif before == ".":
                handled.update(_names_at(tokens, index))
    return (use for use in found if use.name not in handled)


def wanting_polyfills(sources: Sequence[Source]) -> list[Use]:
    statics = {f"{owner}.{name}" for owner, names in STATICS.items() for name in names.split()}
    known = {*GLOBALS, *statics, *(f".{name}" for name in _NEW_METHODS)}
    # Typed arrays lack some methods that arrays have.
    for source in sources:
        for variable, kind in _NEW_TYPED_ARRAY.findall(source.text):
            known |= {f"{variable}.{name}" for name in ("filter", "map", "slice", "sort") if variable}
            known |= {f"{kind}.from", f"{kind}.of"}
    return [use for use in _uses(sources) if use.name in known]


def is_surely_built_in(use: Use) -> bool:
    return use.name[1:] not in _COMMON_METHODS


def differences_in(sources: Sequence[Source]) -> Iterator[tuple[Use, str]]:
    """What no polyfill mends, each with a warning."""
    for use in _uses(sources):
        owner, _, member = use.name.partition(".")
        if not owner and member in _METHODS:
            yield use, f"{member}() {_METHODS[member]}"
        elif use.name in _ABSENT_NAMES or (owner == "console" and member and member not in _CONSOLE_METHODS):
            yield use, f"{use.name} {_ABSENT}"
    for source in sources:
        tokens = tokens_of(source.text) if "Proxy" in source.text else ()
        for index, token in enumerate(tokens):
            is_key = text_at(tokens, index - 1) in ("{", ",") and text_at(tokens, index + 1) in (":", "(")
            if is_key and token.text in _IGNORED_TRAPS:
                yield Use(source, token.line, token.text), f"a Proxy never calls the trap {token.text} here"
