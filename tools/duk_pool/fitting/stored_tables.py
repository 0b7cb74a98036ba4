"""Reads a table back from a pool config or a header."""

from __future__ import annotations

from pathlib import Path

from ..files import read_text
from ..formats import header
from ..formats.pool_config import Config, counts_of, machine_of, parse
from ..formats.table import MAX_REGION_BYTES, Row, Table, exact_table
from . import replayer


def to_table(config: Config) -> Table:
    """Uses a, b and total_bytes if they give the counts. If not, someone edited the counts, and those hold."""
    counts = counts_of(config)
    shares = config["pools"] + [config["arena"]] if "arena" in config else config["pools"]
    rows = tuple(Row(size, share.get("a", 0), share.get("b", 0)) for (size, _), share in zip(counts, shares))
    total = config.get("total_bytes")
    if isinstance(total, int) and 0 < total <= MAX_REGION_BYTES and any(row.a for row in rows):
        table = Table(rows, total, machine_of(config))
        if not replayer.refusal(table) and replayer.dealt_counts(table) == [count for _, count in counts]:
            return table
    return exact_table(counts, machine_of(config))


def read_table(path: Path) -> Table:
    """Reads either of the files that `fit` writes."""
    text = read_text(path)
    return header.parse(text, path) if header.is_header(text) else to_table(parse(text, path))
