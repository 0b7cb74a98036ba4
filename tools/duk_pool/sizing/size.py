"""Searches for the table and the region that the programs need, and writes them as a header."""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

from ..diagnosis.failures import OutOfMemoryError
from ..errors import DoesNotFitError, PoolError
from ..fitting import replayer
from ..fitting.fitter import Goal
from ..formats import header
from ..formats.option_checks import ProvedEngine
from ..harness.engines import Engines
from ..profiling import summary
from ..profiling.profiler import profiles_of
from ..program.discovery import DiscoveredProgram
from ..program.project import Project
from .compaction import saving_percent
from .disturbances import Disturbances, disturbances_for
from .notes import notes_on
from .reference import Reference, at_length, reference_of
from .regions import Regions, choose_regions
from .table_search import SearchRules, best_tables
from .tester import Tester


@dataclass(frozen=True)
class SizeGoal:
    """What size is wanted. The header records `command`, and the target must have `pointer_size` if that is given.

    `prices_variation` asks for a second search with exact lengths, to show what varying them cost.
    """

    fit: Goal
    rules: SearchRules
    command: str
    pointer_size: int | None = None
    prices_variation: bool = False


@dataclass(frozen=True)
class Size:
    """What the search found. `tester` has the runs of the search, and `proof_tester` runs as long as the proof must."""

    project: Project
    goal: Goal
    regions: Regions
    disturbances: Disturbances
    header: str
    tester: Tester
    proof_tester: Tester
    with_exact_lengths: Regions | None
    compaction_saving_percent: int


def _testers(engines: Engines, references: list[Reference]) -> tuple[Tester, Tester]:
    """The testers for the search and for the proof. Where runs have the same length, one tester serves both."""
    searched = [at_length(engines, each, each.lengths.search) for each in references]
    wholes = [at_length(engines, each, each.lengths.whole) for each in references]
    for_proof = Tester(engines, references)
    whole = for_proof if wholes == references else Tester(engines, wholes)
    return whole if searched == wholes else Tester(engines, searched, whole), for_proof


def _regions(tester: Tester, disturbances: Disturbances, goal: SizeGoal) -> Regions:
    finalists = best_tables(tester, disturbances, goal.fit, goal.rules)
    return choose_regions(tester, disturbances, finalists, goal.fit, goal.rules)


def _search(project: Project, references: list[Reference], engines: Engines, goal: SizeGoal) -> Size:
    tester, proof_tester = _testers(engines, references)
    disturbances = disturbances_for(engines.macros, engines.search.machine.align, references)
    regions, exact = _regions(tester, disturbances, goal), None
    if goal.prices_variation and disturbances.varies_lengths:
        # A figure that is only for comparison must not fail the command.
        with contextlib.suppress(DoesNotFitError):
            exact = _regions(tester, dataclasses.replace(disturbances, varies_lengths=False), goal)
    chosen, inputs = regions.recommended, project.inputs([each.program for each in references])
    engine = ProvedEngine(engines.macros, project.duktape.files["duktape.c"], chosen.collect_percent, project.compacts)
    text = header.render(chosen.table, replayer.dealt_counts(chosen.table), goal.command, inputs, engine)
    saving = saving_percent(tester, disturbances, regions)
    return Size(project, goal.fit, regions, disturbances, text, tester, proof_tester, exact, saving)


def find_size(project: Project, programs: Sequence[DiscoveredProgram], engines: Engines, goal: SizeGoal) -> Size:
    """Runs each program with ample memory, and then searches. If one does not fit, the error says what is large."""
    pointer_size = engines.search.machine.pointer_size
    if goal.pointer_size not in (None, pointer_size):
        raise PoolError(
            f"--pointer-size {goal.pointer_size} does not match --target {project.settings.target.name}, which has "
            f"{pointer_size}-byte pointers. Leave it out, or choose another target."
        )
    references: list[Reference] = []
    try:
        references = [reference_of(engines, each) for each in programs]
        engines.workspace.notes.extend(notes_on(engines, references))
        return _search(project, references, engines, goal)
    except OutOfMemoryError as error:
        message = summary.explained(error, profiles_of(engines, [error.program], error.seed))
    except DoesNotFitError as error:
        message = summary.explained(error, [each.lengths.profile for each in references if each.lengths.profile])
    raise DoesNotFitError(message)
