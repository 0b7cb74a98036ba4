"""Runs the scripts on the target with the header, in exactly its region."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass

from .. import processes
from ..diagnosis import failures
from ..errors import DoesNotFitError
from ..firmware.folder import files_of
from ..harness.compiler import probed_files
from ..harness.runner import Engine, HeapConfig
from ..harness.runs import Run
from ..harness.workspace import TargetError
from .size import Size
from .tester import Tester


@dataclass(frozen=True)
class Proof:
    """One run of each script on the target. If they differ from those of the search, its disturbed runs say less."""

    engine: Engine
    runs: list[Run]
    repeats_search: bool


def _attempt(tester: Tester, files: Mapping[str, bytes], heap: HeapConfig) -> Proof:
    workspace = tester.engines.workspace
    engine = workspace.engine(workspace.settings.target, files)
    engine.compacts = tester.engine.compacts
    workspace.progress(f"proving the header on {engine.target.name}", 0.9)

    def run(index: int) -> Run:
        options = dataclasses.replace(tester.options(index), counts_instructions=False)
        return engine.run(tester.references[index].program, heap, options)

    runs = processes.in_parallel(run, range(len(tester.references)))
    return Proof(engine, runs, all(run.is_same_as(tester.run(index, heap)) for index, run in enumerate(runs)))


def prove(size: Size) -> Proof:
    """Runs the programs on the user's target with the header, and raises unless all of them do their work.

    The engine as it ships has no probes, and cannot see a failure that a script hides. So its runs count only if they
    repeat those of the search. They are skipped where no folder ships and no C stack is measured.
    """
    tester, heap = size.proof_tester, size.regions.recommended
    engines, folder = tester.engines, tester.engines.folder.with_header(size.header)
    target = engines.workspace.settings.target
    if folder.program or target.stack_bytes:
        proof = _attempt(tester, files_of(folder), heap)
        if proof.repeats_search:
            return proof
        if engines.search.target is not target:
            raise TargetError("the final run made other calls of the allocator than the search")
    proof = _attempt(tester, probed_files(folder), heap)
    for index, (reference, run) in enumerate(zip(tester.references, proof.runs)):
        if not run.depends_on_memory:
            raise failures.failure_of(engines, reference.program, run)
        if not tester.is_right(index, run):
            raise DoesNotFitError(
                f"{reference.program.script}: passed in {heap.table.region_bytes} bytes but failed there with the "
                "header, so its use of memory varies between runs. Make its natives repeat, or raise --margin."
            )
    if not proof.repeats_search:
        engines.workspace.notes.append(
            "the scripts' use of memory differs from run to run, and may differ more on the device. Keep a margin."
        )
    return proof
