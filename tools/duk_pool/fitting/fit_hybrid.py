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
from dataclasses import dataclass

from ..formats.logs import Log
from ..formats.table import MIN_FITTED_BLOCK_BYTES, Machine, Table
from . import demand, growth, replayer, steady
from .effort import Effort

_DROP_CHANCE = 0.1
# A size with this share of the requests is offered a few blocks, even if none is live at the peak.
_BUSY_SHARE = 0.05
_BUSY_BLOCKS = 4
_FIRST_SHARES = (0.9, 1.0, 0.75, 0.5)
_FIRST_CUT_OFFS = (64, 40, 128)

# Pool blocks by size.
Counts = dict[int, int]


@dataclass(frozen=True)
class PoolRules:
    """What pools the search may choose, and how many events it may replay.

    A pool hit takes a sixth of the arena's instructions, and making every call one is worth `ram_for_speed`, as a share
    of the RAM. With `most_share`, the blocks that start-up does not need take at most that share of the peak, and the
    pools stop growing at the fitted region.
    """

    event_budget: int
    largest_pool: int
    ram_for_speed: float
    most_share: float | None = None


# The table is a first guess, which runs of the scripts then prove or reject.
FOR_SCRIPTS = PoolRules(300_000_000, largest_pool=256, ram_for_speed=0.006)


def rules_for_logs(machine: Machine) -> PoolRules:
    """A log shows one load, and a pool's blocks are lost to any load that asks for other sizes.

    The engine's own structs are at most about 16 pointers long. A larger size follows from the length of some input.
    """
    return PoolRules(170_000_000, largest_pool=16 * machine.pointer_size, ram_for_speed=0.02, most_share=0.2)


def _total_bytes(counts: Counts) -> int:
    return sum(size * count for size, count in counts.items())


def _common_counts(logs: Sequence[Log], base: Counter[int], machine: Machine, largest_pool: int) -> Counts:
    """Start-up's blocks, and of the largest growth the share that each size has in every log.

    Pools fitted to the largest log alone would strand memory when the table serves the others.
    """
    growths = [demand.live_blocks(demand.up_to_peak(log), machine) - base for log in logs]
    most = max(map(_total_bytes, growths))
    # A log that hardly outgrows start-up says nothing of the mix.
    growths = [each for each in growths if _total_bytes(each) * 20 > most]
    return {
        size: base[size] + min((each[size] * most // _total_bytes(each) for each in growths), default=0)
        for size in range(MIN_FITTED_BLOCK_BYTES, largest_pool + 1, machine.align)
    }


def _busy_sizes(logs: Sequence[Log], machine: Machine, largest_pool: int) -> list[int]:
    requests: Counter[int] = Counter()
    for log in logs:
        for size, count in log.requests_by_size.items():
            requests[machine.block_size_for(size)] += count
    least = _BUSY_SHARE * sum(requests.values())
    return [size for size, count in requests.items() if size <= largest_pool and count >= least]


def _pools(counts: Counts, machine: Machine) -> growth.Pools:
    """Rows for the counts. An empty row before a pool sends smaller requests to the arena."""
    pools: growth.Pools = []
    for size in sorted(filter(counts.get, counts)):
        below = size - machine.align
        if below >= MIN_FITTED_BLOCK_BYTES and not counts.get(below):
            pools.append((below, 0))
        pools.append((size, counts[size]))
    return pools


class _Search:
    """Keeps the counts whose table costs least: its RAM in a steady region, and a little for slow calls."""

    def __init__(self, logs: Sequence[Log], start_up: Log, machine: Machine, effort: Effort, rules: PoolRules) -> None:
        self._logs = sorted(logs, key=lambda log: -log.summary.peak_bytes)
        self._start_up = start_up
        self._machine = machine
        self._effort = effort
        self._rules = rules
        self._requests = sum(log.summary.allocs + log.summary.reallocs for log in logs)
        self._cost = 0
        self.base = demand.live_blocks(start_up, machine)
        self.counts: Counts = {}
        self.table: Table | None = None

    def _within_share(self, counts: Counts) -> Counts:
        """The counts, with the blocks above start-up's cut evenly to what the rules allow."""
        extra = {size: max(count - self.base[size], 0) for size, count in counts.items()}
        if self._rules.most_share is None or not any(extra.values()):
            return counts
        kept = min(self._rules.most_share * self._logs[0].summary.peak_bytes / _total_bytes(extra), 1)
        return {size: count - extra[size] + int(extra[size] * kept) for size, count in counts.items()}

    def begin(self) -> None:
        """Starts from the arena alone. A replay sets up as much memory as it may cost, so begin with little."""
        self._cost = self._logs[0].summary.peak_bytes
        while self.table is None and self._cost < steady.LARGEST_STEADY_REGION:
            self._cost = min(self._cost * 2 + 4096, steady.LARGEST_STEADY_REGION)
            self.attempt({})

    def attempt(self, counts: Counts) -> None:
        counts = self._within_share(counts)
        pools = _pools(counts, self._machine)
        state_bytes = self._machine.state_bytes(len(pools) + 1)
        self._effort.spend()
        need = replayer.arena_need(
            pools, self._machine, self._logs, self._cost - state_bytes - _total_bytes(counts) - 1
        )
        if need is None:
            return
        table = growth.of_pools_and_arena(pools, need.size, self._machine, self._start_up)
        slowness = self._rules.ram_for_speed * need.requests / self._requests
        beside_region = state_bytes + int(table.region_bytes * slowness)
        size = self._steady_size(table, self._cost - beside_region - 1)
        if size is not None:
            self.counts, self.table, self._cost = counts, table.in_region(size), size + beside_region

    def _steady_size(self, table: Table, most: int) -> int | None:
        """Pools that grow with the region move every block of the arena, so a few larger regions must pass too."""
        if self._rules.most_share is not None:
            return table.region_bytes if table.region_bytes <= most else None

        def passes(size: int) -> bool:
            self._effort.spend()
            return size == table.region_bytes or replayer.fits(table.in_region(size), self._logs)

        limit = min(most, table.region_bytes + 2 * steady.STEP_BYTES)
        return steady.first_steady(functools.cache(passes), table.region_bytes, limit)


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
    logs: Sequence[Log], start_ups: Sequence[Log], machine: Machine, effort: Effort, rules: PoolRules
) -> Table | None:
    """A table whose region is just large enough for the logs; None if no region is."""
    best = _Search(logs, min(start_ups, key=demand.live_bytes_at_end), machine, effort, rules)
    common = _common_counts(logs, best.base, machine, rules.largest_pool)
    # Below this a pool cannot save the bytes of its own state.
    typical = {size: count for size, count in common.items() if size * count >= 4 * machine.row_state_bytes}
    busy = _busy_sizes(logs, machine, rules.largest_pool)
    typical.update((size, common[size] + _BUSY_BLOCKS) for size in busy if size not in typical)
    caps = {size: count * 2 for size, count in typical.items()} if len(logs) == 1 else typical

    best.begin()
    for cut_off, share in itertools.product(_FIRST_CUT_OFFS, _FIRST_SHARES):
        if not effort.is_spent:
            best.attempt({size: int(count * share) for size, count in typical.items() if size <= cut_off})
    chance = random.Random(0)
    while typical and not effort.is_spent:
        best.attempt(_moved(best.counts, typical, caps, chance))
    return best.table
