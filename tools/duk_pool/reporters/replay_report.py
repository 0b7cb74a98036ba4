"""Whether logs fit a table."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any

from ..fitting.replayer import Replay
from ..formats.table import Table, row_name
from .result import Result, columns
from .unserved_report import unserved_sizes


def _pools_text(replay: Replay) -> str:
    heading = ("size", "count", "used", "most used", "requests", "misses")
    rows = [(row_name(row.size), row.count, row.used, row.peak_used, row.requests, row.misses) for row in replay.rows]
    return columns([heading, *rows])


def _advice(table: Table, replay: Replay, enough_bytes: int | None) -> str:
    if enough_bytes is not None:
        return f"With this table, the log fits in a region of {enough_bytes} bytes. A table fitted to it may need less"
    largest = max(replay.log.requests_by_size)
    if not table.has_arena and all(row.size < largest for row in table.rows):
        return f"More memory cannot help, since no row has blocks of {largest} bytes. Fit a table to this log"
    return "Fit a table to this log"


def failure_text(table: Table, replay: Replay, enough_bytes: int | None = None) -> str | None:
    """`enough_bytes` is a larger region in which the log fits, if one is known."""
    failure = replay.failure
    if failure is None:
        return None
    too_large = not table.has_arena and all(row.size < failure.size for row in replay.rows if row.count)
    cause = "it is larger than any block" if too_large else f"the largest free block has {failure.largest_free_bytes}"
    return (
        f"{replay.log.name}:{failure.line}: out of memory in a region of {table.region_bytes} bytes: "
        f"no room for {failure.size} bytes; {cause}. {_advice(table, replay, enough_bytes)}\n" + _pools_text(replay)
    )


def _data(replay: Replay) -> dict[str, Any]:
    return {
        "name": replay.log.name,
        "fits": replay.failure is None,
        "peak_live_bytes": replay.log.summary.peak_bytes,
        "unserved_sizes": unserved_sizes([replay.log]),
        "failure": dataclasses.asdict(replay.failure) if replay.failure else None,
        "rows": [dataclasses.asdict(row) for row in replay.rows],
    }


def describe_replays(table: Table, replays: Sequence[Replay], enough_bytes: int | None) -> Result:
    """If a log fails, `enough_bytes` is a larger region in which all fit, or None if more memory does not help."""
    failures = list(filter(None, (failure_text(table, replay, enough_bytes) for replay in replays)))
    data = {"fits": not failures, "region_bytes": table.region_bytes, "ram_bytes": table.ram_bytes}
    text = "\n\n".join(
        f"{replay.log.name}: fits in a region of {table.region_bytes} bytes; "
        f"peak live bytes {replay.log.summary.peak_bytes}\n{_pools_text(replay)}"
        for replay in replays
        if replay.failure is None
    )
    return Result({**data, "logs": list(map(_data, replays))}, text, "\n".join(failures) or None)
