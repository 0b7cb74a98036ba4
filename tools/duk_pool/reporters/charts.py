"""Draws replays and profiles as SVG. No text from a log or a file name enters a chart."""

from __future__ import annotations

import io
import itertools
from collections import Counter
from collections.abc import Sequence

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import StrMethodFormatter

from ..fitting.replayer import Replay, Span
from ..formats.table import Table, row_name
from ..profiling.sites import Timeline

_LIVE, _WASTE, _FREE, _ALARM = "#2b6cb0", "#dd8a1f", "#dfe5ec", "#c53030"
# For the lines of a profile, and then for all the rest.
LINE_COLOURS, REST_COLOUR = (_LIVE, _WASTE, "#2f855a", "#805ad5", "#38b2ac", "#b83280"), "#cbd5e0"
_MAP_COLUMNS, _MAP_LINES = 256, 16
_EXACT_SIZES = 128

# The same input must give the same bytes, and text must stay text.
mpl.rcParams.update({"svg.hashsalt": "duk-pool", "svg.fonttype": "none", "font.size": 9})


def _axes(height: float, x_label: str, y_label: str) -> Axes:
    axes = Figure(figsize=(9, height), layout="constrained").add_subplot()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.spines[["top", "right"]].set_visible(False)
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    return axes


def _svg(axes: Axes, legend: Sequence[tuple[str, str]] = ()) -> str:
    if legend:
        handles = [Patch(color=colour, label=label) for label, colour in legend]
        axes.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=len(handles), frameon=False)
    text = io.StringIO()
    axes.figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))  # type: ignore[union-attr]
    return text.getvalue()[text.getvalue().index("<svg") :]


def bytes_over_time(table: Table, replay: Replay) -> str:
    axes = _axes(2.8, "event", "bytes")
    events = [0, *(sample.event + 1 for sample in replay.samples)]
    live = [0, *(sample.live_bytes for sample in replay.samples)]
    waste = [0, *(sample.waste_bytes for sample in replay.samples)]
    free = [table.region_bytes - sum(used) for used in zip(live, waste)]
    axes.stackplot(events, live, waste, free, colors=[_LIVE, _WASTE, _FREE], linewidth=0)
    axes.set(xlim=(0, replay.log.event_count), ylim=(0, table.region_bytes))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    legend = [("live", _LIVE), ("wasted by rounding", _WASTE), ("free, and arena marks", _FREE)]
    if replay.failure:
        axes.axvline(replay.failure.event, color=_ALARM)
        legend.append(("out of memory", _ALARM))
    return _svg(axes, legend)


def request_sizes(replay: Replay) -> str:
    requests: Counter[int] = Counter()
    for size, count in replay.log.requests_by_size.items():
        requests[-(-size // 4) * 4 if size <= _EXACT_SIZES else 1 << (size - 1).bit_length()] += count
    axes = _axes(2.4, "bytes, rounded up", "requests")
    axes.bar([str(size) for size in requests], list(requests.values()), color=_LIVE, log=True)
    axes.set_ylim(bottom=0.5)
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.yaxis.minorticks_off()
    axes.tick_params(axis="x", labelrotation=90)
    return _svg(axes)


def use_per_pool(replay: Replay) -> str:
    axes = _axes(2.6, "block size", "percent")
    for i, row in enumerate(replay.rows):
        axes.bar(i - 0.2, 100 * row.peak_used / (row.count or 1), width=0.4, color=_LIVE)
        axes.bar(i + 0.2, 100 * row.misses / (row.requests or 1), width=0.4, color=_WASTE)
    axes.set_xticks(range(len(replay.rows)), [row_name(row.size) for row in replay.rows], rotation=90)
    axes.set_ylim(0, 100)
    return _svg(axes, [("used at its peak", _LIVE), ("requests that missed", _WASTE)])


def _used_shares(spans: Sequence[Span], cells: int) -> list[float]:
    """How much of each of equal cells is live, so that the picture's size does not follow the arena's."""
    total = sum(span.size for span in spans)
    shares = [0.0] * cells
    for span, end in zip(spans, itertools.accumulate(span.size for span in spans)):
        if not span.is_free:
            first, last = (end - span.size) * cells / total, end * cells / total
            for cell in range(int(first), min(int(last) + 1, cells)):
                shares[cell] += min(last, cell + 1) - max(first, cell)
    return shares


def arena_map(spans: Sequence[Span]) -> str:
    line_bytes = sum(span.size for span in spans) / _MAP_LINES
    axes = _axes(2.4, "bytes along the line", "offset")
    shares = _used_shares(spans, _MAP_COLUMNS * _MAP_LINES)
    lines = [shares[i : i + _MAP_COLUMNS] for i in range(0, len(shares), _MAP_COLUMNS)]
    colours = mpl.colors.LinearSegmentedColormap.from_list("use", [_FREE, _LIVE])
    extent = (0, line_bytes, line_bytes * _MAP_LINES, 0)
    axes.imshow(lines, cmap=colours, vmin=0, vmax=1, extent=extent, aspect="auto", interpolation="none")
    return _svg(axes, [("used", _LIVE), ("free", _FREE)])


def lines_over_time(timeline: Timeline, lines: Sequence[Sequence[int]], rest: Sequence[int], peak_bytes: int) -> str:
    axes = _axes(2.8, "virtual seconds" if timeline.is_clock else "steps: jumps, calls and returns", "reachable bytes")
    scale = 1000 if timeline.is_clock else 1
    positions = [position / scale for position in timeline.positions]
    axes.stackplot(positions, *lines, rest, colors=[*LINE_COLOURS[: len(lines)], REST_COLOUR], linewidth=0)
    axes.plot(timeline.peak / scale, peak_bytes, "v", color=_ALARM, clip_on=False, zorder=3)
    axes.set(xlim=(0, positions[-1] or 1), ylim=(0, 1.05 * peak_bytes))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    return _svg(axes)
