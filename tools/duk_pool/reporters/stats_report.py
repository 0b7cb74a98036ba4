"""What logs ask for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..fitting import demand, replayer
from ..formats.logs import Log
from ..formats.table import Machine
from .result import Result, columns
from .unserved_report import unserved_sizes

_COMMON_SIZES = 8
_LABELS = {
    "events": "events",
    "allocs": "  allocations",
    "reallocs": "  reallocations",
    "frees": "  frees",
    "failed_calls": "failed calls",
    "skipped_lines": "skipped lines",
    "peak_live_bytes": "peak live bytes",
    "peak_line": "  at line",
    "peak_live_blocks": "most live blocks",
    "start_up_bytes": "start-up bytes, estimated",
    "live_bytes_at_end": "live bytes at the end",
    "largest_request": "largest request",
    "arena_bytes": "smallest arena, at alignment 4",
}


def _figures(log: Log) -> dict[str, Any]:
    summary = log.summary
    # The ceiling is far above any arena's need, yet cheap to set up.
    arena = replayer.arena_need([], Machine(), [log], ceiling=16 * summary.peak_bytes + 4096)
    return {
        "name": log.name,
        "events": log.event_count,
        "allocs": summary.allocs,
        "reallocs": summary.reallocs,
        "frees": log.event_count - summary.allocs - summary.reallocs,
        "failed_calls": summary.failed_calls,
        "unserved_sizes": unserved_sizes([log]),
        "skipped_lines": summary.skipped_lines,
        "peak_live_bytes": summary.peak_bytes,
        "peak_line": log.line_of(summary.peak_event),
        "peak_live_blocks": summary.block_count,
        "start_up_bytes": demand.live_bytes_at_end(demand.estimated_start_up(log)),
        "live_bytes_at_end": summary.live_bytes,
        "largest_request": max(log.requests_by_size),
        "arena_bytes": arena.size if arena else None,
        "requests_by_size": log.requests_by_size,
    }


def _text(figures: dict[str, Any]) -> str:
    requests = figures["requests_by_size"]
    common = sorted(requests, key=lambda size: -requests[size])[:_COMMON_SIZES]
    shares = ", ".join(f"{size} ({requests[size] / sum(requests.values()):.0%})" for size in common)
    lines = [(f"  {label}", "none" if figures[key] is None else figures[key]) for key, label in _LABELS.items()]
    return f"{figures['name']}\n{columns(lines)}\n  most requested sizes: {shares}"


def describe_logs(logs: Sequence[Log]) -> Result:
    each = list(map(_figures, logs))
    data = each[0] if len(each) == 1 else {"peak_live_bytes": max(log["peak_live_bytes"] for log in each), "logs": each}
    return Result(data, "\n\n".join(map(_text, each)))
