"""Bounds a search by the events that it replays, never by time, so that results repeat."""

from __future__ import annotations

from collections.abc import Sequence

from ..formats.logs import Log
from ..progress import Progress

# Each replay also costs about this many events in setting up.
_EVENTS_PER_REPLAY = 40_000
_MIN_REPLAYS = 24


class Effort:
    def __init__(self, logs: Sequence[Log], event_budget: int, progress: Progress) -> None:
        events = sum(log.event_count for log in logs)
        self.replays = max(_MIN_REPLAYS, min(event_budget // (events + _EVENTS_PER_REPLAY), 50 + events // 4))
        self._spent = 0
        self._progress = progress

    @property
    def is_spent(self) -> bool:
        return self._spent >= self.replays

    def spend(self) -> None:
        self._spent += 1
        self._progress("fitting", self._spent / self.replays)
