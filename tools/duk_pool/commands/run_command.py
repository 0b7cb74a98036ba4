"""duk-pool run"""

from __future__ import annotations

import dataclasses
import sys
from typing import TYPE_CHECKING

from ..harness import targets
from ..program.project import Project
from ..program.running import Ending, run_scripts
from ..reporters.result import Result
from .common import Context, add_command
from .script_flags import add_flash_flags, flash_project, work_on

if TYPE_CHECKING:
    from .common import Commands

_DEFAULT_LENGTH = "until they have run for 60 seconds and made 1,000 callbacks"


def _write(text: bytes) -> None:
    sys.stdout.buffer.write(text)
    sys.stdout.buffer.flush()


def _on_its_target(project: Project) -> Project:
    """Keeps a faster target from standing in for the one that the user named."""
    target = dataclasses.replace(project.settings.target, fast_target=lambda: None)
    return dataclasses.replace(project, settings=dataclasses.replace(project.settings, target=target))


def _stop_note(ending: Ending) -> str:
    return (
        f"{ending.program.script} was stopped after {ending.virtual_seconds:.10g} virtual seconds. By default, "
        f"timers and events continue {_DEFAULT_LENGTH}. To choose the length, pass --run-for SECONDS."
    )


def _run(context: Context) -> Result:
    args, printed = context.args, bytearray()
    project = _on_its_target(flash_project(context)) if args.target else flash_project(context)
    show = printed.extend if args.json else _write
    endings = work_on(context, project, lambda workspace: run_scripts(project, workspace, show))
    if args.run_for is None:
        context.notes += [_stop_note(ending) for ending in endings if ending.was_stopped]
    scripts = [
        {"script": str(program.script), "virtual_seconds": seconds, "was_stopped": was_stopped}
        for program, seconds, was_stopped in endings
    ]
    return Result({"output": printed.decode(errors="replace"), "scripts": scripts}, "")


def register(commands: Commands) -> None:
    summary = "run scripts on a virtual board, and show what they print"
    parser = add_command(commands, "run", _run, summary, "main.ts --stand-in board.js --run-for 10")
    default_target = f"{targets.WASM32} if it is installed, else {targets.CORTEX_M3}"
    add_flash_flags(parser, default_target, _DEFAULT_LENGTH)
