"""Finds the lines whose reachable bytes keep growing until the run ends.

A line's floor at some moment is the least that it holds from then on. Only the floor is judged, so whatever a script
gives back, sooner or later, is no leak.
"""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from .profile import Profile, Site

# Growth must last to the end, for one of these shares of the run, and show in each of that span's parts.
_SPANS = (3 / 4, 1 / 2, 1 / 3)
_PARTS = 3
_LEAST_SHARE_OF_A_PART = 1 / 12
# Less is the drift of a full buffer whose entries differ in size.
_LEAST_BYTES, _LEAST_SHARE_OF_THE_LINE = 64, 1 / 50
# A cache that is nearly full grows ever more slowly: this much of the longest span's growth is in its last part.
_LEAST_RECENT_SHARE = 1 / 6
# A line that has not grown for this share of the run has levelled off, unless it always took its time.
_QUIET_SHARE = 1 / 10
# A table or string that grows is always new, so a line of so few blocks is not judged by their age.
_FEW_BLOCKS = 4
# Code that takes fewer steps has no loop to speak of.
_LEAST_STEPS = 100
_SECONDS_PER_HOUR = 3600


@dataclass(frozen=True)
class Leak:
    """`grown_bytes` is since start-up. There is no rate without a clock."""

    site: Site
    grown_bytes: int
    bytes_per_hour: float | None


class _Curve:
    def __init__(self, positions: Sequence[int], samples: Sequence[int]) -> None:
        self._positions, self._samples = positions, samples
        self._length = positions[-1] - positions[0]
        self._floors = list(itertools.accumulate(reversed(samples), min))[::-1]

    def _index_at(self, share_left: float) -> int:
        return bisect.bisect_left(self._positions, self._positions[-1] - share_left * self._length)

    def _floor_at(self, share_left: float) -> int:
        return self._floors[self._index_at(share_left)]

    def _rises(self, span: float) -> list[int]:
        floors = [self._floor_at(span * part / _PARTS) for part in range(_PARTS, -1, -1)]
        return [after - before for before, after in zip(floors, floors[1:])]

    def _is_steady(self, span: float) -> bool:
        rises = self._rises(span)
        # The last tooth of a saw rises too, but no higher than earlier ones.
        is_new_high = self._floor_at(span / _PARTS) > max(self._samples[: self._index_at(span) + 1])
        # A shorter span is for growth that began late, not for the tail of earlier growth.
        least = _LEAST_SHARE_OF_THE_LINE * self._floors[-1] if span == _SPANS[0] else self.growth / 2
        return (
            is_new_high and sum(rises) >= max(least, _LEAST_BYTES) and min(rises) >= _LEAST_SHARE_OF_A_PART * sum(rises)
        )

    def _has_levelled_off(self, span: float) -> bool:
        indexes = range(self._index_at(span), len(self._floors) - 1)
        moments = [self._positions[i] for i in indexes if self._floors[i + 1] > self._floors[i]]
        longest_wait = max(after - before for before, after in zip(moments, moments[1:]))
        rises = self._rises(_SPANS[0])
        is_quiet = self._positions[-1] - moments[-1] > max(2 * longest_wait, _QUIET_SHARE * self._length)
        return is_quiet or rises[-1] < _LEAST_RECENT_SHARE * sum(rises)

    def span_of_growth(self) -> float | None:
        span = next(filter(self._is_steady, _SPANS), None)
        return None if span is None or self._has_levelled_off(span) else span

    def slope(self, span: float) -> float:
        return sum(self._rises(span)) / (self._positions[-1] - self._positions[self._index_at(span)])

    @property
    def growth(self) -> int:
        return self._floors[-1] - self._floors[0]


def _leak(profile: Profile, site: Site, positions: Sequence[int], samples: Sequence[int]) -> Leak | None:
    curve = _Curve(positions, samples[-len(positions) :])
    span = curve.span_of_growth()
    if span is None:
        return None
    if profile.timeline.is_clock:
        return Leak(site, curve.growth, curve.slope(span) * 1000 * _SECONDS_PER_HOUR)
    seconds = profile.virtual_seconds
    return Leak(site, curve.growth, curve.growth * _SECONDS_PER_HOUR / seconds if seconds else None)


def _is_made_anew(profile: Profile, site: Site) -> bool:
    """Without pauses between callbacks, samples can miss each moment at which a loop drops what it has built."""
    start, end = profile.timeline.start_up_end, profile.timeline.positions[-1]
    is_young = site.first_birth > end - _SPANS[-1] * (end - start)
    return not profile.timeline.is_clock and site.blocks_at_end > _FEW_BLOCKS and is_young


def _shared_leak(profile: Profile, sites: Sequence[Site], positions: Sequence[int]) -> Leak | None:
    """A table belongs to the line that last made it grow, so one that several lines fill grows only in their sum."""
    judged = slice(-len(positions), None)
    sharers = [site for site in sites if len(set(site.samples[judged])) > _PARTS]
    if not sharers:
        return None
    holder = max(sharers, key=lambda site: site.samples[-1])
    return _leak(profile, holder, positions, list(map(sum, zip(*(site.samples for site in sharers)))))


def leaks_of(profile: Profile) -> list[Leak]:
    """Fastest first."""
    timeline = profile.timeline
    if not timeline.is_clock and timeline.positions[-1] - timeline.start_up_end < _LEAST_STEPS:
        return []
    positions = [position for position in timeline.positions if position >= timeline.start_up_end]
    lines = [site for site in profile.sites if site.is_line and not _is_made_anew(profile, site)]
    found = [_leak(profile, site, positions, site.samples) for site in lines]
    shared = _shared_leak(profile, [site for site, leak in zip(lines, found) if not leak], positions)
    return sorted(filter(None, [*found, shared]), key=lambda leak: -(leak.bytes_per_hour or leak.grown_bytes))


def hours_until_full(profile: Profile, leaks: Sequence[Leak], region_bytes: int) -> float | None:
    """From start-up, and at the latest: a script also needs room to work in."""
    rate = sum(leak.bytes_per_hour or 0 for leak in leaks)
    if not (rate and profile.virtual_seconds):
        return None
    return max(profile.virtual_seconds / _SECONDS_PER_HOUR + (region_bytes - profile.bytes_at_end) / rate, 0)
