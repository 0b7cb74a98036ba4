"""Chooses the smallest and the recommended region for a table, by disturbed runs."""

from __future__ import annotations

import dataclasses
import heapq
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..errors import DoesNotFitError
from ..execution.runner import Trial
from ..fitting import replayer
from ..fitting.fitter import Goal, sizes_in_budget
from ..fitting.steady import STEP_BYTES
from ..formats.table import ARENA, Row
from .disturbances import Disturbances
from .tester import Trials

_FINE_STEP_BYTES = 64
_FEW_RUNS = 4
_RUNS_IN_MARGIN = 48

# The trials that a region must pass.
_Demands = Callable[[Trial], list[Trial]]


@dataclass(frozen=True)
class Regions:
    """`disturbed_runs` is how many runs each script passed for the recommended region."""

    smallest: Trial
    recommended: Trial
    disturbed_runs: int
    has_room_for_ballast: bool


def _upwards(size: int, limit: int) -> Iterator[int]:
    """In steps that grow while sizes keep failing."""
    for tries in itertools.count():
        yield min(size, limit)
        if size >= limit:
            return
        size += STEP_BYTES << max(0, tries // 8 - 1)


def _first_passing(trials: Trials, candidates: Iterable[Trial], demands: _Demands) -> Trial | None:
    hardest = 0
    for candidate in candidates:
        trials.workshop.progress(f"disturbed runs in {candidate.table.region_bytes} bytes", 0.75)
        runs = demands(candidate)
        failing = trials.first_failing([runs[hardest], *runs[:hardest], *runs[hardest + 1 :]])
        if failing is None:
            return candidate
        hardest = runs.index(failing)
    return None


def _smallest(trials: Trials, disturbances: Disturbances, finalists: Sequence[Trial], goal: Goal) -> Trial:
    """The search's best table can be ragged, so the others race it, in the order of their RAM."""
    largest = trials.engine.largest_region
    # Where each size takes many runs, those just below the search's are not worth trying.
    is_cheap = max(disturbances.addresses, disturbances.seeds) <= _FEW_RUNS

    def lane(trial: Trial) -> Iterator[Trial]:
        size = min(trial.table.region_bytes, largest)
        finer = range(size - STEP_BYTES + _FINE_STEP_BYTES, size, _FINE_STEP_BYTES) if is_cheap else ()
        return map(trial.in_region, itertools.chain(finer, _upwards(size, largest)))

    race = heapq.merge(*map(lane, finalists), key=lambda trial: trials.engine.ram_bytes(trial.table))
    found = _first_passing(trials, race, disturbances.anywhere)
    if found is None:
        raise DoesNotFitError(
            f"does not fit: no table serves the scripts in the largest region, {largest} bytes. "
            + ("Do without --pools-only" if goal.pools_only else "Make them keep less alive")
        )
    return found


def _clear_margin(trials: Trials, disturbances: Disturbances, smallest: Trial, goal: Goal) -> tuple[int, int]:
    """The size where the margin ends, and how many runs passed within it.

    The smallest region can be a lucky one below others that fail, so the margin starts at the last of those.
    """
    need, align, largest = smallest.table.region_bytes, disturbances.align, trials.engine.largest_region
    step = max((goal.with_margin(need, align) - need) // _RUNS_IN_MARGIN // align, 1) * align
    start = need
    while True:
        end = min(goal.with_margin(start, align), largest)
        runs = [disturbances.varied(smallest.in_region(size), size // step) for size in range(start + step, end, step)]
        failing = trials.first_failing(runs[::-1])
        if failing is None:
            return end, len(runs)
        start = failing.table.region_bytes
        trials.workshop.progress(f"disturbed runs fail up to {start} bytes", 0.75)


def _grown(smallest: Trial, sizes: Iterable[int]) -> Iterator[Trial]:
    """At each size the table as it scales, which is faster; then with all growth in the arena, which suits all."""
    table = smallest.table
    trials = [smallest]
    if table.has_arena and len(table.rows) > 1:
        pools = [Row(row.size, 0, row.size * count) for row, count in zip(table.rows[:-1], replayer.dealt_counts(table))]
        trials.append(dataclasses.replace(smallest, table=dataclasses.replace(table, rows=(*pools, Row(ARENA, 1, 0)))))
    return (trial.in_region(size) for size in sizes for trial in trials)


def choose_regions(trials: Trials, disturbances: Disturbances, finalists: Sequence[Trial], goal: Goal) -> Regions:
    """With no margin, or a budget that leaves none, the ballast is left out."""
    smallest = _smallest(trials, disturbances, finalists, goal)
    need, largest = smallest.table.region_bytes, trials.engine.largest_region

    def bare(trial: Trial) -> list[Trial]:
        return disturbances.anywhere(trial) + disturbances.larger(trial)

    def crowded(trial: Trial) -> list[Trial]:
        return disturbances.crowded(trial) + bare(trial)

    if goal.memory is None:
        demands = crowded if goal.margin else bare
        chosen, runs_in_margin = None, 0
        if goal.with_margin(need, disturbances.align) <= largest:
            wanted, runs_in_margin = _clear_margin(trials, disturbances, smallest, goal)
            chosen = _first_passing(trials, _grown(smallest, _upwards(wanted, largest)), demands)
        if chosen is None:
            raise DoesNotFitError(
                f"does not fit: the scripts run in {need} bytes, but the margin of {goal.margin:g}% passes the "
                f"largest region, {largest} bytes. Lower --margin"
            )
        return Regions(smallest, chosen, runs_in_margin + len(demands(chosen)), demands is crowded)

    chosen = _first_passing(trials, _grown(smallest, sizes_in_budget(smallest.table, goal, largest)), bare)
    if chosen is None:
        return Regions(smallest, smallest, len(disturbances.anywhere(smallest)), False)
    has_room = trials.first_failing(disturbances.crowded(chosen)) is None
    return Regions(smallest, chosen, len((crowded if has_room else bare)(chosen)), has_room)
