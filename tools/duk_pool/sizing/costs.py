"""What a tight heap costs in time."""

from __future__ import annotations

from dataclasses import dataclass

from .. import processes
from ..execution.runner import Trial
from ..execution.runs import Run
from .tester import Trials

_GROWTHS = (1.25, 2)


@dataclass(frozen=True)
class Trade:
    """Summed over the scripts. A host counts no instructions."""

    region_bytes: int
    collections: int
    instructions_over_roomy: float | None


def trade_in(trials: Trials, trial: Trial) -> Trade | None:
    """None if a script does not finish. The roomy run has the same table in the largest region."""

    def runs_of(trial: Trial) -> list[Run]:
        return [trials.run(index, trial) for index in range(len(trials.surveys))]

    def instructions(runs: list[Run]) -> int:
        return sum(run.instructions or 0 for run in runs) if all(run.finished for run in runs) else 0

    runs = runs_of(trial)
    if not all(run.finished for run in runs):
        return None
    roomy = instructions(runs) and instructions(runs_of(Trial(trial.table.in_region(trials.engine.largest_region))))
    ratio = round(instructions(runs) / roomy, 3) if roomy else None
    return Trade(trial.table.region_bytes, sum(run.figures["collections"] for run in runs), ratio)


def trades(trials: Trials, smallest: Trial, recommended: Trial) -> list[Trade]:
    """For those two regions, and larger ones."""
    need, align = smallest.table.region_bytes, trials.engine.machine.align
    larger = (min(int(need * growth), trials.engine.largest_region) // align * align for growth in _GROWTHS)
    sizes = sorted({need, recommended.table.region_bytes, *larger})
    return list(filter(None, processes.in_parallel(lambda size: trade_in(trials, recommended.in_region(size)), sizes)))
