"""Builds the HTML page of `profile`. Needs the `report` extra."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..profiling import summary
from ..profiling.leaks import Leak, leaks_of
from ..profiling.sites import Profile, Site
from ..scripts.source import Source
from . import charts
from .pages import render_page

# Of a longer file, only the lines near those with bytes are shown.
_WHOLE_FILE_LINES = 600
_NEAR_LINES = 3
_SHOWN_LINE_LENGTH = 400


class _Line(NamedTuple):
    number: int
    text: str
    site: Site | None


@dataclass(frozen=True)
class _Section:
    profile: Profile
    leaks: list[Leak]
    charted: list[tuple[Site, str]]
    chart: str
    listings: list[tuple[Source, list[_Line]]]


def _shortened(text: str) -> str:
    return f"{text[:_SHOWN_LINE_LENGTH]}\u2026" if len(text) > _SHOWN_LINE_LENGTH else text


def _listing(source: Source, sites: Sequence[Site]) -> list[_Line]:
    """The lines of a file to show on the page. The list is empty if no line of the file allocated anything."""
    by_line = {site.place.line: site for site in sites if site.place.file == source.path and site.is_line}
    # These end a line for Duktape.
    texts = re.split("[\n\u2028\u2029]", source.text.rstrip("\n"))
    near = {line + offset for line in by_line for offset in range(-_NEAR_LINES, _NEAR_LINES + 1)}
    return [
        _Line(number, _shortened(text), by_line.get(number))
        for number, text in enumerate(texts, 1)
        if number in near or (by_line and len(texts) <= _WHOLE_FILE_LINES)
    ]


def _section(profile: Profile) -> _Section:
    leaks, program = leaks_of(profile), profile.program
    leaking = [leak.site for leak in leaks]
    ranked = sorted(profile.sites, key=lambda site: (site not in leaking, -max(site.samples)))
    charted = list(zip((site for site in ranked if any(site.samples)), charts.LINE_COLOURS))
    rest = [sum(column[len(charted) :]) for column in zip(*(site.samples for site in ranked))]
    chart = charts.lines_over_time(profile.timeline, [site.samples for site, _ in charted], rest, profile.peak.bytes)
    shown = [site for site in profile.sites if site.peak.bytes or site.garbage.bytes or site in leaking]
    files = {each.path: each for source in (program.scripts[-1], *program.sources) for each in source.typed}
    listings = [(source, lines) for source in files.values() if (lines := _listing(source, shown))]
    return _Section(profile, leaks, charted, chart, listings)


def render(profiles: Sequence[Profile], region_bytes: int) -> str:
    """Returns the page. It says how soon each leak would fill a heap of `region_bytes`."""
    sections = list(map(_section, profiles))
    return render_page(
        "profile.html.j2", sections=sections, region_bytes=region_bytes, summary=summary, rest_colour=charts.REST_COLOUR
    )
