"""Fits a table of pools alone.

Dynamic programming finds the block sizes that need least RAM when no pool borrows.
Replays then trim the counts for as long as borrowing covers the difference,
and a seeded local search adds, drops and refills rows.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Sequence

from ..formats.logs import Log
from ..formats.table import Machine, exact_table
from ..progress import Progress
from . import demand, replayer
from .effort import Effort
from .growth import Pools

_EVENT_BUDGET = 900_000_000
_MAX_CLASSES = 96
_WIDEST_RUN = 24
# Borrowing changes what a row is worth, so start from tables with many rows and with few.
_ROW_COST_FACTORS = (1, 4, 12)


def _class_limits(logs: Sequence[Log], machine: Machine) -> list[int]:
    """The candidate block sizes. Where there are too many, near ones give way to the largest of them."""
    sizes = sorted({machine.block_size_for(size) for log in logs for size in log.requests_by_size}, reverse=True)
    limits, closeness = sizes, 256
    while len(limits) > _MAX_CLASSES:
        closeness = closeness * 7 // 8
        limits = sizes[:1]
        for size in sizes:
            if size < limits[-1] - limits[-1] // closeness:
                limits.append(size)
    return limits[::-1]


def _cheapest_pools(limits: list[int], peaks: list[list[int]], row_cost: int) -> Pools:
    best: list[tuple[int, Pools]] = [(0, [])]
    for last, size in enumerate(limits):
        cost, first = min(
            (best[first][0] + size * peaks[first][last] + row_cost, first)
            for first in range(max(0, last + 1 - _WIDEST_RUN), last + 1)
        )
        best.append((cost, [*best[first][1], (size, peaks[first][last])]))
    return best[-1][1]


def trimmed(pools: Pools, rows: Iterable[int], passes: Callable[[Pools], bool]) -> Pools:
    """Lowers the count of each of `rows` in turn, as far as `passes` allows."""
    pools = list(pools)
    for row in rows:
        cut, may_grow = 1, True
        while cut:
            size, count = pools[row]
            fewer = [*pools[:row], (size, count - cut), *pools[row + 1 :]]
            if cut <= count and passes(fewer):
                pools = fewer
            else:
                may_grow = False
            cut = cut * 2 if may_grow else cut // 2
    return pools


def _shaken(pools: Pools, limits: list[int], peaks: list[list[int]], chance: random.Random) -> tuple[Pools, list[int]]:
    """The pools with one change that adds room, and the rows that may then give more back."""
    pools = list(pools)
    row = chance.randrange(len(pools))
    size, count = pools[row]
    first = limits.index(pools[row - 1][0]) + 1 if row else 0
    last = limits.index(size)
    move = chance.choice(("lend", "lend", "merge", "split"))
    if move == "merge" and row:
        pools[row - 1 : row + 1] = [(size, count + pools[row - 1][1])]
        return pools, list(range(row - 1, max(row - 4, -1), -1))
    if move == "split" and first < last:
        middle = chance.randrange(first, last)
        pools.insert(row, (limits[middle], peaks[first][middle] or count))
        return pools, list(range(row + 1, max(row - 2, -1), -1))
    pools[row] = (size, count + 1 + int(count * chance.random() ** 2))
    borrowers = list(range(max(row - chance.randint(1, 6), 0), row))
    chance.shuffle(borrowers)
    return pools, [*borrowers, row]


def pools_that_never_borrow(logs: Sequence[Log], machine: Machine) -> Pools:
    """The cheapest pools in which each request of the logs finds a block in its own pool."""
    limits = _class_limits(logs, machine)
    return _cheapest_pools(limits, demand.class_peaks(logs, limits, _WIDEST_RUN), machine.row_state_bytes)


def pools_that_borrow(logs: Sequence[Log], machine: Machine, effort_share: float, progress: Progress) -> Pools:
    """The cheapest pools that the search finds to serve the logs."""
    effort = Effort(logs, int(_EVENT_BUDGET * effort_share), progress)
    limits = _class_limits(logs, machine)
    peaks = demand.class_peaks(logs, limits, _WIDEST_RUN)

    def passes(pools: Pools) -> bool:
        if effort.is_spent:
            return False
        effort.spend()
        return replayer.fits(exact_table(pools, machine), logs)

    def cost(pools: Pools) -> int:
        return sum(size * count + machine.row_state_bytes for size, count in pools if count)

    starts = dict.fromkeys(
        tuple(_cheapest_pools(limits, peaks, machine.row_state_bytes * factor)) for factor in _ROW_COST_FACTORS
    )
    best = min((trimmed(list(pools), reversed(range(len(pools))), passes) for pools in starts), key=cost)
    chance = random.Random(0)
    while not effort.is_spent:
        pools, rows = _shaken([pool for pool in best if pool[1]], limits, peaks, chance)
        pools = trimmed(pools, rows, passes)
        if cost(pools) < cost(best) and passes(pools):
            best = pools
    return [pool for pool in best if pool[1]]
