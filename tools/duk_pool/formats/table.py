"""A pool table, the region that it divides, and the machine that it is for."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import NamedTuple

ARENA = 0
MAX_REGION_BYTES = 1 << 30
# The size of a row that never has a block, and only stops the pools from growing. See fitting/growth.py.
LIMIT = MAX_REGION_BYTES
MAX_COMPRESSED_REGION_BYTES = 0xFFFF * 4
# One table then serves 32- and 64-bit builds, whose free blocks hold a pointer.
MIN_FITTED_BLOCK_BYTES = 8

# By pointer size, for a build without tracking or diagnostics.
_ROW_STATE_BYTES = {4: 20, 8: 32}
_GLOBAL_STATE_BYTES = {4: 100, 8: 120}


class Row(NamedTuple):
    size: int
    a: int
    b: int


@dataclass(frozen=True)
class Machine:
    """The last three say which of the switches DUK_ALLOC_POOL_BY_ADDRESS, _CACHE and _BOUNDED_CACHE are on."""

    align: int = 4
    pointer_size: int = 4
    by_address: bool = False
    cache: bool = False
    bounded_cache: bool = False

    @property
    def row_state_bytes(self) -> int:
        return _ROW_STATE_BYTES[self.pointer_size]

    def state_bytes(self, rows: int) -> int:
        return _GLOBAL_STATE_BYTES[self.pointer_size] + rows * self.row_state_bytes

    def aligned(self, size: int) -> int:
        return -(-size // self.align) * self.align

    def block_size_for(self, size: int) -> int:
        return max(self.aligned(size), MIN_FITTED_BLOCK_BYTES)


@dataclass(frozen=True)
class Table:
    rows: tuple[Row, ...]
    region_bytes: int
    machine: Machine

    @property
    def has_arena(self) -> bool:
        return self.rows[-1].size == ARENA

    @property
    def ram_bytes(self) -> int:
        """The region and the caller's state structs."""
        return self.region_bytes + self.machine.state_bytes(len(self.rows))

    def in_region(self, region_bytes: int) -> Table:
        return dataclasses.replace(self, region_bytes=region_bytes)


def row_name(size: int) -> str:
    return {ARENA: "arena", LIMIT: "limit"}.get(size, str(size))


def exact_table(counts: list[tuple[int, int]], machine: Machine) -> Table:
    """A table of just these sizes and counts (for the arena, bytes), which scales evenly to other regions."""
    rows = tuple(Row(size, count * (size or 1), 0) for size, count in counts)
    return Table(rows, sum(row.a for row in rows), machine)


def arena_table(region_bytes: int, machine: Machine) -> Table:
    return Table((Row(ARENA, 1, 0),), region_bytes, machine)
