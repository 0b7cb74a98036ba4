"""Measures the code and constants of a folder, from its object files."""

from __future__ import annotations

import struct

from .compiler import Compiler

_ELF_MARK = b"\x7fELF"
_IS_LOADED = 2
# Not zeroed data, nor ARM's unwind tables, which firmware in C leaves out.
_CODE_OR_DATA = 1


def _stored_bytes(elf: bytes) -> int:
    order, is_wide = "<>"[elf[5] - 1], elf[4] == 2  # noqa: PLR2004 (the class of 64-bit files)
    start, entry_bytes, count = struct.unpack_from(order + ("40xQ10xHH" if is_wide else "32xI10xHH"), elf)
    layout = order + ("4xIQ16xQ" if is_wide else "4xII8xI")
    sections = (struct.unpack_from(layout, elf, start + index * entry_bytes) for index in range(count))
    return sum(size for kind, flags, size in sections if flags & _IS_LOADED and kind == _CODE_OR_DATA)


def measure(compiler: Compiler) -> int | None:
    """Without the C library. A host without ELF files gives none."""
    objects = [path.read_bytes() for path in compiler.shipped_objects()]
    return sum(map(_stored_bytes, objects)) if all(data.startswith(_ELF_MARK) for data in objects) else None
