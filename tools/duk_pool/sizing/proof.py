"""Runs the scripts on the target with the header, in exactly its region."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass

from .. import processes
from ..errors import DoesNotFitError
from ..execution import diagnosis, targets
from ..execution.runner import Engine, Trial
from ..execution.runs import Run
from .tester import Trials


class TwinDisagreesError(Exception):
    """The target did not make the calls that its twin made, so the search does not hold."""


@dataclass(frozen=True)
class Proof:
    """One run for each script. If they did not repeat the search's, its disturbed runs say less."""

    engine: Engine
    runs: list[Run]
    repeats_search: bool


def _attempt(trials: Trials, header: str, trial: Trial, is_probed: bool) -> Proof:
    engine = trials.workshop.prover(header, is_probed)
    trials.workshop.progress(f"proving the header on {engine.recipe.target.name}", 0.9)

    def run(index: int) -> Run:
        watch = dataclasses.replace(trials.watch(index), counts_instructions=False)
        return engine.run(trials.surveys[index].workload, trial, watch)

    runs = processes.in_parallel(run, range(len(trials.surveys)))
    return Proof(engine, runs, all(run.is_same_as(trials.run(index, trial)) for index, run in enumerate(runs)))


def prove(trials: Trials, header: str, trial: Trial) -> Proof:
    """An engine without probes cannot see a hidden failure, so its run counts only if it repeats a probed one."""
    workshop = trials.workshop
    if workshop.setup.has_scripts_in_flash or workshop.setup.target.name == targets.CORTEX_M3:
        proof = _attempt(trials, header, trial, is_probed=False)
        if proof.repeats_search:
            return proof
        if workshop.is_twin:
            raise TwinDisagreesError("the final run on the target made other calls than on the twin")
    proof = _attempt(trials, header, trial, is_probed=True)
    for index, (survey, run) in enumerate(zip(trials.surveys, proof.runs)):
        if not run.judges_region:
            raise diagnosis.failure_of(workshop, survey.workload, run)
        if not trials.is_right(index, run):
            raise DoesNotFitError(
                f"{survey.workload.script}: passed in {trial.table.region_bytes} bytes but failed there with the "
                "header, so its use of memory varies between runs. Make its natives repeat, or raise --margin"
            )
    return proof
