"""duk-pool profile"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import PoolError
from ..files import refuse_overwriting, write_files
from ..profiling.profiler import profile_scripts
from ..reporters.profile_report import describe_profiles
from ..reporters.result import INSTALL_EXTRA, Result, can_draw
from .common import Context, add_command, size
from .script_flags import add_flash_flags, flash_project, work_on

if TYPE_CHECKING:
    from .common import Commands


def _run(context: Context) -> Result:
    args, project = context.args, flash_project(context)
    if args.out:
        refuse_overwriting([args.out], project.inputs())
        if not can_draw():
            raise PoolError(f"--out needs {INSTALL_EXTRA}")
    done = work_on(context, project, lambda workspace: profile_scripts(project, workspace))
    region_bytes = min(args.memory or done.largest_region, done.largest_region)
    result = describe_profiles(done, region_bytes)
    if args.out:
        from ..reporters.profile_page import render  # noqa: PLC0415 (needs the extra)

        refuse_overwriting([args.out], project.inputs([profile.program for profile in done.profiles]))
        write_files({args.out: render(done.profiles, region_bytes)})
        result.text += f"\n\nWrote {args.out}"
    return result


def register(commands: Commands) -> None:
    what = "say which lines of a script hold the RAM, and whether it leaks"
    parser = add_command(commands, "profile", _run, what, "main.js --run-for 3600 --memory 32K --out profile.html")
    add_flash_flags(parser)
    add = parser.add_argument_group("result").add_argument
    add(
        "--memory",
        type=size,
        metavar="SIZE",
        help="say when a leak would fill a heap of this size (default: the largest heap)",
    )
    add("--out", type=Path, metavar="FILE.html", help="also write a page with a chart and the source")
