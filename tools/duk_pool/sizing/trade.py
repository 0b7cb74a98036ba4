"""What a tight heap costs in time."""

from __future__ import annotations

from dataclasses import dataclass

from .. import processes
from ..engine.runner import Trial
from .regions import Regions
from .trials import Trials

_GROWTHS = (1.25, 2)


@dataclass(frozen=True)
class Trade:
    """Summed over the scripts. A host counts no instructions."""

    region_bytes: int
    collections: int
    instructions_over_roomy: float | None


def trades(trials: Trials, regions: Regions) -> list[Trade]:
    """For the smallest region, the recommended one, and larger ones."""
    need, align = regions.smallest.table.region_bytes, trials.engine.machine.align
    larger = (min(int(need * growth), trials.engine.largest_region) // align * align for growth in _GROWTHS)
    sizes = sorted({need, regions.recommended.table.region_bytes, *larger})
    roomy = sum(survey.roomy.instructions or 0 for survey in trials.surveys)

    def measure(trial: Trial) -> Trade | None:
        runs = [trials.run(index, trial) for index in range(len(trials.surveys))]
        if not all(run.finished for run in runs):
            return None
        ratio = round(sum(run.instructions or 0 for run in runs) / roomy, 3) if roomy else None
        return Trade(trial.table.region_bytes, sum(run.figures["collections"] for run in runs), ratio)

    return list(filter(None, processes.in_parallel(measure, map(regions.smallest.in_region, sizes))))
