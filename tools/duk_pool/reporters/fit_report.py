"""A fitted table and its region."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from ..fitting import replayer
from ..fitting.fitter import Fit
from ..formats import pool_config
from ..formats.logs import Log
from ..formats.table import row_name
from .result import Result, columns
from .unserved_report import fit_warning, unserved_sizes

_WIDTH = 100
_NOT_COVERED = (
    "A log does not cover code that did not run, a longer run, or inputs of other lengths, even shorter ones. "
    "Fit to several logs that differ in those ways."
)


def config_of(result: Fit) -> pool_config.Config:
    config = pool_config.from_table(result.table, replayer.dealt_counts(result.table))
    for pool in config["pools"]:
        pool["borrow"] = not result.never_borrows
    return config


def describe_fit(result: Fit, ram_bytes: int, peak: int) -> Result:
    table, smallest = result.table, result.smallest_region_bytes
    counts = replayer.dealt_counts(table)
    data = {"region_bytes": table.region_bytes, "ram_bytes": ram_bytes, "smallest_region_bytes": smallest}
    rows = [(row_name(row.size), row.a, row.b, count) for row, count in zip(table.rows, counts)]
    totals = [
        ("recommended region", table.region_bytes, f"{100 * table.region_bytes // smallest - 100}% to spare"),
        ("region and allocator state", ram_bytes, f"{ram_bytes / peak:.2f} x peak"),
        ("smallest region", smallest, ""),
        ("peak live bytes", peak, ""),
    ]
    text = f"{columns(totals)}\n\n{columns([('size', 'a', 'b', 'count'), *rows])}"
    return Result({**data, "peak_live_bytes": peak, "pool_config": config_of(result)}, text)


def _coverage(result: Fit) -> str:
    smallest = result.smallest_region_bytes
    if result.never_borrows:
        proof = (
            f"In every region from {smallest} bytes up, each request is served by its own pool. No call can fail, in "
            "any order, while no pool has more blocks live than its count."
        )
    elif result.table.has_arena:
        proof = f"The logs fit in every region from {smallest} bytes up."
    elif result.skipped_bytes:
        proof = (
            f"The logs fit in the regions from {smallest} to {result.table.region_bytes} bytes that were tried. There "
            f"were too many to try all, so they were up to {result.skipped_bytes} bytes apart."
        )
    else:
        proof = f"The logs fit in every region from {smallest} to {result.table.region_bytes} bytes."
    return textwrap.fill(f"{proof} {_NOT_COVERED}", _WIDTH)


def describe_fit_to_logs(result: Fit, logs: Sequence[Log], baseline: Log | None) -> Result:
    """The table, after a warning if the logs show too little, and then what they prove."""
    table = describe_fit(result, result.table.ram_bytes, max(log.summary.peak_bytes for log in logs))
    sizes = unserved_sizes([*logs, *filter(None, [baseline])])
    warnings = [fit_warning(sizes)] if sizes else []
    parts = [*(textwrap.fill(f"Warning: {warning}.", _WIDTH) for warning in warnings), table.text, _coverage(result)]
    return Result({**table.data, "unserved_sizes": sizes, "warnings": warnings}, "\n\n".join(parts))
