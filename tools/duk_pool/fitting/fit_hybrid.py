"""Fits pools beside the arena.

A pool block of exactly the request's size costs no marks and never fragments, but
serves no other size. So pools get about the blocks that are live at the peak, and
a seeded local search moves the counts. One replay prices each choice exactly.
"""

from __future__ import annotations

import functools
import itertools
import random
from collections import Counter
from collections.abc import Sequence

from ..formats.logs import Log
from ..formats.table import ARENA, MIN_FITTED_BLOCK_BYTES, Machine, Row, Table
from ..progress import Progress
from . import demand, replayer, steady
from .effort import Effort

_EVENT_BUDGET = 300_000_000
_LARGEST_POOL = 256
_DROP_CHANCE = 0.1
# A pool hit takes a sixth of the arena's instructions. Making every call one is worth this share of the RAM.
_RAM_FOR_SPEED = 0.006
# A size with this share of the requests is offered a few blocks, even if none is live at the peak.
_BUSY_SHARE = 0.05
_BUSY_BLOCKS = 4
_FIRST_SHARES = (0.9, 1.0, 0.75, 0.5)
_FIRST_CUT_OFFS = (64, 40, 128)

# Pool blocks by size.
Counts = dict[int, int]


def _live_counts(log: Log, machine: Machine) -> Counter[int]:
    counts: Counter[int] = Counter()
    for size, count in demand.live_at_end(log).items():
        counts[machine.block_size_for(size)] += count
    return counts


def _total_bytes(counts: Counts) -> int:
    return sum(size * count for size, count in counts.items())


def _common_counts(logs: Sequence[Log], base: Counter[int], machine: Machine) -> Counts:
    """Start-up's blocks, and of the largest growth the share that each size has in every log.

    Pools fitted to the largest log alone would strand memory when the table serves the others.
    """
    growths = [_live_counts(demand.up_to_peak(log), machine) - base for log in logs]
    most = max(map(_total_bytes, growths))
    # A log that hardly outgrows start-up says nothing of the mix.
    growths = [growth for growth in growths if _total_bytes(growth) * 20 > most]
    return {
        size: base[size] + min((growth[size] * most // _total_bytes(growth) for growth in growths), default=0)
        for size in range(MIN_FITTED_BLOCK_BYTES, _LARGEST_POOL + 1, machine.align)
    }


def _busy_sizes(logs: Sequence[Log], machine: Machine) -> list[int]:
    requests: Counter[int] = Counter()
    for log in logs:
        for size, count in log.requests_by_size.items():
            requests[machine.block_size_for(size)] += count
    least = _BUSY_SHARE * sum(requests.values())
    return [size for size, count in requests.items() if size <= _LARGEST_POOL and count >= least]


def _pools(counts: Counts, machine: Machine) -> list[tuple[int, int]]:
    """Rows for the counts. An empty row before a pool sends smaller requests to the arena."""
    pools: list[tuple[int, int]] = []
    for size in sorted(filter(counts.get, counts)):
        below = size - machine.align
        if below >= MIN_FITTED_BLOCK_BYTES and not counts.get(below):
            pools.append((below, 0))
        pools.append((size, counts[size]))
    return pools


class _Search:
    """Keeps the counts whose table costs least: its RAM in a steady region, and a little for slow calls."""

    def __init__(self, logs: Sequence[Log], start_up: Log, machine: Machine, effort: Effort) -> None:
        self._logs = sorted(logs, key=lambda log: -log.summary.peak_bytes)
        self._start_up = start_up
        self._machine = machine
        self._effort = effort
        self._requests = sum(log.summary.allocs + log.summary.reallocs for log in logs)
        self._cost = 0
        self.base = _live_counts(start_up, machine)
        self.counts: Counts = {}
        self.table: Table | None = None

    def _with_growth(self, pools: list[tuple[int, int]], arena_bytes: int) -> Table:
        """Splits each share into what start-up needs, b, and the rest, a, so that t = 1 gives the share."""
        base_pools = [(size, min(count, self.base[size])) for size, count in pools]
        start_up_need = replayer.arena_need(base_pools, self._machine, [self._start_up], arena_bytes)
        arena_base = start_up_need.size if start_up_need else arena_bytes
        rows = [Row(size, size * (count - b), size * b) for (size, count), (_, b) in zip(pools, base_pools)]
        # The arena serves any size, so it never gets less than a tenth of further growth.
        arena_growth = min(max(arena_bytes - arena_base, sum(row.a for row in rows) // 9, 1), arena_bytes)
        rows.append(Row(ARENA, arena_growth, arena_bytes - arena_growth))
        return Table(tuple(rows), sum(row.a + row.b for row in rows), self._machine)

    def begin(self) -> None:
        """Starts from the arena alone. A replay sets up as much memory as it may cost, so begin with little."""
        self._cost = self._logs[0].summary.peak_bytes
        while self.table is None and self._cost < steady.LARGEST_STEADY_REGION:
            self._cost = min(self._cost * 2 + 4096, steady.LARGEST_STEADY_REGION)
            self.attempt({})

    def attempt(self, counts: Counts) -> None:
        pools = _pools(counts, self._machine)
        state_bytes = self._machine.state_bytes(len(pools) + 1)
        self._effort.spend()
        need = replayer.arena_need(
            pools, self._machine, self._logs, self._cost - state_bytes - _total_bytes(counts) - 1
        )
        if need is None:
            return
        table = self._with_growth(pools, need.size)
        beside_region = state_bytes + int(table.region_bytes * _RAM_FOR_SPEED * need.requests / self._requests)

        def passes(size: int) -> bool:
            self._effort.spend()
            return size == table.region_bytes or replayer.fits(table.in_region(size), self._logs)

        # In a larger region the pools grow too, which moves every block of the arena.
        limit = min(self._cost - beside_region - 1, table.region_bytes + 2 * steady.STEP_BYTES)
        size = steady.first_steady(functools.cache(passes), table.region_bytes, limit)
        if size is not None:
            self.counts, self.table, self._cost = counts, table.in_region(size), size + beside_region


def _moved(counts: Counts, typical: Counts, caps: Counts, chance: random.Random) -> Counts:
    """The counts with one or two pools resized, dropped or added."""
    moved = dict(counts)
    sizes = list(typical)
    for size in chance.choices(sizes, [(size * typical[size]) ** 0.5 for size in sizes], k=chance.choice((1, 1, 2))):
        if not moved.get(size) or chance.random() < _DROP_CHANCE:
            count = 0 if moved.get(size) else round(typical[size] * chance.uniform(0.5, 1))
        else:
            count = moved[size] + chance.choice((-1, 1)) * (1 + int(typical[size] * 0.3 * chance.random() ** 2))
        moved[size] = max(0, min(count, caps[size]))
    return moved


def hybrid_table(
    logs: Sequence[Log], start_ups: Sequence[Log], machine: Machine, effort_share: float, progress: Progress
) -> Table | None:
    """A table whose region is just large enough for the logs; None if no region is."""
    effort = Effort(logs, int(_EVENT_BUDGET * effort_share), progress)
    best = _Search(logs, min(start_ups, key=demand.live_bytes_at_end), machine, effort)
    common = _common_counts(logs, best.base, machine)
    # Below this a pool cannot save the bytes of its own state.
    typical = {size: count for size, count in common.items() if size * count >= 4 * machine.row_state_bytes}
    typical.update((size, common[size] + _BUSY_BLOCKS) for size in _busy_sizes(logs, machine) if size not in typical)
    caps = {size: count * 2 for size, count in typical.items()} if len(logs) == 1 else typical

    best.begin()
    for cut_off, share in itertools.product(_FIRST_CUT_OFFS, _FIRST_SHARES):
        if not effort.is_spent:
            best.attempt({size: int(count * share) for size, count in typical.items() if size <= cut_off})
    chance = random.Random(0)
    while typical and not effort.is_spent:
        best.attempt(_moved(best.counts, typical, caps, chance))
    return best.table
