"""What a tight heap costs in time."""

from __future__ import annotations

from dataclasses import dataclass

from .. import processes
from ..execution.runner import HeapConfig
from ..execution.runs import Run
from .tester import Tester

_GROWTHS = (1.25, 2)


@dataclass(frozen=True)
class Cost:
    """Summed over the scripts. `slowdown` is a ratio of instructions, which a host does not count."""

    region_bytes: int
    collections: int
    slowdown: float | None


def cost_in(tester: Tester, heap: HeapConfig) -> Cost | None:
    """None if a script does not finish. The slowdown is over the same table in the largest region."""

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
    """For those two regions, and larger ones."""
    need, align = smallest.table.region_bytes, tester.engine.machine.align
    larger = (min(int(need * growth), tester.engine.largest_region) // align * align for growth in _GROWTHS)
    sizes = sorted({need, recommended.table.region_bytes, *larger})
    return list(filter(None, processes.in_parallel(lambda size: cost_in(tester, recommended.in_region(size)), sizes)))
