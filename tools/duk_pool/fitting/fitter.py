"""Chooses a table and a region for logs, and proves them by replay."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import DoesNotFitError
from ..formats.logs import Log
from ..formats.table import MAX_REGION_BYTES, Machine, Table
from ..progress import Progress, no_progress
from . import demand, fit_hybrid, fit_pools, growth, replayer, steady, unserved
from .effort import Effort
from .fit_hybrid import PoolRules
from .margins import SizeCheck

# A table that fails in this many times the need has no room for some size at any t.
_HOPELESS_FACTOR = 64
# Firmware often rounds the region up, so the sizes up to this share above it must pass too.
_CLEAR_SHARE_ABOVE = 0.1
_TRIES_IN_BUDGET = 32
# Pools alone are changed up to this many times, while a size fails that is more than a little above their need.
_REPAIRS = 2
_NEAR_ENOUGH = 1.005
_TOO_RAGGED = 1.02
_SHORT_EFFORT = 0.1


@dataclass(frozen=True)
class Goal:
    """With `memory`, the region is that budget, and the margin is only a wish. `effort` scales the search."""

    margin: float = 10
    memory: int | None = None
    pools_only: bool = False
    baseline: Log | None = None
    effort: float = 1
    no_borrowing: bool = False

    def with_baseline(self, logs: Sequence[Log]) -> Sequence[Log]:
        return [*logs, self.baseline] if self.baseline else logs

    def with_margin(self, smallest: int, step: int) -> int:
        return smallest + math.ceil(smallest * self.margin / 100 / step) * step


@dataclass(frozen=True)
class Fit:
    """Every size passes from the smallest region to the table's. `skipped_bytes` is as in SizeCheck."""

    table: Table
    smallest_region_bytes: int
    skipped_bytes: int = 0
    never_borrows: bool = False

    @property
    def spare_percent(self) -> float:
        return 100 * (self.table.region_bytes / self.smallest_region_bytes - 1)


def _test(table: Table, logs: Sequence[Log]) -> steady.Test:
    return functools.cache(lambda size: replayer.fits(table.in_region(size), logs))


def _too_large() -> DoesNotFitError:
    return DoesNotFitError(f"the logs need more than the largest region, {MAX_REGION_BYTES} bytes")


def _over_budget(need: int, machine: Machine, goal: Goal) -> DoesNotFitError:
    return DoesNotFitError(
        f"does not fit in {goal.memory} bytes: needs a region of {need} bytes, "
        f"or {goal.with_margin(need, machine.align)} with the margin of {goal.margin:g}%"
    )


def _start_ups(logs: Sequence[Log], goal: Goal) -> list[Log]:
    return [demand.up_to_peak(goal.baseline)] if goal.baseline else list(map(demand.estimated_start_up, logs))


def _searched(logs: Sequence[Log], machine: Machine, goal: Goal, rules: PoolRules, progress: Progress) -> Table:
    """The table that needs least RAM, in a region that is just large enough."""
    if max(log.summary.peak_bytes for log in logs) > steady.LARGEST_STEADY_REGION:
        raise _too_large()
    start_ups, required = _start_ups(logs, goal), goal.with_baseline(logs)
    table: Table | None
    if goal.no_borrowing:
        table = growth.of_pools(fit_pools.pools_that_never_borrow(required, machine), machine, start_ups)
    elif goal.pools_only:
        pools = fit_pools.pools_that_borrow(required, machine, goal.effort, progress)
        table = growth.of_pools(pools, machine, start_ups)
    else:
        effort = Effort(logs, int(rules.event_budget * goal.effort), progress)
        table = fit_hybrid.hybrid_table(logs, start_ups, machine, effort, rules)
    if table is None or table.region_bytes > steady.LARGEST_STEADY_REGION:
        raise _too_large()
    return table


def smallest_table(logs: Sequence[Log], machine: Machine, goal: Goal, progress: Progress = no_progress) -> Table:
    """A table to try the scripts of these logs on, in its smallest steady region. The baseline fits it too.

    Its pools grow and shrink with the region. For a table that must rest on the logs alone, call `fit`.
    """
    table = _searched(logs, machine, goal, fit_hybrid.FOR_SCRIPTS, progress)
    size = steady.first_steady(_test(table, goal.with_baseline(logs)), table.region_bytes)
    if size is None:
        raise _too_large()
    return table.in_region(size)


def sizes_in_budget(smallest: Table, goal: Goal, largest: int) -> range:
    """From the goal's memory down to just above the need."""
    need, budget = smallest.region_bytes, min(goal.memory or 0, largest)
    if budget < need:
        raise _over_budget(need, smallest.machine, goal)
    return range(budget, need, -steady.STEP_BYTES)


def _with_margin(check: SizeCheck, goal: Goal) -> Fit:
    """Counts the margin from the largest size that fails, and keeps clear of failures above the region too."""
    align, smallest = check.table.machine.align, check.table.region_bytes
    while (region := goal.with_margin(smallest, align)) <= steady.LARGEST_STEADY_REGION:
        above = max(int(region * _CLEAR_SHARE_ABOVE), steady.PASSES_IN_A_ROW * steady.STEP_BYTES)
        end = min(region + above, MAX_REGION_BYTES)
        clear = check.clear_from(region, end) or end + 1
        if clear == region:
            clear = check.clear_from(smallest, region) or region + 1
        if clear == smallest:
            return Fit(check.table.in_region(region), smallest, check.skipped_bytes)
        smallest = check.table.machine.aligned(clear)
    raise _too_large()


def _in_budget(check: SizeCheck, goal: Goal) -> Fit:
    """Takes the largest region that passes, and counts its margin from the largest size below it that fails."""
    table = check.table
    need = table.region_bytes
    if (goal.memory or 0) >= need:
        for region in (*sizes_in_budget(table, goal, steady.LARGEST_STEADY_REGION)[:_TRIES_IN_BUDGET], need):
            if clear := check.clear_from(need, region):
                return Fit(table.in_region(region), min(table.machine.aligned(clear), region), check.skipped_bytes)
    raise _over_budget(_with_margin(check, goal).smallest_region_bytes, table.machine, goal)


def _proved(table: Table, logs: Sequence[Log], goal: Goal, progress: Progress) -> Fit:
    check = SizeCheck(table, goal.with_baseline(logs), progress)
    return _with_margin(check, goal) if goal.memory is None else _in_budget(check, goal)


def _with_arena(table: Table, logs: Sequence[Log], goal: Goal, progress: Progress) -> Fit:
    """Pools that stop growing pass in every larger region. They follow a rising load only if that still holds."""
    rising = growth.following_load(table, logs)
    fixed = _proved(growth.limited(rising or table), logs, goal, progress)
    if rising is None:
        return fixed
    check = SizeCheck(growth.limited(rising, growth.FURTHEST_T), goal.with_baseline(logs), progress)
    sizes = fixed.smallest_region_bytes, min(growth.FURTHEST_T * fixed.smallest_region_bytes, MAX_REGION_BYTES)
    if check.can_try_all(*sizes) and check.clear_from(*sizes) == sizes[0]:
        return dataclasses.replace(fixed, table=check.table.in_region(fixed.table.region_bytes))
    return fixed


def _repaired(table: Table, logs: Sequence[Log], goal: Goal, progress: Progress) -> Fit:
    """Pools that borrow can fail in a few sizes far above the need. A row that grows sooner usually mends that."""
    table = growth.with_larger_rows(table)
    results = [_proved(table, logs, goal, progress)]
    while len(results) <= _REPAIRS and results[-1].smallest_region_bytes > _NEAR_ENOUGH * table.region_bytes:
        below = table.in_region(results[-1].smallest_region_bytes - table.machine.align)
        failure = next(filter(None, (replayer.watch(below, log).failure for log in logs)), None)
        if failure is None or (repaired := growth.with_early_block(table, failure.size)) == table:
            break
        table = repaired
        results.append(_proved(table, logs, goal, progress))
    return min(results, key=lambda result: result.smallest_region_bytes)


def _without_arena(table: Table, logs: Sequence[Log], goal: Goal, progress: Progress) -> Fit:
    """A long search can end at counts that pass by luck, with many failures above. A short one then does better."""
    results = [_repaired(table, logs, goal, progress)]
    if results[0].smallest_region_bytes > _TOO_RAGGED * table.region_bytes:
        required = goal.with_baseline(logs)
        pools = fit_pools.pools_that_borrow(required, table.machine, _SHORT_EFFORT * goal.effort, progress)
        plainer = growth.of_pools(pools, table.machine, _start_ups(logs, goal))
        if plainer.region_bytes < results[0].smallest_region_bytes:
            results.append(_repaired(plainer, logs, goal, progress))
    best = min(results, key=lambda result: result.table.in_region(result.smallest_region_bytes).ram_bytes)
    return dataclasses.replace(best, never_borrows=goal.no_borrowing)


def fit(logs: Sequence[Log], machine: Machine, goal: Goal, progress: Progress = no_progress) -> Fit:
    """A table for the logs, in a region whose whole margin passes. Requests that were never served get room too."""
    logs = list(map(unserved.with_room, logs))
    goal = dataclasses.replace(goal, baseline=unserved.with_room(goal.baseline) if goal.baseline else None)
    table = _searched(logs, machine, goal, fit_hybrid.rules_for_logs(machine), progress)
    return (_with_arena if table.has_arena else _without_arena)(table, logs, goal, progress)


def larger_region(table: Table, logs: Sequence[Log]) -> int | None:
    """A steady region for a table that fails in its own, and not much larger than it must be. None if there is none."""
    passes = _test(table, logs)
    low = max(table.region_bytes, *(log.summary.peak_bytes - 1 for log in logs))
    limit = min(_HOPELESS_FACTOR * low, steady.LARGEST_STEADY_REGION)
    high = low + 1
    while not passes(high):
        if high >= limit:
            return None
        high = min(2 * high, limit)
    return steady.first_steady(passes, steady.bisect(passes, low, high, table.machine.align), 2 * high) or high


def smallest_region(table: Table, logs: Sequence[Log]) -> int | None:
    """The least size from which a given table passes up to its own region. If it fails there, `larger_region`."""
    if not replayer.fits(table, logs):
        return larger_region(table, logs)
    peak = max(log.summary.peak_bytes for log in logs)
    clear = SizeCheck(table, logs).clear_from(peak, table.region_bytes) or table.region_bytes
    return min(table.machine.aligned(clear), table.region_bytes)
