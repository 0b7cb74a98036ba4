"""Reads from an ELF file what it puts in flash."""

from __future__ import annotations

import struct
from typing import NamedTuple

_MARK = b"\x7fELF"
_IS_LOADED = 2
# Not zeroed data, nor ARM's unwind tables, which firmware in C leaves out.
_CODE_OR_DATA = 1
_SYMBOL_TABLE = 2


class _Section(NamedTuple):
    kind: int
    flags: int
    start: int
    size: int
    link: int

    @property
    def is_stored(self) -> bool:
        return bool(self.flags & _IS_LOADED) and self.kind == _CODE_OR_DATA


def is_elf(data: bytes) -> bool:
    return data.startswith(_MARK)


class Elf:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._order, self._is_wide = "<>"[data[5] - 1], data[4] == 2  # noqa: PLR2004 (the class of 64-bit files)
        start, entry_bytes, count = struct.unpack_from(self._layout("32xI10xHH", "40xQ10xHH"), data)
        layout = self._layout("4xII4xIII", "4xIQ8xQQI")
        self._sections = [_Section(*struct.unpack_from(layout, data, start + n * entry_bytes)) for n in range(count)]

    def _layout(self, narrow: str, wide: str) -> str:
        return self._order + (wide if self._is_wide else narrow)

    @property
    def stored_bytes(self) -> int:
        return sum(section.size for section in self._sections if section.is_stored)

    def symbols(self) -> list[tuple[str, int]]:
        """The name and size of each function and constant. Bytes that have several names count for the first."""
        found = []
        for table in (section for section in self._sections if section.kind == _SYMBOL_TABLE):
            names = self._sections[table.link].start
            rows = struct.iter_unpack(self._layout("III2xH", "I2xHQQ"), self._data[table.start :][: table.size])
            for name, *fields in rows:
                address, size, section = (*fields[1:], fields[0]) if self._is_wide else fields
                if size and section < len(self._sections) and self._sections[section].is_stored:
                    text = self._data[names + name : self._data.index(b"\0", names + name)]
                    found.append((section, address, address + size, text.decode(errors="replace")))
        symbols = []
        ends: dict[int, int] = {}
        for section, start, end, symbol in sorted(found):
            counted = max(start, ends.get(section, 0))
            ends[section] = max(counted, end)
            symbols.append((symbol, ends[section] - counted))
        return symbols
