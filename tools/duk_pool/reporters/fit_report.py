"""A fitted table and its region."""

from __future__ import annotations

from ..fitting import replayer
from ..fitting.fitter import Fit
from ..formats import pool_config
from ..formats.table import row_name
from .result import Result, columns


def describe_fit(result: Fit, ram_bytes: int, peak: int) -> Result:
    table, smallest = result.table, result.smallest_region_bytes
    counts = replayer.dealt_counts(table)
    data = {"region_bytes": table.region_bytes, "ram_bytes": ram_bytes, "smallest_region_bytes": smallest}
    rows = [(row_name(row.size), row.a, row.b, count) for row, count in zip(table.rows, counts)]
    totals = [
        ("recommended region", table.region_bytes, f"{result.spare_percent:.0f}% to spare"),
        ("region and allocator state", ram_bytes, f"{ram_bytes / peak:.2f} x peak"),
        ("smallest region", smallest, ""),
        ("peak live bytes", peak, ""),
    ]
    text = f"{columns(totals)}\n\n{columns([('size', 'a', 'b', 'count'), *rows])}"
    return Result({**data, "peak_live_bytes": peak, "pool_config": pool_config.from_table(table, counts)}, text)
