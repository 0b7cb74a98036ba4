"""Reads source maps of version 3."""

from __future__ import annotations

import bisect
import string
from typing import NamedTuple

_DIGITS = {digit: value for value, digit in enumerate(string.ascii_uppercase + string.ascii_lowercase + "0123456789+/")}
_CONTINUES = 32
# A shorter segment says that its text has no origin.
_FIELDS_WITH_ORIGIN = 4


class Position(NamedTuple):
    """A place in the original file with the index `source`. Lines count from 1, and columns from 0."""

    source: int
    line: int
    column: int


def _numbers(segment: str) -> list[int]:
    numbers, value, shift = [], 0, 0
    for character in segment:
        if character not in _DIGITS:
            raise ValueError(f"its mappings have the character {character!r}")
        value |= _DIGITS[character] % _CONTINUES << shift
        shift += 5
        if _DIGITS[character] < _CONTINUES:
            numbers.append(-(value >> 1) if value & 1 else value >> 1)
            value = shift = 0
    return numbers


class SourceMap:
    """Maps places in generated text to the original files. Raises ValueError for damaged mappings."""

    def __init__(self, mappings: str, source_count: int) -> None:
        self._rows: list[list[tuple[int, Position]]] = []
        position = Position(0, 1, 0)
        for text in mappings.split(";"):
            row, column = [], 0
            for numbers in filter(None, map(_numbers, text.split(","))):
                column += numbers[0]
                if len(numbers) >= _FIELDS_WITH_ORIGIN:
                    position = Position(*(old + change for old, change in zip(position, numbers[1:])))
                    if not 0 <= position.source < source_count or position.line < 1:
                        raise ValueError("its mappings point outside its sources")
                    row.append((column, position))
            self._rows.append(sorted(row))

    def positions_on(self, line: int) -> list[Position]:
        return [position for _, position in self._rows[line - 1]] if 0 < line <= len(self._rows) else []

    def origin(self, line: int, column: int) -> Position | None:
        """The origin of the nearest mapped place on the line, looking first to the left and then to the right."""
        row = self._rows[line - 1] if 0 < line <= len(self._rows) else []
        return row[max(bisect.bisect(row, (column + 1,)) - 1, 0)][1] if row else None
