"""duk-pool replay"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..fitting.fitter import larger_region
from ..fitting.replayer import watch
from ..fitting.stored_tables import read_table
from ..reporters.replay_report import describe_replays
from ..reporters.result import Result
from .common import Context, add_command, add_logs, size

if TYPE_CHECKING:
    from .common import Commands


def _run(context: Context) -> Result:
    table = read_table(context.args.pool_config)
    table = table.in_region(context.args.memory or table.region_bytes)
    logs = context.read_logs(context.args.logs)
    replays = [watch(table, log) for log in logs]
    enough_bytes = larger_region(table, logs) if any(replay.failure for replay in replays) else None
    return describe_replays(table, replays, enough_bytes)


def register(commands: Commands) -> None:
    example = "uart.log --pool-config pool_config.h --memory 48K"
    parser = add_command(commands, "replay", _run, "check that logs fit a table", example)
    add_logs(parser)
    add = parser.add_argument_group("table").add_argument
    add("--pool-config", type=Path, required=True, metavar="FILE", help="JSON, or a generated header")
    add("--memory", type=size, metavar="SIZE", help="the region's size (default: the config's own)")
