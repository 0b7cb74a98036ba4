"""Builds the HTML page of the `report` command. This module, charts.py and pages.py need the `report` extra."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..fitting import demand, replayer
from ..formats.table import ARENA, Table
from ..progress import Progress
from . import charts
from .pages import render_page


@dataclass(frozen=True)
class _Section:
    """The part of the page for one log. `moment` is the allocator's state at the log's peak, or at its failure."""

    whole: replayer.Replay
    moment: replayer.Replay
    budget: list[tuple[str, int]]
    charts: dict[str, str]


def graphs(table: Table, whole: replayer.Replay) -> dict[str, str]:
    return {
        "bytes_over_time": charts.bytes_over_time(table, whole),
        "request_sizes": charts.request_sizes(whole),
        "use_per_pool": charts.use_per_pool(whole),
    }


def _budget(table: Table, moment: replayer.Replay, spans: Sequence[replayer.Span]) -> list[tuple[str, int]]:
    """Where every byte of RAM is: live data first, then the rest from most to least."""
    rounding = sum(row.waste_bytes for row in moment.rows)
    live = sum(row.used * (row.size or 1) for row in moment.rows) - rounding
    holes = [span.size for span in spans if span.is_free]
    rest = {
        "rounding up to block sizes": rounding,
        "idle pool blocks": sum(row.free_bytes for row in moment.rows if row.size != ARENA),
        "the arena's largest free block": max(holes, default=0),
        "other holes in the arena": sum(holes) - max(holes, default=0),
    }
    rest["bookkeeping"] = table.ram_bytes - live - sum(rest.values())
    return [("live data", live), *sorted((part for part in rest.items() if part[1]), key=lambda part: -part[1])]


def _section(table: Table, whole: replayer.Replay) -> _Section:
    until = whole.log if whole.failure else demand.up_to_peak(whole.log)
    moment = replayer.watch(table, until)
    spans = replayer.arena_map(table, until) if table.has_arena else []
    pictures = graphs(table, whole)
    if spans:
        pictures["arena_map"] = charts.arena_map(spans)
    return _Section(whole, moment, _budget(table, moment, spans), pictures)


def render(table: Table, smallest_region: int | None, replays: Sequence[replayer.Replay], progress: Progress) -> str:
    sections: list[_Section] = []
    for whole in replays:
        progress("drawing", len(sections) / len(replays))
        sections.append(_section(table, whole))
    return render_page(
        "report.html.j2",
        table=table,
        counts=replayer.dealt_counts(table),
        smallest_region=smallest_region,
        sections=sections,
        worst=max(sections, key=lambda section: (bool(section.whole.failure), section.whole.log.summary.peak_bytes)),
    )
