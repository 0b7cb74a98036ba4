"""Finds the parts of the runtime's `console` that a program can reach, so that the linker drops the others."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .source import Source
from .tokens import NUMBER, STRING, Token, text_at, tokens_of

PARTS = ("assertions", "collections", "formats", "objects")

# An expression with one of these may have the value of an operand.
_PASS_ON_A_VALUE = {"?", "|", "&", "="}


def _arguments(tokens: Sequence[Token], opening: int) -> list[list[Token]]:
    """The tokens of each argument, with only the first of each pair of brackets and what is in it."""
    found: list[list[Token]] = [[]]
    index = opening + 1
    while index < tokens[opening].partner:
        if tokens[index].text == ",":
            found.append([])
        else:
            found[-1].append(tokens[index])
        index = max(index, tokens[index].partner) + 1
    return list(filter(None, found))


def _is_literal(value: Sequence[Token]) -> bool:
    return len(value) == 1 and value[0].kind in (STRING, NUMBER)


def _is_primitive(value: Sequence[Token]) -> bool:
    """Recognises a literal, a sum, and "...".concat(...), which is what a template becomes."""
    texts = [token.text for token in value]
    is_template = value[0].kind == STRING and set(texts[1:]) == {".", "concat", "("}
    return _is_literal(value) or is_template or ("+" in texts and not _PASS_ON_A_VALUE & set(texts))


def _reached_in(text: str) -> Iterator[str]:
    tokens = tokens_of(text) if "console" in text else ()
    for index, token in enumerate(tokens):
        if not re.search(r"\bconsole\b", token.text) or text_at(tokens, index - 1) == "typeof":
            continue
        if [text_at(tokens, index + offset) for offset in (0, 1, 3)] != ["console", ".", "("]:
            # It is passed on, or named in text that may be compiled.
            yield from ("formats", "objects")
            continue
        values = _arguments(tokens, index + 3)[text_at(tokens, index + 2) == "assert" :]
        if len(values) > 1 and not (_is_literal(values[0]) and "%" not in values[0][0].text):
            yield from ("formats", "objects")
        elif not all(map(_is_primitive, values)):
            yield "objects"


def reached_by(sources: Sequence[Source]) -> frozenset[str]:
    text = "\n".join(source.text for source in sources)
    named = {"assertions": r"\bassert\b", "collections": r"\b(Map|Set)\b"}
    reached = {part for source in sources for part in _reached_in(source.text)}
    return frozenset(reached | {part for part, sign in named.items() if re.search(sign, text)})
