"""Chooses the smallest and the recommended region for a table, by disturbed runs."""

from __future__ import annotations

import dataclasses
import heapq
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..errors import DoesNotFitError
from ..fitting.fitter import Fit, Goal, sizes_in_budget
from ..fitting.steady import STEP_BYTES, upwards
from ..harness.runner import HeapConfig
from .disturbances import Disturbances
from .table_search import SearchRules, plain_arena, with_fixed_pools
from .tester import Tester

_FINE_STEP_BYTES = 64
_FEW_RUNS = 4
_RUNS_IN_MARGIN = 48
_LONG_RUNS_IN_MARGIN = 16

# The heaps that a region must pass.
_Demands = Callable[[HeapConfig], list[HeapConfig]]


@dataclass(frozen=True)
class Regions:
    """The two regions that are reported. Each script passed `disturbed_runs` runs for the recommended one."""

    smallest: HeapConfig
    recommended: HeapConfig
    disturbed_runs: int
    has_room_for_ballast: bool

    @property
    def fit(self) -> Fit:
        return Fit(self.recommended.table, self.smallest.table.region_bytes)


def _upwards(size: int, limit: int) -> Iterator[int]:
    """Rising sizes from `size`, the last of which is `limit` itself."""
    yield from itertools.takewhile(lambda each: each < limit, upwards(size, 16))
    yield limit


def _first_passing(
    tester: Tester, disturbances: Disturbances, candidates: Iterable[HeapConfig], demands: _Demands
) -> HeapConfig | None:
    hardest = 0
    for candidate in candidates:
        tester.progress(f"disturbed runs in {candidate.table.region_bytes} bytes", 0.75)
        runs = demands(candidate)
        failing = tester.first_failing([runs[hardest], *runs[:hardest], *runs[hardest + 1 :]])
        if failing is not None:
            hardest = runs.index(failing)
        elif tester.whole is None or not tester.whole.first_failing(
            [candidate, *disturbances.each_kind_of_lengths(candidate)]
        ):
            return candidate
    return None


def _smallest(tester: Tester, disturbances: Disturbances, finalists: Sequence[HeapConfig], goal: Goal) -> HeapConfig:
    """The heap with least RAM that passes at every address. The search's best may fail there, so all are tried."""
    largest = tester.engine.largest_region
    # Where each size takes many runs, those just below the search's are not worth trying.
    is_cheap = max(disturbances.addresses, disturbances.seeds) <= _FEW_RUNS

    def lane(heap: HeapConfig) -> Iterator[HeapConfig]:
        size = min(heap.table.region_bytes, largest)
        finer = range(size - STEP_BYTES + _FINE_STEP_BYTES, size, _FINE_STEP_BYTES) if is_cheap else ()
        return map(heap.in_region, itertools.chain(finer, _upwards(size, largest)))

    race = heapq.merge(*map(lane, finalists), key=lambda heap: tester.engine.ram_bytes(heap.table))
    found = _first_passing(tester, disturbances, race, disturbances.anywhere)
    if found is None:
        raise DoesNotFitError(
            f"does not fit: no table serves the scripts in the largest region, {largest} bytes. "
            + ("Do without --pools-only" if goal.pools_only else "Make them keep less alive")
        )
    return found


def _largest_varying_block(tester: Tester) -> int:
    """The largest request of the scripts whose inputs keep coming, or 0 if there are none."""
    profiles = (each.lengths.profile for each in tester.references if each.inputs.long_run)
    return max((profile.largest_request.bytes for profile in profiles if profile), default=0)


def _clear_margin(tester: Tester, disturbances: Disturbances, smallest: HeapConfig, goal: Goal) -> tuple[int, int]:
    """The size where the margin ends, and how many runs passed within it.

    The smallest region can be a lucky one below others that fail, so the margin starts at the last of those.
    A rare order of inputs leaves one more gap that is just too short for the largest block. So the margin grows to the
    size of that block, but at most to twice what was asked for.
    """
    need, align, largest = smallest.table.region_bytes, disturbances.align, tester.engine.largest_region
    block = _largest_varying_block(tester) if disturbances.varies_lengths else 0
    count = _FEW_RUNS if tester.is_long else _LONG_RUNS_IN_MARGIN if block else _RUNS_IN_MARGIN
    step = max((goal.with_margin(need, align) - need) // count // align, 1) * align
    start = need
    while True:
        end = min(goal.with_margin(start, align), largest)
        sizes = range(start + step, end, step)
        runs = [disturbances.with_lengths(smallest.in_region(size), size // step, is_long=True) for size in sizes]
        failing = tester.first_failing(runs[::-1])
        if failing is None:
            room = min(block // align * align, 2 * (end - start))
            return min(max(end, start + room), largest), len(runs)
        start = failing.table.region_bytes
        tester.progress(f"disturbed runs fail up to {start} bytes", 0.75)


def _grown(smallest: HeapConfig, sizes: Iterable[int]) -> Iterator[HeapConfig]:
    """Two heaps for each size: one whose pools grow too, which is faster, and one in which only the arena grows."""
    table = smallest.table
    heaps = [smallest]
    if table.has_arena and len(table.rows) > 1:
        heaps.append(dataclasses.replace(smallest, table=with_fixed_pools(table)))
    return (heap.in_region(size) for size in sizes for heap in dict.fromkeys(heaps))


def choose_regions(
    tester: Tester, disturbances: Disturbances, finalists: Sequence[HeapConfig], goal: Goal, rules: SearchRules
) -> Regions:
    """Finds the smallest region and adds the margin. Only with a margin must there be room for the ballast too."""
    smallest = _smallest(tester, disturbances, finalists, goal)
    need, largest = smallest.table.region_bytes, tester.engine.largest_region

    def bare(heap: HeapConfig) -> list[HeapConfig]:
        return disturbances.anywhere(heap) + disturbances.larger(heap)

    def crowded(heap: HeapConfig) -> list[HeapConfig]:
        return disturbances.crowded(heap) + bare(heap)

    if goal.memory is None:
        demands = crowded if goal.margin else bare
        chosen, runs_in_margin = None, 0
        if goal.with_margin(need, disturbances.align) <= largest:
            wanted, runs_in_margin = _clear_margin(tester, disturbances, smallest, goal)
            chosen = _first_passing(tester, disturbances, _grown(smallest, _upwards(wanted, largest)), demands)
        if chosen is None:
            raise DoesNotFitError(
                f"does not fit: the scripts run in {need} bytes, but the margin of {goal.margin:g}% passes the "
                f"largest region, {largest} bytes. Lower --margin"
            )
        return Regions(smallest, chosen, runs_in_margin + len(demands(chosen)), demands is crowded)

    candidates = _grown(smallest, sizes_in_budget(smallest.table, goal, largest))
    if rules.budget_is_one_arena and not goal.pools_only:
        candidates = itertools.chain([plain_arena(tester, rules).in_region(min(goal.memory, largest))], candidates)
    is_update = any(each.program.loaded for each in tester.references) and not goal.pools_only
    chosen = _first_passing(tester, disturbances, itertools.islice(candidates, 1 if is_update else None), bare)
    if chosen is None and is_update:
        raise DoesNotFitError(
            f"does not fit in {goal.memory} bytes: the scripts can run in {need}, but that is luck, and they fail "
            f"in this region. Give them {goal.with_margin(max(need, goal.memory), disturbances.align)}"
        )
    if chosen is None:
        return Regions(smallest, smallest, len(disturbances.anywhere(smallest)), False)
    has_room = tester.first_failing(disturbances.crowded(chosen)) is None
    return Regions(smallest, chosen, len((crowded if has_room else bare)(chosen)), has_room)
