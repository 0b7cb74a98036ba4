"""The whole way from scripts to a proved header."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from .. import processes
from ..errors import DoesNotFitError
from ..execution import flash_size
from ..execution.diagnosis import CrashError, profile_of
from ..execution.engines import Setup, Workshop, in_workshop, twin_of
from ..execution.runner import Trial
from ..execution.runs import Place
from ..execution.targets import Target
from ..fitting.fitter import Goal
from ..formats.table import Machine
from ..profiling import summary
from ..profiling.sites import Profile
from ..progress import Progress
from ..toolchain import CompileError
from . import notes
from .costs import Trade, trades
from .disturbances import Disturbances, disturbances_for
from .proof import TwinDisagreesError, prove
from .reference import Request, Survey, survey
from .regions import Regions, choose_regions
from .table_search import best_tables
from .tester import Trials


@dataclass(frozen=True)
class Order:
    """`render_header` gets the recommended trial and the engine's macros. `check_machine` may refuse early."""

    setup: Setup
    request: Request
    goal: Goal
    render_header: Callable[[Trial, Mapping[str, str], list[Survey]], str]
    check_machine: Callable[[Machine], None]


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

    regions: Regions
    disturbances: Disturbances
    header: str
    files: Mapping[str, bytes]
    ram_bytes: int
    stack_bytes: int | None
    flash_bytes: int | None
    scripts: list[ScriptResult]
    surveys: list[Survey]
    functions_not_run: list[Place]
    trades: list[Trade]
    searched_on: str
    profiles: list[Profile]


def _profiles(workshop: Workshop, surveys: list[Survey]) -> list[Profile]:
    return list(filter(None, processes.in_parallel(lambda each: profile_of(workshop, each.workload), surveys)))


def _size_on(workshop: Workshop, order: Order, notes: list[str]) -> Sizing:
    surveys = survey(workshop, order.request)
    trials = Trials(workshop, surveys)
    order.check_machine(trials.engine.machine)
    notes += notes.notes_on(workshop, surveys)
    draws_random = any(each.roomy.figures["drew_random"] for each in surveys)
    disturbances = disturbances_for(workshop.macros, trials.engine.machine.align, draws_random)
    try:
        regions = choose_regions(trials, disturbances, best_tables(trials, disturbances, order.goal), order.goal)
    except DoesNotFitError as error:
        raise DoesNotFitError(f"{error}{summary.holders(_profiles(workshop, surveys))}") from error
    header = order.render_header(regions.recommended, workshop.macros, surveys)

    with processes.workers(1) as executor:
        beside = executor.submit(
            lambda: (trials.logs(regions.smallest), trades(trials, regions.smallest, regions.recommended))
        )
        profiling = executor.submit(_profiles, workshop, surveys)
        proof = prove(trials, header, regions.recommended)
        logs, costs = processes.result_of(beside)
        profiles = processes.result_of(profiling)
    if len(profiles) < len(surveys):
        notes.append("a run that looks for leaks did not end, so there may be some; 'profile' says why")
    if not proof.repeats_search:
        notes.append(
            "the scripts' use of memory differs from run to run, so the device's may differ more: keep a margin"
        )
    scripts = [
        ScriptResult(
            each.workload.script,
            log.summary.peak_bytes,
            trials.run(index, regions.smallest).figures["failed_calls"],
            run.figures["failed_calls"],
            each.output_is_compared,
        )
        for index, (each, log, run) in enumerate(zip(surveys, logs, proof.runs))
    ]
    return Sizing(
        regions,
        disturbances,
        header,
        workshop.shipped_files(header),
        proof.engine.ram_bytes(regions.recommended.table),
        max(run.figures.get("stack_bytes", 0) for run in proof.runs) or None,
        flash_size.measure(workshop.shipped_compiler(header)) if order.setup.has_scripts_in_flash else None,
        scripts,
        surveys,
        notes.functions_not_run(surveys),
        costs,
        workshop.bench.name,
        profiles,
    )


def size(order: Order, progress: Progress, notes: list[str]) -> Sizing:
    """Searches on the target's twin if that works, else on the target. Adds to `notes` even if it then raises."""
    target = order.setup.target

    def size_on(bench: Target) -> Sizing:
        return in_workshop(order.setup, bench, progress, lambda workshop: _size_on(workshop, order, notes))

    twin, earlier_notes = twin_of(target), len(notes)
    if twin is None:
        return size_on(target)
    try:
        return size_on(twin)
    except (TwinDisagreesError, CrashError, CompileError) as error:
        reason = str(error) if isinstance(error, TwinDisagreesError) else "the engine does not build or run there"
        del notes[earlier_notes:]
    sizing = size_on(target)
    notes.append(f"searched on {target.name} itself, not on its fast twin {twin.name}: {reason}")
    return sizing
