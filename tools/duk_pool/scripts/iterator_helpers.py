"""Tells whether a program may call a method such as `map` on an iterator, and not only on arrays.

Nearly every program names one of these methods, so the name alone must not bring in their polyfills.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from .source import Source
from .tokens import Token, text_at, tokens_of

_MAKE_ITERATORS = ("keys", "values", "entries", "matchAll")
_GENERATOR = re.compile(
    r"(?:(?<!async )\bfunction|[{};,]|\bstatic)\s*\*\s*([\w$]+)\s*[(<]|([\w$]+)\s*[=:]\s*function\s*\*"
)
# The helpers of the transpilers and these built-ins only iterate over their argument.
_CONSUMER = re.compile(r"\$babel_\w+|\$swc\w+|from|fromEntries|all|(Weak)?(Map|Set)")


def _start_of_call(tokens: Sequence[Token], name: int) -> int:
    """The first token of a chain such as a.b[c]().name."""
    start = name
    while text_at(tokens, start - 1) == ".":
        start -= 2
        while text_at(tokens, start) in (")", "]"):
            start = tokens[start].partner
            start -= text_at(tokens, start - 1) in (")", "]") or text_at(tokens, start - 1).isidentifier()
    return start


def _reaches_method(tokens: Sequence[Token], name: int, methods: Collection[str], owners: Collection[str]) -> bool:
    """Follows the iterator of a call. `owners` are the names that stand before one of the methods somewhere."""
    end, start = tokens[name + 1].partner + 1, _start_of_call(tokens, name)
    if text_at(tokens, end) == ".":
        return text_at(tokens, end + 1) in methods
    before = text_at(tokens, start - 1)
    if before == "=":
        return text_at(tokens, start - 2) in owners
    is_argument = before == "(" and not _CONSUMER.fullmatch(text_at(tokens, start - 2))
    return is_argument or before in ("return", ":")


def may_be_used(transpiled: Sequence[Source], methods: Collection[str]) -> bool:
    typed = "\n".join(each.text for source in transpiled for each in source.typed)
    if not any(f".{method}" in typed for method in methods):
        return False
    generators = {"".join(names) for names in _GENERATOR.findall(typed)}
    for source in transpiled:
        tokens = tokens_of(source.text)
        uses = [index for index, token in enumerate(tokens) if token.text in methods and tokens[index - 1].text == "."]
        owners = {text_at(tokens, index - 2) for index in uses}
        if any(tokens[index].text == "toArray" for index in uses):
            return True
        for index, token in enumerate(tokens):
            is_method = text_at(tokens, index - 1) == "." and text_at(tokens, index - 2) != "Object"
            makes_iterator = token.text in generators or (is_method and token.text in _MAKE_ITERATORS)
            is_called = text_at(tokens, index + 1) == "(" and text_at(tokens, index - 1) != "function"
            if makes_iterator and is_called and _reaches_method(tokens, index, methods, owners):
                return True
    return False
