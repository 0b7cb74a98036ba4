"""duk-pool tune, and the sizing that build shares with it."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from ..execution.engines import Setup
from ..reporters.result import Result
from ..reporters.size_report import describe_sizing
from ..sizing.size import Sizing, Task, size
from .common import Context, add_command, add_keep_going
from .fit import add_fit_flags, deliver, goal_flags, goal_of
from .script_flags import add_text_flags, text_setup

if TYPE_CHECKING:
    from .common import Commands


def add_size_flags(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Returns the group of flags for output."""
    output = add_fit_flags(parser, "the target's")
    output.add_argument("--verbose", action="store_true", help="also show the table, and what a tight region costs")
    add_keep_going(parser.add_argument_group("the log of --baseline"))
    return output


def size_heap(context: Context, setup: Setup) -> Sizing:
    args, goal = context.args, goal_of(context, setup.inputs())
    run_for = "" if args.run_for is None else f" --run-for {args.run_for:.10g}"
    command = f"{args.command} --target {setup.target.name} {goal_flags(goal)}{run_for}"
    return size(Task(setup, goal, command, args.pointer_size), context.progress, context.notes)


def _run(context: Context) -> Result:
    sizing = size_heap(context, text_setup(context))
    deliver(context, sizing.regions.fit, sizing.header)
    return describe_sizing(sizing, context.args.verbose, context.notes)


def register(commands: Commands) -> None:
    example = "app.js --preload lib.js --target cortex-m3 --header pool_config.h"
    parser = add_command(commands, "tune", _run, "find and prove the RAM that scripts need", example)
    add_text_flags(parser)
    add_size_flags(parser)
