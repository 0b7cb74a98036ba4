"""Whether logs fit a table."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any

from ..fitting.replayer import Replay
from ..formats.table import Table, row_name
from .result import Result, columns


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


def describe_replays(table: Table, replays: Sequence[Replay]) -> Result:
    failures = list(filter(None, (failure_text(table, replay) for replay in replays)))
    data = {"fits": not failures, "region_bytes": table.region_bytes, "ram_bytes": table.ram_bytes}
    text = "\n\n".join(
        f"{replay.log.name}: fits in a region of {table.region_bytes} bytes; "
        f"peak live bytes {replay.log.summary.peak_bytes}\n{_pools_text(replay)}"
        for replay in replays
        if replay.failure is None
    )
    return Result({**data, "logs": list(map(_data, replays))}, text, "\n".join(failures) or None)
