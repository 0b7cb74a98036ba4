"""What a tight heap costs in time."""

from __future__ import annotations

from dataclasses import dataclass

from .. import processes
from ..harness.runner import HeapConfig
from ..harness.runs import Run
from .tester import Tester

_GROWTHS = (1.25, 2)


@dataclass(frozen=True)
class Cost:
    """What one region costs all scripts together. `slowdown` is a ratio of instructions, so a host has none."""

    region_bytes: int
    collections: int
    slowdown: float | None


def cost_in(tester: Tester, heap: HeapConfig) -> Cost | None:
    """The cost of a heap beside the same table in the largest region, or None if a script does not finish."""

    def runs_of(heap: HeapConfig) -> list[Run]:
        return [tester.run(index, heap) for index in range(len(tester.references))]

    def instructions(runs: list[Run]) -> int:
        return sum(run.instructions or 0 for run in runs) if all(run.finished for run in runs) else 0

    runs = runs_of(heap)
    if not all(run.finished for run in runs):
        return None
    fewest = instructions(runs) and instructions(
        runs_of(HeapConfig(heap.table.in_region(tester.engine.largest_region)))
    )
    ratio = round(instructions(runs) / fewest, 3) if fewest else None
    return Cost(heap.table.region_bytes, sum(run.figures["collections"] for run in runs), ratio)


def costs(tester: Tester, smallest: HeapConfig, recommended: HeapConfig) -> list[Cost]:
    """The costs of those two regions, and of some larger ones."""
    need, align = smallest.table.region_bytes, tester.engine.machine.align
    larger = (min(int(need * growth), tester.engine.largest_region) // align * align for growth in _GROWTHS)
    sizes = sorted({need, recommended.table.region_bytes, *larger})
    return list(filter(None, processes.in_parallel(lambda size: cost_in(tester, recommended.in_region(size)), sizes)))
