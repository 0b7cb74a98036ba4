"""Finds the lines whose reachable bytes keep growing until the run ends.

The floor of a line at some moment is the least that the line holds from then on. Only growth of the floor counts, so
memory that a script frees later is not taken for a leak.
"""

from __future__ import annotations

import bisect
import itertools
import operator
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from .sites import Profile, Site

# Growth must last to the end, for one of these shares of the run, and show in each of that span's parts.
_SPANS = (3 / 4, 1 / 2, 1 / 3)
_PARTS = 3
_LEAST_SHARE_OF_A_PART = 1 / 12
_LEAST_BYTES, _LEAST_SHARE_OF_THE_LINE = 64, 1 / 50
# Growth must be this many times what the line holds above its floor, on average.
_LEAST_OVER_NOISE = 4
_MOST_DRIFT = 1 / 4
# A cache that is nearly full grows ever more slowly: this much of the longest span's growth is in its last part.
_LEAST_RECENT_SHARE = 1 / 6
# A line that has not grown for this share of the run has levelled off, unless it always took its time.
_QUIET_SHARE = 1 / 10
# A table or string that grows is always new, so a line of so few blocks says nothing by their age.
_FEW_BLOCKS = 4
# Code that takes fewer steps has no loop to speak of. With polyfills, one pass over one line can take hundreds.
_LEAST_STEPS, _LEAST_STEPS_WITH_POLYFILLS = 100, 3000
_SECONDS_PER_HOUR = 3600


@dataclass(frozen=True)
class Leak:
    """A line that leaks. `grown_bytes` counts from start-up. The rate is None if no clock drove the run."""

    site: Site
    grown_bytes: int
    bytes_per_hour: float | None


class _Curve:
    """The bytes that one line holds over time. A span is the last part of the run, as a fraction of its length."""

    def __init__(self, positions: Sequence[int], samples: Sequence[int]) -> None:
        self._positions, self._samples = positions, samples
        self._length = positions[-1] - positions[0]
        self._floors = list(itertools.accumulate(reversed(samples), min))[::-1]
        self.growth = self._floors[-1] - self._floors[0]

    def _index_before(self, span: float) -> int:
        return bisect.bisect_left(self._positions, self._positions[-1] - span * self._length) - 1

    def _floor_at(self, span: float) -> float:
        index = self._index_before(span)
        (start, end), (low, high) = self._positions[index : index + 2], self._floors[index : index + 2]
        return low + (high - low) * (self._positions[-1] - span * self._length - start) / (end - start)

    def _rises(self, span: float) -> list[float]:
        floors = [self._floor_at(span * part / _PARTS) for part in range(_PARTS, -1, -1)]
        return [after - before for before, after in zip(floors, floors[1:])]

    def _least_growth(self, span: float) -> float:
        start, end_bytes = self._index_before(span), self._floors[-1]
        given_back = list(map(operator.sub, self._samples[start:], self._floors[start:]))
        # A full buffer whose entries differ in size drifts, up and down, by a little of its bytes.
        drift = min(_LEAST_OVER_NOISE * max(given_back), _MOST_DRIFT * end_bytes)
        # A shorter span is for growth that began late, not for the tail of earlier growth.
        share = _LEAST_SHARE_OF_THE_LINE * end_bytes if span == _SPANS[0] else self.growth / 2
        return max(_LEAST_BYTES, _LEAST_OVER_NOISE * statistics.fmean(given_back), drift, share)

    def _is_steady(self, span: float) -> bool:
        rises = self._rises(span)
        # The last tooth of a saw rises too, but no higher than earlier ones.
        is_new_high = self._floor_at(span / _PARTS) > max(self._samples[: self._index_before(span) + 1])
        is_even = min(rises) >= _LEAST_SHARE_OF_A_PART * sum(rises)
        return is_new_high and is_even and sum(rises) >= self._least_growth(span)

    def _is_still_growing(self, span: float) -> bool:
        indexes = range(self._index_before(span), len(self._floors) - 1)
        moments = [self._positions[i] for i in indexes if self._floors[i + 1] > self._floors[i]]
        if len(moments) < _PARTS:
            return False
        longest_wait = max(after - before for before, after in zip(moments, moments[1:]))
        rises = self._rises(_SPANS[0])
        is_quiet = self._positions[-1] - moments[-1] > max(2 * longest_wait, _QUIET_SHARE * self._length)
        return not is_quiet and rises[-1] >= _LEAST_RECENT_SHARE * sum(rises)

    def slope_of_leak(self) -> float | None:
        span = next(filter(self._is_steady, _SPANS), None) if self.growth else None
        return sum(self._rises(span)) / (span * self._length) if span and self._is_still_growing(span) else None


def _leak(profile: Profile, site: Site, positions: Sequence[int], samples: Sequence[int]) -> Leak | None:
    curve = _Curve(positions, samples[-len(positions) :])
    slope = curve.slope_of_leak()
    if slope is None:
        return None
    if profile.timeline.is_clock:
        return Leak(site, curve.growth, slope * 1000 * _SECONDS_PER_HOUR)
    seconds = profile.virtual_seconds
    return Leak(site, curve.growth, curve.growth * _SECONDS_PER_HOUR / seconds if seconds else None)


def _is_made_anew(profile: Profile, site: Site) -> bool:
    """Whether a loop keeps rebuilding this line's data. Without timers, the samples can miss each time it is freed."""
    start, end = profile.timeline.start_up_end, profile.timeline.positions[-1]
    is_young = site.first_birth > end - _SPANS[-1] * (end - start)
    return not profile.timeline.is_clock and site.blocks_at_end > _FEW_BLOCKS and is_young


def _shared_leak(profile: Profile, sites: Sequence[Site], positions: Sequence[int]) -> Leak | None:
    """Finds a leak into a table that several lines fill. Its owner keeps changing, so only their sum grows."""
    recent = slice(-len(positions), None)
    sharers = [site for site in sites if len(set(site.samples[recent])) > _PARTS]
    if not sharers:
        return None
    holder = max(sharers, key=lambda site: site.samples[-1])
    return _leak(profile, holder, positions, list(map(sum, zip(*(site.samples for site in sharers)))))


def leaks_of(profile: Profile) -> list[Leak]:
    """The lines that leak, with the fastest leak first."""
    timeline = profile.timeline
    program = profile.program
    is_modern = "queueMicrotask" in program.globals or any(source.originals for source in program.sources)
    least_steps = _LEAST_STEPS_WITH_POLYFILLS if is_modern else _LEAST_STEPS
    is_too_short = not timeline.is_clock and timeline.positions[-1] - timeline.start_up_end < least_steps
    if is_too_short or profile.levels_off:
        return []
    positions = [position for position in timeline.positions if position >= timeline.start_up_end]
    lines = [site for site in profile.sites if site.is_line and not _is_made_anew(profile, site)]
    found = [_leak(profile, site, positions, site.samples) for site in lines]
    shared = _shared_leak(profile, [site for site, leak in zip(lines, found) if not leak], positions)
    return sorted(filter(None, [*found, shared]), key=lambda leak: -(leak.bytes_per_hour or leak.grown_bytes))


def hours_until_full(profile: Profile, leaks: Sequence[Leak], region_bytes: int) -> float | None:
    """The hours from start-up until leaks fill the region. A script fails sooner, since it needs room to work."""
    rate = sum(leak.bytes_per_hour or 0 for leak in leaks)
    if not (rate and profile.virtual_seconds):
        return None
    return max(profile.virtual_seconds / _SECONDS_PER_HOUR + (region_bytes - profile.bytes_at_end) / rate, 0)
