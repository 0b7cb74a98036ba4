"""Takes the profiles of scripts, on the engine that sizing searches with."""

from __future__ import annotations

from dataclasses import dataclass

from .. import processes
from ..diagnosis import failures
from ..diagnosis.awaits import awaits_not_resumed
from ..diagnosis.prerun_advice import prerun_notes
from ..errors import DoesNotFitError
from ..harness.engines import Engines, compile_engines
from ..harness.runner import HeapConfig, RunOptions
from ..harness.workspace import Workspace
from ..program.discovery import discover
from ..program.images import folder_to_prove
from ..program.project import Project
from ..scripts.programs import Program
from . import summary
from .lengths import Lengths, lengths_of
from .sites import Profile, read_profile


@dataclass(frozen=True)
class Profiling:
    """The result of `profile`. `failures` describe the scripts that ran out of memory in the largest region."""

    profiles: list[Profile]
    largest_region: int
    failures: list[str]


def profiles_of(engines: Engines, programs: list[Program], seed: int = 0) -> list[Profile]:
    """Profiles each program in the largest region. A run that does not end gives no profile."""
    heap = HeapConfig(engines.search.largest.table, seed=seed)
    options = RunOptions(engines.time_limit * failures.SLOWDOWN, profile=1)
    runs = processes.in_parallel(lambda program: engines.search.run(program, heap, options), programs)
    return list(filter(None, map(read_profile, runs, programs)))


def _failure(engines: Engines, lengths: Lengths) -> str | None:
    """The message for a run that ran out of memory but has a profile to show. Any other failure is raised."""
    failures.check_limits(engines, lengths.whole, lengths.run)
    if lengths.profile and lengths.run.finished:
        return None
    error = failures.failure_of(engines, lengths.whole, lengths.run)
    if lengths.profile and isinstance(error, DoesNotFitError):
        return summary.explained(error, [lengths.profile])
    raise error


def profile_scripts(project: Project, workspace: Workspace) -> Profiling:
    found = discover(project, workspace, avoids_running=True)
    engines, notes = compile_engines(folder_to_prove(project, found, workspace), workspace), workspace.notes
    workspace.progress("running the scripts", 0.5)
    done = processes.in_parallel(lambda each: lengths_of(engines, each.program, engines.time_limit), found)
    messages = list(filter(None, (_failure(engines, each) for each in done)))
    for each in done:
        notes += failures.caught_errors(engines, each.whole, each.run)
        notes += awaits_not_resumed(each.whole, each.run)
        notes += prerun_notes(engines.folder, each.whole, each.run, each.profile.peak.bytes if each.profile else 0)
        if each.shortfall:
            notes.append(f"the profile {each.warning}")
    return Profiling([each.profile for each in done if each.profile], engines.search.largest_region, messages)
