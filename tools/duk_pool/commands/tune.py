"""duk-pool tune, and the flags for sizing that build shares with it."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from .. import pipeline
from ..program.project import Project
from ..reporters.result import Result
from ..reporters.size_report import describe_sizing
from ..sizing.size import SizeGoal
from ..sizing.table_search import FOR_HEADER, SearchRules
from .common import Context, add_command, add_keep_going
from .fit import add_fit_flags, deliver, goal_flags, goal_of
from .script_flags import add_text_flags, text_project, work_on

if TYPE_CHECKING:
    from .common import Commands


def add_size_flags(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Adds the flags that say what size is wanted, and returns the group of flags for output."""
    output = add_fit_flags(parser, "the target's")
    output.add_argument(
        "--verbose", action="store_true", help="also show the table, and what tight regions and varied lengths cost"
    )
    add_keep_going(parser.add_argument_group("the log of --baseline"))
    return output


def size_goal(context: Context, project: Project, rules: SearchRules) -> SizeGoal:
    args, goal = context.args, goal_of(context, project.inputs())
    run_for = "" if args.run_for is None else f" --run-for {args.run_for:.10g}"
    command = f"{args.command} --target {project.settings.target.name} {goal_flags(goal)}{run_for}"
    command += " --compact" if project.compacts else ""
    return SizeGoal(goal, rules, command, args.pointer_size, args.verbose)


def _run(context: Context) -> Result:
    project = text_project(context)
    goal = size_goal(context, project, FOR_HEADER)
    sizing = work_on(context, project, lambda workspace: pipeline.tune(project, goal, workspace))
    deliver(context, sizing.regions.fit, sizing.header)
    return describe_sizing(sizing, context.args.verbose, context.notes)


def register(commands: Commands) -> None:
    example = "app.js --preload lib.js --target cortex-m3 --header pool_config.h"
    parser = add_command(commands, "tune", _run, "find and prove the RAM that scripts need", example)
    add_text_flags(parser)
    add_size_flags(parser)
