"""Finds the table that needs least RAM, by searching on the real engine.

A log from a large heap overstates need, because cyclic garbage waits for a collection.
So each round records in the tightest region so far, fits a table to that, and searches again.
"""

from __future__ import annotations

import dataclasses
import functools
import math
from dataclasses import dataclass

from .. import processes
from ..fitting import fitter, replayer, steady
from ..fitting.steady import STEP_BYTES
from ..formats.logs import Log
from ..formats.table import ARENA, Machine, Row, Table
from ..harness.runner import HeapConfig
from .costs import cost_in
from .disturbances import Disturbances
from .tester import Tester

_ROUNDS = 2
_GROWTH_SHARES = (1, 0.5, 0)
_FIRST_GUESS_BYTES = 64 << 10
# The engine has the last word, so a fit to a log need not be exact.
_FIT_EFFORT = 0.1
_MAX_SLOWDOWN = 1.15
# How much larger the smallest arena is with DUK_ALLOC_POOL_CACHE.
_CACHE_BYTES = 128


@dataclass(frozen=True)
class SearchRules:
    """Which heaps a search may choose from.

    Tables are searched with the first of `collect_percents`, which are for duk_alloc_pool_collect_early(), and the best
    table is then tried with the others. A pool that holds less than `least_pool_bytes` is left to the arena.
    With `budget_is_one_arena`, the same --memory gives the same heap for any scripts, so an update can be tested in it.
    """

    collect_percents: tuple[int, ...] = (0,)
    least_pool_bytes: int = 0
    budget_is_one_arena: bool = False


# With a header, the firmware creates the heap, so nothing turns on collecting early. In a folder, our runtime does.
FOR_HEADER = SearchRules()
FOR_FOLDER = SearchRules((25, 50, 12, 6), least_pool_bytes=800, budget_is_one_arena=True)


def _fitted(logs: list[Log], machine: Machine, goal: fitter.Goal) -> Table:
    """Fits a table to the logs. Fitting needs the default placement, and its pools suit the other placements too."""
    plain = Machine(machine.align, machine.pointer_size)
    table = fitter.smallest_table(logs, plain, dataclasses.replace(goal, effort=_FIT_EFFORT))
    if machine.cache and table.has_arena:
        *pools, arena = table.rows
        table = Table((*pools, arena._replace(b=arena.b + _CACHE_BYTES)), table.region_bytes + _CACHE_BYTES, plain)
    return dataclasses.replace(table, machine=machine)


def _without_idle_rows(pools: list[Row]) -> list[Row]:
    """Drops the empty rows that do nothing. One is useful only before a pool, to keep smaller requests out of it."""
    return [row for i, row in enumerate(pools) if any(near.a + near.b for near in pools[i : i + 2])]


def _lean(table: Table, least_bytes: int) -> Table:
    """The table without its small pools, whose rows take more RAM than they save of the arena's marks."""
    *pools, arena = table.rows
    counts = replayer.dealt_counts(table)
    rows = [row if row.size * count >= least_bytes else Row(row.size, 0, 0) for row, count in zip(pools, counts)]
    a, b = (sum(getattr(row, share) for row in pools) - sum(getattr(row, share) for row in rows) for share in "ab")
    return dataclasses.replace(table, rows=(*_without_idle_rows(rows), Row(ARENA, arena.a + a, arena.b + b)))


def with_fixed_pools(table: Table) -> Table:
    """The table with the pools that it has in its present region. Only the arena grows in a larger one."""
    pools = [Row(row.size, 0, row.size * count) for row, count in zip(table.rows[:-1], replayer.dealt_counts(table))]
    return dataclasses.replace(table, rows=(*pools, Row(ARENA, 1, 0)))


def variants(table: Table) -> list[Table]:
    """The table, and versions of it whose pools grow less while the arena takes the difference.

    A log cannot tell garbage from live data, and a pool that is sized for garbage strands memory after a collection.
    """
    if not table.has_arena:
        return [table]
    *pools, arena = table.rows
    tables = []
    for share in _GROWTH_SHARES:
        rows = _without_idle_rows([row._replace(a=int(row.a * share)) for row in pools])
        freed = sum(row.a for row in pools) - sum(row.a for row in rows)
        tables.append(dataclasses.replace(table, rows=(*rows, arena._replace(a=arena.a + freed))))
    return list(dict.fromkeys(tables))


class _Search:
    def __init__(self, tester: Tester, disturbances: Disturbances) -> None:
        self._tester, self._disturbances = tester, disturbances
        self._engine = tester.engine
        self.share_done = 0.0
        self.tried: list[HeapConfig] = []

    def _test(self, candidate: HeapConfig) -> steady.Test:
        def passes(size: int) -> bool:
            self._tester.progress(f"searching: {size} bytes", self.share_done)
            return self._tester.first_failing([self._disturbances.for_size(candidate, size)]) is None

        return functools.cache(passes)

    def first(self, candidate: HeapConfig) -> HeapConfig | None:
        """The candidate in its smallest steady region, searched from its present one."""
        passes, limit = self._test(candidate), self._engine.largest_region
        low, high = 0, min(candidate.table.region_bytes, limit)
        while high < limit and not passes(high - high % STEP_BYTES):
            low, high = high, min(high + high // 2, limit)
        edge = steady.bisect(passes, low, high - high % STEP_BYTES, 4 * STEP_BYTES)
        size = steady.first_steady(passes, min(edge, limit - limit % STEP_BYTES), limit)
        return None if size is None else candidate.in_region(steady.lowest_steady(passes, size) or size)

    def _below(self, candidate: HeapConfig, ram_bytes: int) -> HeapConfig | None:
        most = min(ram_bytes - self._engine.ram_bytes(candidate.table.in_region(1)), self._engine.largest_region)
        size = steady.lowest_steady(self._test(candidate), most - most % STEP_BYTES)
        return None if size is None else candidate.in_region(size)

    def logs(self, heap: HeapConfig) -> list[Log]:
        """The scripts' logs in a heap that passed. Logs with varied lengths need more room, but have more sizes."""
        passed = self._disturbances.for_size(heap, heap.table.region_bytes)
        if not self._disturbances.varies_lengths:
            return self._tester.logs(passed)
        roomier = heap.in_region(min(heap.table.region_bytes * 5 // 4, self._engine.largest_region))
        heaps = [roomier, *self._disturbances.each_kind_of_lengths(roomier)]
        return [log for each in heaps for log in self._tester.logs(each)]

    def _ram_of(self, heap: HeapConfig) -> int:
        return self._engine.ram_bytes(heap.table)

    def best_of(self, best: HeapConfig | None, rivals: list[HeapConfig]) -> HeapConfig | None:
        """The heap that needs least RAM, among `best` and its rivals. Of equals, the earlier wins."""

        def place(rival: HeapConfig) -> HeapConfig | None:
            return self._below(rival, self._ram_of(best)) if best else self.first(rival)

        found = processes.in_parallel(place, rivals)
        self.tried += rivals
        return min(filter(None, [best, *found]), key=self._ram_of, default=None)

    def with_best_percent(self, best: HeapConfig, percents: tuple[int, ...]) -> HeapConfig:
        """Tries other shares for collecting early. One is taken if it saves RAM and does not cost much time."""

        def slowdown(heap: HeapConfig) -> float:
            size = fitter.Goal().with_margin(heap.table.region_bytes, self._engine.machine.align)
            cost = cost_in(self._tester, heap.in_region(min(size, self._engine.largest_region)))
            return (cost.slowdown or 1) if cost else math.inf

        allowed = max(_MAX_SLOWDOWN, slowdown(best))
        for percent in percents:
            rival = self._below(dataclasses.replace(best, collect_percent=percent), self._ram_of(best))
            best = rival if rival and slowdown(rival) <= allowed else best
        return best

    def finalists(self, best: HeapConfig) -> list[HeapConfig]:
        """`best`, and then the other tables, each in the first region where it takes more RAM than `best`."""
        others = {each.in_region(0): None for each in reversed(self.tried)}
        others.pop(best.in_region(0), None)
        sizes = (self._ram_of(best) - self._ram_of(other) for other in others)
        return [best, *(other.in_region(size - size % STEP_BYTES + STEP_BYTES) for other, size in zip(others, sizes))]


def plain_arena(tester: Tester, rules: SearchRules) -> HeapConfig:
    """A heap without pools, in the largest region."""
    percent = rules.collect_percents[0] if tester.engine.can_collect_early else 0
    return dataclasses.replace(tester.engine.largest, collect_percent=percent)


def _with_fitted_pools(
    searching: _Search, arena: HeapConfig, goal: fitter.Goal, rules: SearchRules
) -> HeapConfig | None:
    """The best of `arena` and the tables that are fitted to the scripts' logs."""
    best = None if goal.pools_only else arena
    recorded_on: HeapConfig | None = arena
    for done in range(_ROUNDS):
        if recorded_on is None:
            break
        searching.share_done = (done + 1) / (_ROUNDS + 2)
        fitted = _fitted(searching.logs(recorded_on), arena.table.machine, goal)
        tables = variants(fitted)
        if rules.least_pool_bytes and fitted.has_arena:
            tables = list(dict.fromkeys([*variants(_lean(fitted, rules.least_pool_bytes)), tables[0]]))
        best = searching.best_of(best, [dataclasses.replace(recorded_on, table=table) for table in tables])
        # The same recording would give the same tables.
        recorded_on = None if best == recorded_on else best
    return best


def _with_pools_for_built_ins(searching: _Search, tester: Tester, arena: HeapConfig) -> HeapConfig | None:
    """The better of `arena` and a table whose pools hold the built-ins, which no input can change."""
    if "DUK_USE_ROM_OBJECTS" in tester.engines.macros:
        return arena
    table = with_fixed_pools(_fitted([tester.start_up_log()], arena.table.machine, fitter.Goal()))
    return searching.best_of(arena, [dataclasses.replace(arena, table=table)])


def best_tables(tester: Tester, disturbances: Disturbances, goal: fitter.Goal, rules: SearchRules) -> list[HeapConfig]:
    """The tables that were tried, the best first. Its region is steady, but not yet proved at every address."""
    searching = _Search(tester, disturbances)
    peaks = [each.lengths.profile.peak.bytes for each in tester.references if each.lengths.profile]
    first_guess = max(peaks) * 5 // 4 if tester.is_long else _FIRST_GUESS_BYTES
    arena = searching.first(plain_arena(tester, rules).in_region(first_guess))
    if arena is None:
        return []
    # Pools suit only the scripts that they were fitted to, and finding them takes many runs.
    if (tester.is_long or any(each.program.loaded for each in tester.references)) and not goal.pools_only:
        return [arena]
    searching.tried += [] if goal.pools_only else [arena]
    # A pool that was fitted to the sizes or counts of some inputs strands its memory when others come.
    # Compaction moves only the arena's blocks.
    if (disturbances.varies_lengths or tester.engine.compacts) and not goal.pools_only:
        best = _with_pools_for_built_ins(searching, tester, arena)
    else:
        best = _with_fitted_pools(searching, arena, goal, rules)
    if best is None:
        return []
    if arena.collect_percent:
        best = searching.with_best_percent(best, rules.collect_percents[1:])
    return searching.finalists(best)
