"""Runs the scripts on the target with the header, in exactly its region."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass

from .. import processes
from ..errors import DoesNotFitError
from ..execution import diagnosis
from ..execution.engines import TargetError
from ..execution.runner import Engine, HeapConfig
from ..execution.runs import Run
from .tester import Tester


@dataclass(frozen=True)
class Proof:
    """One run for each script. If they did not repeat the search's, its disturbed runs say less."""

    engine: Engine
    runs: list[Run]
    repeats_search: bool


def _attempt(tester: Tester, header: str, heap: HeapConfig, is_probed: bool) -> Proof:
    engine = tester.engines.final(header, is_probed)
    tester.engines.progress(f"proving the header on {engine.recipe.target.name}", 0.9)

    def run(index: int) -> Run:
        options = dataclasses.replace(tester.options(index), counts_instructions=False)
        return engine.run(tester.references[index].workload, heap, options)

    runs = processes.in_parallel(run, range(len(tester.references)))
    return Proof(engine, runs, all(run.is_same_as(tester.run(index, heap)) for index, run in enumerate(runs)))


def prove(tester: Tester, header: str, heap: HeapConfig) -> Proof:
    """An engine without probes cannot see a hidden failure, so its run counts only if it repeats a probed one."""
    engines = tester.engines
    if engines.ships_engine or engines.setup.target.stack_bytes:
        proof = _attempt(tester, header, heap, is_probed=False)
        if proof.repeats_search:
            return proof
        if engines.search_target is not engines.setup.target:
            raise TargetError("the final run made other calls of the allocator than the search")
    proof = _attempt(tester, header, heap, is_probed=True)
    for index, (reference, run) in enumerate(zip(tester.references, proof.runs)):
        if not run.depends_on_memory:
            raise diagnosis.failure_of(engines, reference.workload, run)
        if not tester.is_right(index, run):
            raise DoesNotFitError(
                f"{reference.workload.script}: passed in {heap.table.region_bytes} bytes but failed there with the "
                "header, so its use of memory varies between runs. Make its natives repeat, or raise --margin"
            )
    return proof
