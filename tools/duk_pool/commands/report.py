"""duk-pool report"""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import PoolError
from ..files import refuse_overwriting, write_files
from ..fitting import fitter, replayer
from ..fitting.stored_tables import read_table
from ..formats.table import Machine
from ..reporters.replay_report import failure_text
from ..reporters.result import INSTALL_EXTRA, Result, can_draw
from .common import Context, add_command, add_logs

if TYPE_CHECKING:
    from .common import Commands


def _run(context: Context) -> Result:
    args = context.args
    refuse_overwriting([args.out], [*args.logs, *filter(None, [args.pool_config])])
    if not can_draw():
        raise PoolError(f"report needs {INSTALL_EXTRA}")
    from ..reporters.log_page import render  # noqa: PLC0415 (needs the extra)

    table = read_table(args.pool_config) if args.pool_config else None
    logs = context.read_logs(args.logs)
    if table:
        smallest = fitter.smallest_region(table, logs)
    else:
        fitted = fitter.fit(logs, Machine(), fitter.Goal(), context.progress)
        table, smallest = fitted.table, fitted.smallest_region_bytes
    replays = [replayer.watch(table, log) for log in logs]
    write_files({args.out: render(table, smallest, replays, context.progress)})
    failure = next(filter(None, (failure_text(table, whole, smallest) for whole in replays)), None)
    data = {"fits": not failure, "region_bytes": table.region_bytes, "ram_bytes": table.ram_bytes}
    return Result({**data, "smallest_region_bytes": smallest}, f"wrote {args.out}", failure)


def register(commands: Commands) -> None:
    example = "uart.log --pool-config pool_config.h --out report.html"
    parser = add_command(commands, "report", _run, "show where the RAM goes, as one HTML page", example)
    add_logs(parser)
    add = parser.add_argument_group("table and page").add_argument
    add("--pool-config", type=Path, default=argparse.SUPPRESS, metavar="FILE", help="default: fit a table to the logs")
    add("--out", type=Path, required=True, metavar="FILE.html", help="the page to write")
