"""Finds the table that needs least RAM, by searching on the real engine.

A log from a roomy heap overstates need, because cyclic garbage waits for a collection.
So each round records in the tightest region so far, fits a table to that, and searches again.
"""

from __future__ import annotations

import dataclasses
import functools

from .. import processes
from ..engine.runner import Trial
from ..fitting import fit, search
from ..fitting.search import PASSES_IN_A_ROW, STEP_BYTES
from ..table import Row, Table
from .disturbances import Disturbances
from .trials import Trials

_ROUNDS = 2
_GROWTH_SHARES = (1, 0.5, 0)
_FIRST_GUESS_BYTES = 64 << 10
# Near the limit, passing and failing sizes alternate over about this range.
_RAGGED_BYTES = 8 * STEP_BYTES
# The engine has the last word, so a fit to a log need not be exact.
_FIT_EFFORT = 0.1


def _without_idle_rows(pools: list[Row]) -> list[Row]:
    """An empty row only keeps smaller requests out of the pool right after it; elsewhere it just costs its state."""
    return [row for i, row in enumerate(pools) if any(near.a + near.b for near in pools[i : i + 2])]


def variants(table: Table) -> list[Table]:
    """A log cannot tell garbage from live data, and a pool sized for garbage strands memory after a collection.

    So also try pools that grow less, with the arena taking the difference.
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


def _is_steady(passes: search.Test, size: int) -> bool:
    """As search.is_steady, but begins with the step that neighbouring sizes share, which saves most runs."""
    steps = range(size, size + PASSES_IN_A_ROW * STEP_BYTES, STEP_BYTES)
    return all(map(passes, sorted(steps, key=lambda step: step % (PASSES_IN_A_ROW * STEP_BYTES))))


def _lowest_steady(passes: search.Test, start: int) -> int | None:
    """Looks below `start` until a whole ragged range has had no steady size."""
    lowest, size, stride = None, start, _RAGGED_BYTES
    while size > stride and passes(size - stride):
        size, stride = size - stride, 2 * stride
    if size < start:
        size = min(search.bisect(passes, max(size - stride, 0), size, 4 * STEP_BYTES) + _RAGGED_BYTES // 2, start)
        lowest = search.first_steady(passes, size, start)
    while size > max((min(lowest or start, start)) - _RAGGED_BYTES, 0):
        lowest = size if _is_steady(passes, size) else lowest
        size -= STEP_BYTES
    return lowest


class _Search:
    def __init__(self, trials: Trials, disturbances: Disturbances) -> None:
        self._trials, self._disturbances = trials, disturbances
        self._engine = trials.engine
        self.share_done = 0.0

    def _test(self, candidate: Trial) -> search.Test:
        def passes(size: int) -> bool:
            self._trials.workshop.progress(f"searching: {size} bytes", self.share_done)
            return self._trials.first_failing([self._disturbances.for_size(candidate, size)]) is None

        return functools.cache(passes)

    def first(self, candidate: Trial) -> Trial | None:
        """The candidate in its smallest steady region, searched from its present one."""
        passes, limit = self._test(candidate), self._engine.largest_region
        low, high = 0, min(candidate.table.region_bytes, limit)
        while high < limit and not passes(high - high % STEP_BYTES):
            low, high = high, min(high + high // 2, limit)
        edge = search.bisect(passes, low, high - high % STEP_BYTES, 4 * STEP_BYTES)
        size = search.first_steady(passes, min(edge, limit - limit % STEP_BYTES), limit)
        return None if size is None else candidate.in_region(_lowest_steady(passes, size) or size)

    def _below(self, candidate: Trial, ram_bytes: int) -> Trial | None:
        most = min(ram_bytes - self._engine.ram_bytes(candidate.table.in_region(1)), self._engine.largest_region)
        size = _lowest_steady(self._test(candidate), most - most % STEP_BYTES)
        return None if size is None else candidate.in_region(size)

    def best_of(self, best: Trial | None, rivals: list[Trial]) -> Trial | None:
        """A rival must need less RAM than `best`. Of equals, the earlier wins."""

        def ram_of(trial: Trial) -> int:
            return self._engine.ram_bytes(trial.table)

        found = processes.in_parallel(
            lambda rival: self._below(rival, ram_of(best)) if best else self.first(rival), rivals
        )
        return min(filter(None, [best, *found]), key=ram_of, default=None)


def best_table(trials: Trials, disturbances: Disturbances, goal: fit.Goal) -> Trial | None:
    """In a region that is steady, but not yet proved at every address."""
    engine, searching = trials.engine, _Search(trials, disturbances)
    recorded_on = searching.first(engine.roomy.in_region(_FIRST_GUESS_BYTES))
    best = None if goal.pools_only else recorded_on
    for done in range(_ROUNDS):
        if recorded_on is None:
            break
        searching.share_done = (done + 1) / (_ROUNDS + 2)
        logs = trials.logs(disturbances.for_size(recorded_on, recorded_on.table.region_bytes))
        fitted = fit.smallest_table(logs, engine.machine, dataclasses.replace(goal, effort=_FIT_EFFORT))
        best = searching.best_of(best, [dataclasses.replace(recorded_on, table=table) for table in variants(fitted)])
        # The same recording would give the same tables.
        recorded_on = None if best == recorded_on else best
    return best
