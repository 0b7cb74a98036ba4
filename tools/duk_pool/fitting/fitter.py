"""Chooses a table and a region for logs, and proves them by replay."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import DoesNotFitError
from ..formats.logs import Log
from ..formats.table import MAX_REGION_BYTES, Machine, Table
from ..progress import Progress, no_progress
from . import demand, fit_hybrid, fit_pools, replayer, steady

# A table that fails in this many times the need has no room for some size at any t.
_HOPELESS_FACTOR = 64


@dataclass(frozen=True)
class Goal:
    """With `memory`, the region is that budget, and the margin is only a wish. `effort` scales the search."""

    margin: float = 10
    memory: int | None = None
    pools_only: bool = False
    baseline: Log | None = None
    effort: float = 1

    def with_baseline(self, logs: Sequence[Log]) -> Sequence[Log]:
        return [*logs, self.baseline] if self.baseline else logs

    def with_margin(self, smallest: int, step: int) -> int:
        return smallest + math.ceil(smallest * self.margin / 100 / step) * step


@dataclass(frozen=True)
class Fit:
    table: Table
    smallest_region_bytes: int

    @property
    def spare_percent(self) -> float:
        return 100 * (self.table.region_bytes / self.smallest_region_bytes - 1)


def _test(table: Table, logs: Sequence[Log]) -> steady.Test:
    return functools.cache(lambda size: replayer.fits(table.in_region(size), logs))


def _too_large() -> DoesNotFitError:
    return DoesNotFitError(f"the logs need more than the largest region, {MAX_REGION_BYTES} bytes")


def _steady_from(start: int, passes: steady.Test) -> int:
    size = steady.first_steady(passes, start)
    if size is None:
        raise _too_large()
    return size


def smallest_table(logs: Sequence[Log], machine: Machine, goal: Goal, progress: Progress = no_progress) -> Table:
    """The table that needs least RAM, in its smallest steady region. The baseline fits it too."""
    if max(log.summary.peak_bytes for log in logs) > steady.LARGEST_STEADY_REGION:
        raise _too_large()
    start_ups = [demand.up_to_peak(goal.baseline)] if goal.baseline else list(map(demand.estimated_start_up, logs))
    required = goal.with_baseline(logs)
    if goal.pools_only:
        table = fit_pools.pools_table(required, start_ups, machine, goal.effort, progress)
    else:
        table = fit_hybrid.hybrid_table(logs, start_ups, machine, goal.effort, progress)
    if table is None:
        raise _too_large()
    return table.in_region(_steady_from(table.region_bytes, _test(table, required)))


def sizes_in_budget(smallest: Table, goal: Goal, largest: int) -> range:
    """From the goal's memory down to just above the need."""
    need, budget = smallest.region_bytes, min(goal.memory or 0, largest)
    if budget < need:
        raise DoesNotFitError(
            f"does not fit in {goal.memory} bytes: needs a region of {need} bytes, "
            f"or {goal.with_margin(need, smallest.machine.align)} with the margin of {goal.margin:g}%"
        )
    return range(budget, need, -steady.STEP_BYTES)


def fit(logs: Sequence[Log], machine: Machine, goal: Goal, progress: Progress = no_progress) -> Fit:
    smallest = smallest_table(logs, machine, goal, progress)
    passes = _test(smallest, goal.with_baseline(logs))
    if goal.memory is None:
        size = _steady_from(goal.with_margin(smallest.region_bytes, machine.align), passes)
    else:
        sizes = sizes_in_budget(smallest, goal, steady.LARGEST_STEADY_REGION)
        size = next((size for size in sizes if steady.is_steady(passes, size)), smallest.region_bytes)
    return Fit(smallest.in_region(size), smallest.region_bytes)


def smallest_region(table: Table, logs: Sequence[Log]) -> int | None:
    """The smallest steady region for a given table; None if growing it does not help."""
    passes = _test(table, logs)
    peak = max(log.summary.peak_bytes for log in logs)
    high = max(table.region_bytes, peak)
    while not passes(high):
        high *= 2
        if high > min(_HOPELESS_FACTOR * max(table.region_bytes, peak), steady.LARGEST_STEADY_REGION):
            return None
    size = steady.first_steady(passes, steady.bisect(passes, peak - 1, high, table.machine.align), 2 * high)
    return min(size or high, table.region_bytes) if passes(table.region_bytes) else size
