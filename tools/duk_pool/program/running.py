"""Runs scripts from flash to show what they print, without sizing anything."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

from ..diagnosis import failures
from ..diagnosis.awaits import awaits_not_resumed
from ..errors import PoolError
from ..harness.engines import Engines, compile_engines
from ..harness.launch import Show
from ..harness.runner import RunOptions
from ..harness.workspace import TargetError, Workspace
from ..scripts.programs import Program
from .discovery import discover_quickly
from .images import folder_to_run
from .project import Project


class Ending(NamedTuple):
    """How a script ended. `was_stopped` means that it still had timers or events at `virtual_seconds`."""

    program: Program
    virtual_seconds: float
    was_stopped: bool


def _run_one(engines: Engines, found: Program, show: Show) -> Ending:
    program = dataclasses.replace(found, is_short=found.run_for_seconds is None)
    run = engines.search.run(program, engines.search.largest, RunOptions(engines.time_limit, show=show))
    failures.check_limits(engines, program, run)
    if not run.finished:
        raise failures.failure_of(engines, program, run, has_shown_output=True)
    was_stopped = bool(run.figures.get("timers_left", True))
    engines.workspace.notes.extend([*failures.caught_errors(engines, program, run), *awaits_not_resumed(program, run)])
    seconds = program.run_for_seconds if was_stopped else None
    return Ending(program, run.figures["end_seconds"] if seconds is None else seconds, was_stopped)


def run_scripts(project: Project, workspace: Workspace, show: Show) -> list[Ending]:
    """Runs each script in the largest region, and raises at the first that fails."""
    programs = discover_quickly(project, workspace)
    engines = compile_engines(folder_to_run(project, programs, workspace), workspace)
    workspace.progress("", 0)
    try:
        return [_run_one(engines, program, show) for program in programs]
    except TargetError as error:
        # After a TargetError, the work would be done again on another target, and would print everything twice.
        raise PoolError(str(error)) from error
