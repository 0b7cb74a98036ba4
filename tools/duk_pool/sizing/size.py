"""The whole way from scripts to a proved header."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from .. import processes
from ..errors import DoesNotFitError, PoolError
from ..execution.diagnosis import OutOfMemoryError
from ..execution.engines import Engines, Setup, with_engines
from ..execution.flash_size import Flash
from ..execution.preset_limits import reach_remedy
from ..execution.runs import Place
from ..fitting import replayer
from ..fitting.fitter import Goal
from ..formats import header
from ..formats.option_checks import ProvedEngine
from ..profiling import summary
from ..profiling.profiler import profiles_of
from ..progress import Progress
from .costs import Cost, costs
from .disturbances import Disturbances, disturbances_for
from .notes import functions_not_run, notes_on
from .proof import prove
from .reference import Reference, at_length, references_of
from .regions import Regions, choose_regions
from .table_search import best_tables
from .tester import Tester


@dataclass(frozen=True)
class Task:
    """The header records `command`. The target must have the `pointer_size`, if there is one."""

    setup: Setup
    goal: Goal
    command: str
    pointer_size: int | None = None


@dataclass(frozen=True)
class ScriptResult:
    path: Path
    peak_live_bytes: int
    failed_calls_at_smallest: int
    failed_calls: int
    output_is_compared: bool


@dataclass(frozen=True)
class Sizing:
    """`files` are those that the proof compiled. What a target cannot measure is None."""

    setup: Setup
    regions: Regions
    disturbances: Disturbances
    header: str
    files: Mapping[str, bytes]
    ram_bytes: int
    stack_bytes: int | None
    flash: Flash
    scripts: list[ScriptResult]
    references: list[Reference]
    functions_not_run: list[Place]
    costs: list[Cost]
    searched_on: str
    unmet_budget: str

    @property
    def inputs(self) -> list[Path]:
        named = self.setup.inputs([reference.workload for reference in self.references])
        return list(dict.fromkeys([*named, *self.setup.request.reader.inputs]))


def _unmet_budget(engines: Engines, goal: Goal) -> str:
    largest, remedy = engines.search.largest_region, reach_remedy(engines.macros)
    if (goal.memory or 0) <= largest:
        return ""
    return f"--memory is above the largest region, {largest} bytes" + f". For more, {remedy}" * bool(remedy)


def _testers(engines: Engines, references: list[Reference]) -> tuple[Tester, Tester]:
    """For the search and for the proof. Runs of the same length are made once."""
    searched = [at_length(engines, each, each.lengths.search) for each in references]
    wholes = [at_length(engines, each, each.lengths.whole) for each in references]
    for_proof = Tester(engines, references)
    whole = for_proof if wholes == references else Tester(engines, wholes)
    return whole if searched == wholes else Tester(engines, searched, whole), for_proof


def _size_on(engines: Engines, task: Task, references: list[Reference], notes: list[str]) -> Sizing:
    setup, goal = task.setup, task.goal
    workloads, machine = [each.workload for each in references], engines.search.machine
    if task.pointer_size not in (None, machine.pointer_size):
        raise PoolError(
            f"--pointer-size {task.pointer_size} does not match --target {setup.target.name}, which has "
            f"{machine.pointer_size}-byte pointers; leave it out or choose another target"
        )
    notes += notes_on(engines, references)
    tester, proof_tester = _testers(engines, references)
    disturbances = disturbances_for(engines.macros, machine.align, [each.lengths.run for each in references])
    regions = choose_regions(tester, disturbances, best_tables(tester, disturbances, goal), goal)
    smallest, chosen = regions.smallest, regions.recommended
    engine = ProvedEngine(engines.macros, setup.duktape.files["duktape.c"], chosen.collect_percent)
    counts = replayer.dealt_counts(chosen.table)
    text = header.render(chosen.table, counts, task.command, setup.inputs(workloads), engine)

    with processes.workers(1) as executor:
        beside = executor.submit(lambda: (tester.logs(smallest), costs(tester, smallest, chosen)))
        proof = prove(proof_tester, text, chosen)
        logs, time_costs = processes.result_of(beside)
    if not proof.repeats_search:
        notes.append(
            "the scripts' use of memory differs from run to run, so the device's may differ more: keep a margin"
        )
    scripts = [
        ScriptResult(
            each.workload.script,
            log.summary.peak_bytes,
            tester.run(index, smallest).figures["failed_calls"],
            run.figures["failed_calls"],
            each.output_is_compared,
        )
        for index, (each, log, run) in enumerate(zip(references, logs, proof.runs))
    ]
    return Sizing(
        setup,
        regions,
        disturbances,
        text,
        engines.folder_files(text),
        proof.engine.ram_bytes(chosen.table),
        max(run.figures.get("stack_bytes", 0) for run in proof.runs) or None,
        engines.flash(text),
        scripts,
        references,
        functions_not_run(references),
        time_costs,
        engines.search_target.name,
        _unmet_budget(engines, goal),
    )


def size(task: Task, progress: Progress, notes: list[str]) -> Sizing:
    """Adds to `notes` even if it then raises. If the scripts do not fit, the error names their largest lines."""

    def size_on(engines: Engines) -> Sizing:
        references: list[Reference] = []
        try:
            references += references_of(engines)
            return _size_on(engines, task, references, notes)
        except OutOfMemoryError as error:
            profiles, cause = profiles_of(engines, [error.workload], error.seed), str(error)
        except DoesNotFitError as error:
            profiles, cause = [each.lengths.profile for each in references if each.lengths.profile], str(error)
        raise DoesNotFitError(cause + summary.holders(profiles))

    return with_engines(task.setup, progress, notes, size_on)
