"""Writes any bytes as C, so that they stay text to every compiler."""

from __future__ import annotations

from collections.abc import Iterable

# C99 promises literals of 4095 characters.
_LONGEST_LITERAL = 4000
_PIECE = 96
# "?" could begin a trigraph, and "*" end a comment.
_ESCAPED = [chr(byte) if chr(byte).isascii() and chr(byte).isprintable() else f"\\{byte:03o}" for byte in range(256)]
for _character in "\\\"'?*":
    _ESCAPED[ord(_character)] = f"\\{ord(_character):03o}"


def literal(data: bytes) -> str:
    pieces = ["".join(_ESCAPED[byte] for byte in data[at : at + _PIECE]) for at in range(0, len(data), _PIECE)]
    return '"' + '"\n\t\t"'.join(pieces) + '"'


def short_literal(text: str | bytes) -> str:
    data = text if isinstance(text, bytes) else text.encode(errors="surrogatepass")
    return literal(data[:_LONGEST_LITERAL])


def characters(data: bytes) -> str:
    """Initialises a char array, with a zero at the end."""
    if len(data) <= _LONGEST_LITERAL:
        return literal(data)
    return braced((f"'{_ESCAPED[byte]}'" for byte in data + b"\0"), per_line=24)


def comment(text: str) -> str:
    return "/* " + "".join(_ESCAPED[byte] for byte in text.encode(errors="replace")[:_PIECE]) + " */"


def braced(items: Iterable[object], per_line: int = 8) -> str:
    words = [str(item) for item in items]
    lines = [", ".join(words[at : at + per_line]) for at in range(0, len(words), per_line)]
    return "{" + ",\n\t\t".join(lines) + "}"
