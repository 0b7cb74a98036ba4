"""duk-pool fit, and the flags and output that tune and build share with it."""

from __future__ import annotations

import argparse
import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import PoolError
from ..files import refuse_overwriting, write_files
from ..fitting import replayer
from ..fitting.fitter import Fit, Goal, fit
from ..formats import header, pool_config
from ..formats.table import Machine
from ..reporters.fit_report import config_of, describe_fit_to_logs
from ..reporters.result import Result
from .common import Context, add_command, add_logs, number_up_to, size

if TYPE_CHECKING:
    from .common import Commands

_MAX_MARGIN = 1000


def add_fit_flags(parser: argparse.ArgumentParser, default_machine: str) -> argparse._ArgumentGroup:
    """Returns the group of flags for output."""
    add = parser.add_argument_group("size").add_argument
    add("--memory", type=size, metavar="SIZE", help="fill a region of this size, or say what is needed")
    add("--margin", type=number_up_to(_MAX_MARGIN), default=10, metavar="PERCENT", help="room to spare (default: 10)")
    add("--pools-only", action="store_true", help="no arena: more RAM, but nothing can fragment")
    add("--baseline", type=Path, metavar="LOG", help="a log of start-up alone (default: estimated)")
    add("--align", type=int, choices=(4, 8), help=f"the alignment of blocks (default: {default_machine})")
    add("--pointer-size", type=int, choices=(4, 8), help=f"on the target (default: {default_machine})")
    output = parser.add_argument_group("output")
    add = output.add_argument
    add("--header", type=Path, metavar="FILE", help="write the table as a C header")
    add("--out-pool-config", type=Path, default=argparse.SUPPRESS, metavar="FILE", help="write the table as JSON")
    return output


def goal_of(context: Context, inputs: list[Path]) -> Goal:
    args = context.args
    baselines = [args.baseline] if args.baseline else []
    refuse_overwriting(list(filter(None, (args.header, args.out_pool_config))), inputs + baselines)
    return Goal(args.margin, args.memory, args.pools_only, next(iter(context.read_logs(baselines)), None))


def goal_flags(goal: Goal) -> str:
    memory = f" --memory {goal.memory}" if goal.memory else ""
    baseline = f" --baseline {header.quoted(Path(goal.baseline.name))}" if goal.baseline else ""
    pools = " --pools-only" * goal.pools_only + " --no-borrowing" * goal.no_borrowing
    return f"--margin {goal.margin:g}{memory}{pools}{baseline}"


def deliver(context: Context, result: Fit, header_text: str) -> None:
    """Writes the files that the flags ask for, and notes a budget that leaves less than the margin."""
    args = context.args
    config = pool_config.render(config_of(result))
    write_files({path: text for path, text in ((args.header, header_text), (args.out_pool_config, config)) if path})
    if args.memory and result.spare_percent < args.margin:
        context.notes.append(
            f"only {result.spare_percent:.1f}% is to spare, less than the margin of {args.margin:g}%: "
            "another run may fail"
        )


def _run(context: Context) -> Result:
    args = context.args
    if args.no_borrowing and not args.pools_only:
        raise PoolError("--no-borrowing needs --pools-only, since an arena serves what the pools cannot")
    goal = dataclasses.replace(goal_of(context, args.logs), no_borrowing=args.no_borrowing)
    logs = context.read_logs(args.logs)
    machine = Machine(args.align or args.pointer_size or 4, args.pointer_size or 4)
    result = fit(logs, machine, goal, context.progress)
    text = header.render(result.table, replayer.dealt_counts(result.table), f"fit {goal_flags(goal)}", args.logs)
    deliver(context, result, text)
    return describe_fit_to_logs(result, logs, goal.baseline)


def register(commands: Commands) -> None:
    parser = add_command(commands, "fit", _run, "fit a table to logs", "uart.log --memory 64K --header pool_config.h")
    add_logs(parser)
    add_fit_flags(parser, "4; --pointer-size 8 makes both 8")
    parser.add_argument_group("pools without the arena").add_argument(
        "--no-borrowing",
        action="store_true",
        help="with --pools-only: each request is served by its own pool, so the order of calls cannot matter",
    )
