"""What each line held in one run, read from the records of tools/c/harness/profile."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..harness import runs
from ..harness.runs import Place, Run
from ..scripts.programs import Program
from . import retainers

# In the order of block_kind in blocks.h.
KINDS = (
    "objects",
    "property tables",
    "arrays",
    "strings",
    "closures",
    "scopes",
    "buffers",
    "value stack",
    "compiler",
    "the engine's own",
)
# With fewer samples between callbacks than this, the run is followed by its steps.
_ENOUGH_PAUSES = 8
_LEAST_MS = 10


class Amount(NamedTuple):
    bytes: int
    blocks: int


def total(amounts: Iterable[Amount]) -> Amount:
    return Amount(*map(sum, zip(Amount(0, 0), *amounts)))


@dataclass(frozen=True)
class Site:
    """The memory of one source line. Line 0 stands for compiling the file, and a site with no file for the engine.

    `samples` are its reachable bytes along the timeline. The last three fields are of its blocks at the end.
    """

    place: Place
    kinds: Sequence[Amount]
    garbage: Amount
    samples: Sequence[int]
    blocks_at_end: int
    first_birth: int
    path: str

    @property
    def peak(self) -> Amount:
        return total(self.kinds)

    @property
    def is_line(self) -> bool:
        return self.place.line > 0

    @property
    def name(self) -> str:
        if self.is_line:
            return str(self.place)
        return f"{self.place.file} (compiling it)" if self.place.file else "(engine)"


@dataclass(frozen=True)
class Timeline:
    """When the samples were taken: in virtual milliseconds if `is_clock`, else in jumps, calls and returns."""

    is_clock: bool
    positions: Sequence[int]
    peak: int
    start_up_end: int


class Allocation(NamedTuple):
    """The size of a request for memory, and the line that made it."""

    place: Place
    bytes: int


@dataclass(frozen=True)
class Profile:
    """The memory use of one run, line by line. `sites` are largest first. `virtual_seconds` is None without a clock.

    `allocator_bytes` is the allocator's own count at the peak, which includes `garbage_at_peak`.
    `was_stopped`: the script would have gone on, had the time to run not ended.
    `failed_request` is the one at which the run ran out of memory.
    `levels_off`: a longer run showed that whatever still grows here stops growing.
    """

    program: Program
    sites: Sequence[Site]
    timeline: Timeline
    garbage_at_peak: int
    allocator_bytes: int
    virtual_seconds: float | None
    callbacks: int
    was_stopped: bool
    largest_request: Allocation
    failed_request: Allocation | None
    levels_off: bool = False

    @property
    def script(self) -> Path:
        return self.program.script

    @property
    def peak(self) -> Amount:
        return total(site.peak for site in self.sites)

    @property
    def kinds(self) -> dict[str, Amount]:
        """The memory at the peak for each kind of block, largest first."""
        amounts = map(total, zip(*(site.kinds for site in self.sites)))
        return dict(sorted(zip(KINDS, amounts), key=lambda pair: -pair[1].bytes))

    @property
    def garbage_sites(self) -> list[Site]:
        return sorted((site for site in self.sites if site.garbage.bytes), key=lambda site: -site.garbage.bytes)

    @property
    def bytes_at_end(self) -> int:
        return sum(site.samples[-1] for site in self.sites)


def _numbers(fields: Sequence[str]) -> list[int]:
    return list(map(int, fields))


def _named(place: Place) -> Place:
    """Removes the function name "global", which Duktape gives to the code outside any function."""
    return place._replace(function="") if place.function == "global" else place


def _request(run: Run, key: str) -> Allocation:
    [(place, (size,))] = run.events(key)
    return Allocation(_named(place), int(size))


def _sites(run: Run, program: Program, samples_key: str) -> list[Site]:
    sites = []
    records = zip(run.events("site"), *(run.records[key] for key in ("at_peak", samples_key, "path")))
    for (place, details), at_peak, samples, path in records:
        garbage_bytes, garbage_blocks, blocks_at_end, first_birth = _numbers(details)
        kinds = list(map(Amount, _numbers(at_peak[::2]), _numbers(at_peak[1::2])))
        garbage = Amount(garbage_bytes, garbage_blocks)
        spelled = retainers.spelled(path, program.modules)
        sites.append(Site(_named(place), kinds, garbage, _numbers(samples), blocks_at_end, first_birth, spelled))
    return sites


def _as_one(parts: Sequence[Site]) -> Site:
    """Merges the sites of a line that is in several functions, under the name of the one that holds most."""
    return Site(
        max(parts, key=lambda part: (part.peak.bytes, part.garbage.bytes, part.place.function)).place,
        list(map(total, zip(*(part.kinds for part in parts)))),
        total(part.garbage for part in parts),
        list(map(sum, zip(*(part.samples for part in parts)))),
        sum(part.blocks_at_end for part in parts),
        min((part.first_birth for part in parts if part.blocks_at_end), default=0),
        max(parts, key=lambda part: part.samples[-1]).path,
    )


def _by_line(sites: Iterable[Site]) -> list[Site]:
    lines = defaultdict(list)
    for site in sites:
        lines[str(site.place.file), site.place.line].append(site)
    merged = [_as_one(lines[key]) for key in sorted(lines)]
    return sorted(merged, key=lambda site: -site.peak.bytes)


def read_profile(run: Run, program: Program) -> Profile | None:
    """The profile of a run, or None if it crashed, passed its time limit, or never had a whole heap."""
    if "profile" not in run.records:
        return None
    garbage, allocator_bytes, peak_step, peak_ms, end_ms, pauses, start_up_steps = _numbers(run.records["profile"][0])
    by_steps, by_clock = map(_numbers, run.records["positions"])
    if len(by_clock) >= _ENOUGH_PAUSES:
        timeline = Timeline(True, by_clock, peak_ms, by_clock[0])
    else:
        timeline = Timeline(False, by_steps, peak_step, start_up_steps)
    has_polled = program.run_for_seconds is not None and end_ms > 1000 * program.run_for_seconds
    return Profile(
        program,
        _by_line(_sites(run, program, "by_clock" if timeline.is_clock else "by_steps")),
        timeline,
        garbage,
        allocator_bytes,
        round(end_ms / 1000, 2) if end_ms >= _LEAST_MS and (pauses or has_polled) else None,
        pauses,
        has_polled or bool(run.figures.get("timers_left")),
        _request(run, "largest_request"),
        _request(run, "failed_request") if run.outcome == runs.OUT_OF_MEMORY else None,
    )
