"""Bounds a search by the events that it replays, never by time, so that results repeat."""

from __future__ import annotations

from collections.abc import Sequence

from ..formats.logs import Log
from ..progress import Progress

# Each replay also costs about this many events in setting up.
_EVENTS_PER_REPLAY = 40_000
_MIN_REPLAYS = 24


def affordable_replays(logs: Sequence[Log], event_budget: int, init_events: int = 0) -> int:
    """`init_events` is the cost of setting up a replay, if the region is so large that it is more than usual."""
    events = sum(log.event_count for log in logs) + max(_EVENTS_PER_REPLAY, init_events)
    return max(_MIN_REPLAYS, event_budget // events)


class Effort:
    def __init__(self, logs: Sequence[Log], event_budget: int, progress: Progress) -> None:
        self.replays = min(affordable_replays(logs, event_budget), 50 + sum(log.event_count for log in logs) // 4)
        self._spent = 0
        self._progress = progress

    @property
    def is_spent(self) -> bool:
        return self._spent >= self.replays

    def spend(self) -> None:
        self._spent += 1
        self._progress("fitting", self._spent / self.replays)
