"""Chooses a and b, which decide how a table divides regions other than the one that it was fitted to.

A table here has its fitted counts at t = 1. Below that, it shrinks towards what start-up needs. Above it, memory goes
where any load can use it: to the arena, or in a table without one, also to rows of larger blocks.
"""

from __future__ import annotations

import dataclasses
from collections import Counter
from collections.abc import Sequence

from ..formats.logs import Log
from ..formats.table import ARENA, LIMIT, Machine, Row, Table
from . import demand, replayer

Pools = list[tuple[int, int]]

# Pools follow a rising load until it has grown this many times as much as in the heaviest log.
FURTHEST_T = 2
# A log shows a lighter load if its peak is at most this share of the highest. Nearer peaks differ by chance.
_LIGHTER_SHARE = 0.95
_COMMON_SHARE = 0.9
# Rows above the largest request go up to about this size. Each costs state, so after two they are four times apart.
_LARGEST_ADDED_ROW = 256 << 10
# Each of those rows grows this fast, as a share of all the fitted rows together.
_LARGER_ROW_SHARE = 0.25


def _split(pools: Pools, start_up_counts: Sequence[int]) -> list[Row]:
    return [
        Row(size, size * max(count - base, 0), size * min(count, base))
        for (size, count), base in zip(pools, start_up_counts)
    ]


def of_pools(pools: Pools, machine: Machine, start_ups: Sequence[Log]) -> Table:
    """Pools alone, in which b is what start-up needs, and a is the rest."""
    sizes = [size for size, _ in pools]
    rows = _split(pools, list(map(min, zip(*(demand.pool_peaks([log], sizes) for log in start_ups)))))
    region_bytes = sum(row.a + row.b for row in rows)
    if not any(row.a for row in rows):
        rows = [row._replace(a=row.b) for row in rows]
    return Table(tuple(rows), region_bytes, machine)


def of_pools_and_arena(pools: Pools, arena_bytes: int, machine: Machine, start_up: Log) -> Table:
    """Pools and an arena, in which b is what start-up needs, and a is the rest."""
    base = demand.live_blocks(start_up, machine)
    rows = _split(pools, [base[size] for size, _ in pools])
    base_pools = [(row.size, row.b // row.size) for row in rows]
    start_up_need = replayer.arena_need(base_pools, machine, [start_up], arena_bytes)
    arena_base = start_up_need.size if start_up_need else arena_bytes
    # The arena serves any size, so it never gets less than a tenth of further growth.
    arena_growth = min(max(arena_bytes - arena_base, sum(row.a for row in rows) // 9, 1), arena_bytes)
    rows.append(Row(ARENA, arena_growth, arena_bytes - arena_growth))
    return Table(tuple(rows), sum(row.a + row.b for row in rows), machine)


def limited(table: Table, furthest_t: int = 1) -> Table:
    """The table with pools that stop growing at `furthest_t`, so that the arena gets all further memory.

    Just past that t, the added row would get a block that no region holds. So init goes no further, and gives what is
    left to the last row.
    """
    *pools, arena = table.rows
    if not any(row.a for row in pools):
        return table
    return dataclasses.replace(table, rows=(*pools, Row(LIMIT, LIMIT // furthest_t - 1, 0), arena))


def _is_part_of(lighter: Counter[int], heavier: Counter[int], largest_pool: int) -> bool:
    """Whether the heavier log has nearly all that the lighter has, as it does if only the load differs."""

    def bytes_by_size(blocks: Counter[int]) -> Counter[int]:
        held: Counter[int] = Counter()
        for size, count in blocks.items():
            # Large blocks get longer with the load, so only their sum is compared.
            held[size if size <= largest_pool else ARENA] += size * count
        return held

    own = bytes_by_size(lighter)
    return sum((own & bytes_by_size(heavier)).values()) >= _COMMON_SHARE * sum(own.values())


def following_load(table: Table, logs: Sequence[Log]) -> Table | None:
    """The table with pools that grow as their sizes did from the lighter logs to the heaviest.

    None if the logs show no such growth, or are of different programs.
    """
    *others, heaviest = sorted(logs, key=lambda log: log.summary.peak_bytes)
    peak = heaviest.summary.peak_bytes
    lighter = [log for log in others if log.summary.peak_bytes <= _LIGHTER_SHARE * peak]
    *fewer, most = (demand.live_blocks(demand.up_to_peak(log), table.machine) for log in (*lighter, heaviest))
    steps, largest_pool = zip(fewer, [*fewer[1:], most]), max(row.size for row in table.rows)
    if not lighter or not all(_is_part_of(one, next_one, largest_pool) for one, next_one in steps):
        return None
    growth = sum(row.a for row in table.rows)

    def following(row: Row) -> Row:
        """Only the slowest rise counts, and the rest of the row's blocks are fixed."""
        rises = (
            (most[row.size] - blocks[row.size]) * growth // (peak - log.summary.peak_bytes)
            for log, blocks in zip(lighter, fewer)
        )
        a = min(row.a, row.size * max(min(rises), 0))
        return Row(row.size, a, row.a + row.b - a)

    pools = list(map(following, table.rows[:-1]))
    if not any(row.a for row in pools):
        return None
    return dataclasses.replace(table, rows=(*pools, table.rows[-1]))


def with_early_block(table: Table, request: int) -> Table:
    """Pools alone, in which the pool of this request is the first to get another block as the region grows."""
    own = next(row for row in table.rows if row.size >= request)
    early = own._replace(a=own.a + own.size - 1 - (own.a + own.b) % own.size)
    return dataclasses.replace(table, rows=tuple(early if row == own else row for row in table.rows))


def with_larger_rows(table: Table) -> Table:
    """Pools alone, with rows above the largest that get their first blocks as the region grows."""
    first = 1 << table.rows[-1].size.bit_length()
    sizes = [size for size in (first, 2 * first) if size < LIMIT]
    while sizes and 4 * sizes[-1] <= _LARGEST_ADDED_ROW:
        sizes.append(4 * sizes[-1])
    share = int(_LARGER_ROW_SHARE * sum(row.a for row in table.rows))
    # With an a below its size, a row has no block at t = 1.
    return dataclasses.replace(table, rows=(*table.rows, *(Row(size, min(share, size // 2), 0) for size in sizes)))
