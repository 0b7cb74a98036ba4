"""Finds what is left in transpiled text that neither ES5 nor a polyfill can give."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .syntax import Mistake
from .tokens import NAME, NUMBER, REGEXP, STRING, Token, tested_names, text_at, tokens_of, variables

_BIG_INT = "Duktape's only numbers are doubles, which hold whole numbers up to 2**53"
_WEAK = "Duktape has no weak references; Duktape.fin() sets a finalizer"
_THREADS = "Duktape has no memory that threads share"
_BUILT_INS = {
    **dict.fromkeys(("BigInt", "BigInt64Array", "BigUint64Array"), _BIG_INT),
    **dict.fromkeys(("WeakRef", "FinalizationRegistry"), _WEAK),
    **dict.fromkeys(("SharedArrayBuffer", "Atomics"), _THREADS),
    "Intl": "Duktape has no data on locales",
    "WebAssembly": "Duktape runs only JavaScript",
}
_FLAGS = {
    "s": "write [\\s\\S] for the dot",
    "y": "use the flag g, and compare the match's index with lastIndex",
    "d": "work the indexes out from the match",
    **dict.fromkeys("uv", "write the characters out, without the flag"),
}
_GROUPS = {"(?<=": "a lookbehind", "(?<!": "a lookbehind", "(?<": "a named group"}


def _in_regexp(pattern: str, flags: str) -> Iterator[str]:
    for flag in flags:
        if flag in _FLAGS:
            yield f"Duktape's regular expressions lack the flag {flag}: {_FLAGS[flag]}"
    bare = re.sub(r"\\.|\[(?:\\.|[^\]\\])*\]", "", pattern)
    for start, group in _GROUPS.items():
        if start in bare:
            yield f"Duktape's regular expressions cannot have {group}: use a plain group and its number"


def _in_syntax(tokens: Sequence[Token], index: int) -> Iterator[str]:
    token = tokens[index]
    if token.kind == REGEXP:
        pattern, _, flags = token.text[1:].rpartition("/")
        yield from _in_regexp(pattern, flags)
    elif token.kind == NUMBER and token.text.endswith("n"):
        yield f"{token.text} is a BigInt. {_BIG_INT}"
    elif token.text == "await" and token.kind == NAME and text_at(tokens, index - 1) != ".":
        yield "await is outside a function, which is not supported: move it into an async function"


def reason_for_line(text: str, line: int) -> str | None:
    """Why Duktape could not compile this line of SWC's output, if that is known."""
    tokens = tokens_of(text)
    on_line = (index for index, token in enumerate(tokens) if token.line == line)
    return next((reason for index in on_line for reason in _in_syntax(tokens, index)), None)


def missing_at_run_time(text: str) -> Iterator[Mistake]:
    """Finds uses of features that Duktape lacks. Names that the text defines, or tests with typeof, are allowed."""
    tokens = tokens_of(text)
    uses = [index for index in variables(tokens) if tokens[index].text in (*_BUILT_INS, "RegExp", "__filename")]
    expected = tested_names(tokens) if uses else set()
    expected |= {
        tokens[index].text
        for index in uses
        if text_at(tokens, index - 1) in ("var", "function") or text_at(tokens, index + 1) == "="
    }
    for index in uses:
        name, line = tokens[index].text, tokens[index].line
        if name in _BUILT_INS and name not in expected:
            yield Mistake(line, f"there is no {name}. {_BUILT_INS[name]}")
        elif name == "__filename" and text_at(tokens, index - 2) == "pathToFileURL":
            yield Mistake(line, "there is no import.meta, since a device has no files")
        elif name == "RegExp" and text_at(tokens, index + 1) == "(":
            last = tokens[index + 1].partner - 1
            if tokens[last].kind == STRING and text_at(tokens, last - 1) == ",":
                yield from (Mistake(line, reason) for reason in _in_regexp("", tokens[last].text))
