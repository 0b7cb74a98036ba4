"""Collects the figures that `tune` and `build` report about a proved size."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ..diagnosis.preset_limits import reach_remedy
from ..harness.runs import Place
from ..program.project import Project
from .costs import Cost, costs
from .disturbances import Disturbances
from .flash_size import Flash
from .notes import functions_not_run
from .proof import Proof
from .reference import Reference
from .regions import Regions
from .size import Size


@dataclass(frozen=True)
class ScriptResult:
    path: Path
    peak_live_bytes: int
    failed_calls_at_smallest: int
    failed_calls: int
    output_is_compared: bool


@dataclass(frozen=True)
class Sizing:
    """A proved size with all its figures. A figure that the target cannot measure is None."""

    project: Project
    regions: Regions
    disturbances: Disturbances
    header: str
    ram_bytes: int
    stack_bytes: int | None
    flash: Flash
    scripts: list[ScriptResult]
    references: list[Reference]
    functions_not_run: list[Place]
    costs: list[Cost]
    searched_on: str
    unmet_budget: str
    with_exact_lengths: Regions | None
    compaction_saving_percent: int

    @property
    def inputs(self) -> list[Path]:
        """Every file that was read for the scripts and the options."""
        named = self.project.inputs([reference.program for reference in self.references])
        return list(dict.fromkeys([*named, *self.project.reader.inputs]))


def _unmet_budget(size: Size) -> str:
    largest, remedy = size.tester.engine.largest_region, reach_remedy(size.tester.engines.macros)
    if (size.goal.memory or 0) <= largest:
        return ""
    warning = f"--memory is above the largest region, {largest} bytes"
    return f"{warning}. For more, {remedy}" if remedy else warning


def measure(size: Size, proof: Proof, flash: Flash) -> Sizing:
    tester, references = size.tester, list(size.proof_tester.references)
    smallest, chosen = size.regions.smallest, size.regions.recommended
    scripts = [
        ScriptResult(
            each.program.script,
            log.summary.peak_bytes,
            tester.run(index, smallest).figures["failed_calls"],
            run.figures["failed_calls"],
            each.output_is_compared,
        )
        for index, (each, log, run) in enumerate(zip(references, tester.logs(smallest), proof.runs))
    ]
    return Sizing(
        size.project,
        size.regions,
        size.disturbances,
        size.header,
        proof.engine.ram_bytes(chosen.table),
        max(run.figures.get("stack_bytes", 0) for run in proof.runs) or None,
        flash,
        scripts,
        references,
        functions_not_run(references),
        costs(tester, smallest, chosen),
        tester.engine.target.name,
        _unmet_budget(size),
        size.with_exact_lengths,
        size.compaction_saving_percent,
    )
