"""duk-pool replay"""

from __future__ import annotations

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..fitting.replayer import Replay, watch
from ..formats import pool_config
from ..formats.table import Table, row_name
from .common import Context, Result, add_command, add_logs, columns, size

if TYPE_CHECKING:
    from .common import Commands


def _pools_text(replay: Replay) -> str:
    heading = ("size", "count", "used", "most used", "requests", "misses")
    rows = [(row_name(row.size), row.count, row.used, row.peak_used, row.requests, row.misses) for row in replay.rows]
    return columns([heading, *rows])


def failure_text(table: Table, replay: Replay) -> str | None:
    failure = replay.failure
    if failure is None:
        return None
    too_large = not table.has_arena and all(row.size < failure.size for row in replay.rows if row.count)
    cause = "it is larger than any block" if too_large else f"the largest free block has {failure.largest_free_bytes}"
    return (
        f"{replay.log.name}:{failure.line}: out of memory in a region of {table.region_bytes} bytes: "
        f"no room for {failure.size} bytes; {cause}. Give more memory, or fit a table to this log\n"
        + _pools_text(replay)
    )


def _data(replay: Replay) -> dict[str, Any]:
    return {
        "name": replay.log.name,
        "fits": replay.failure is None,
        "peak_live_bytes": replay.log.summary.peak_bytes,
        "failure": dataclasses.asdict(replay.failure) if replay.failure else None,
        "rows": [dataclasses.asdict(row) for row in replay.rows],
    }


def _run(context: Context) -> Result:
    table = pool_config.read_table(context.args.pool_config)
    table = table.in_region(context.args.memory or table.region_bytes)
    replays = [watch(table, log) for log in context.read_logs(context.args.logs)]
    failures = list(filter(None, (failure_text(table, replay) for replay in replays)))
    data = {"fits": not failures, "region_bytes": table.region_bytes, "ram_bytes": table.ram_bytes}
    text = "\n\n".join(
        f"{replay.log.name}: fits in a region of {table.region_bytes} bytes; "
        f"peak live bytes {replay.log.summary.peak_bytes}\n{_pools_text(replay)}"
        for replay in replays
        if replay.failure is None
    )
    return Result({**data, "logs": list(map(_data, replays))}, text, "\n".join(failures) or None)


def register(commands: Commands) -> None:
    example = "uart.log --pool-config pool_config.h --memory 48K"
    parser = add_command(commands, "replay", _run, "check that logs fit a table", example)
    add_logs(parser)
    parser.add_argument("--pool-config", type=Path, required=True, metavar="FILE", help="JSON, or a generated header")
    parser.add_argument("--memory", type=size, metavar="SIZE", help="the region's size (default: the config's own)")
