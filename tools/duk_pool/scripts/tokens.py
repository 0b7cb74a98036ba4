"""Splits ES5 text into tokens. Text that is not ES5 gives some tokens too, and never an error."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

NAME, NUMBER, STRING, REGEXP, PUNCTUATOR = "name", "number", "string", "regexp", "punctuator"
# A parenthesis after one of these does not hold parameters or arguments.
STATEMENT_WORDS = frozenset(("if", "for", "while", "with", "switch", "catch"))

_TOKEN = re.compile(
    r"""(?P<gap>\s+|//[^\n]*|/\*(?:@line\ (?P<line>\d+)|.*?)\*/)
      | (?P<number>\.?\d[\w.]*)
      | (?P<name>[\w$]+)
      | (?P<string>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')
      | (?P<punctuator>\+\+|--|[=!]==?|.)""",
    re.DOTALL | re.VERBOSE,
)
_REGEXP = re.compile(r"/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n\[])+/\w*")
_BEFORE_AN_OPERAND = frozenset(
    ("return", "typeof", "instanceof", "in", "new", "delete", "void", "throw", "case", "do", "else")
)


@dataclass
class Token:
    """One token. `line` follows the line directives. For a bracket, `partner` is the index of its other half."""

    kind: str
    text: str
    start: int
    line: int
    partner: int = -1

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def text_at(tokens: Sequence[Token], index: int) -> str:
    return tokens[index].text if 0 <= index < len(tokens) else ""


def ends_a_value(tokens: Sequence[Token], index: int) -> bool:
    """Whether a slash after this token divides. A closing brace is taken to end a statement."""
    token = tokens[index]
    if token.kind == NAME:
        return token.text not in _BEFORE_AN_OPERAND or text_at(tokens, index - 1) == "."
    if token.text == ")":
        return text_at(tokens, token.partner - 1) not in STATEMENT_WORDS or text_at(tokens, token.partner - 2) == "."
    return token.kind != PUNCTUATOR or token.text in ("]", "++", "--")


@functools.lru_cache(maxsize=256)
def tokens_of(text: str) -> Sequence[Token]:
    tokens: list[Token] = []
    open_brackets = []
    at, line = 0, 1
    while found := _TOKEN.match(text, at):
        kind, piece = found.lastgroup or "", found[0]
        if piece == "/" and not (tokens and ends_a_value(tokens, len(tokens) - 1)):
            regexp = _REGEXP.match(text, at)
            kind, piece = (REGEXP, regexp[0]) if regexp else (kind, piece)
        if kind != "gap":
            tokens.append(Token(kind, piece, at, line))
        if piece in ("(", "[", "{"):
            open_brackets.append(len(tokens) - 1)
        elif piece in (")", "]", "}") and open_brackets:
            tokens[-1].partner = open_brackets.pop()
            tokens[tokens[-1].partner].partner = len(tokens) - 1
        line = int(found["line"]) if found["line"] else line + piece.count("\n")
        at += len(piece)
    return tokens


def variables(tokens: Sequence[Token]) -> Iterator[int]:
    """The index of each name that is neither a property nor a key. Keywords are among them."""
    for index, token in enumerate(tokens):
        if token.kind == NAME:
            before = text_at(tokens, index - 1)
            if before != "." and not (before in ("{", ",") and text_at(tokens, index + 1) == ":"):
                yield index


def tested_names(tokens: Sequence[Token]) -> set[str]:
    """The variables that `typeof` is asked about: the code expects that they may not exist."""
    return {
        text_at(tokens, index + 1)
        for index, token in enumerate(tokens)
        if token.text == "typeof" and text_at(tokens, index + 2) != "."
    }
