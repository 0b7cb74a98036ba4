"""Finds the ranges of regions in which every size passes. A table can pass in one region and fail in a larger one."""

from __future__ import annotations

from collections.abc import Sequence

from ..formats.logs import Log
from ..formats.table import ARENA, Table
from ..progress import Progress, no_progress
from . import demand, replayer, steady
from .effort import affordable_replays

_POOL_EVENT_BUDGET = 900_000_000
_ARENA_EVENT_BUDGET = 300_000_000
# Checking a size lays out each pool block about twice, in memory that is new to the process.
_EVENTS_PER_BLOCK = 4


class SizeCheck:
    """Checks ranges of sizes for one table, with one replay for each set of pool counts that init deals there.

    If the logs are too long for that many replays, sizes are skipped. `skipped_bytes` is then the widest step.
    """

    def __init__(self, table: Table, logs: Sequence[Log], progress: Progress = no_progress) -> None:
        self.table, self._logs, self._progress = table, logs, progress
        self._results: dict[tuple[int, ...], bool] = {}
        self._arena_needs: dict[tuple[int, ...], int] = {}
        sizes = [row.size for row in table.rows]
        has_own_pools = not table.has_arena and all(max(log.requests_by_size) <= max(sizes) for log in logs)
        self._own_peaks = demand.pool_peaks(logs, sizes) if has_own_pools else None
        self.skipped_bytes = 0

    def _counts(self, size: int) -> tuple[int, ...]:
        """What init deals in a region; nothing if it refuses the table."""
        table = self.table.in_region(size)
        return () if replayer.refusal(table) else tuple(replayer.dealt_counts(table))

    def _replay(self, size: int, counts: tuple[int, ...]) -> bool:
        if counts not in self._results:
            never_borrows = self._own_peaks and all(count >= peak for count, peak in zip(counts, self._own_peaks))
            self._results[counts] = bool(never_borrows) or replayer.fits(self.table.in_region(size), self._logs)
        return self._results[counts]

    def _least_with_same_pools(self, size: int, counts: tuple[int, ...]) -> int | None:
        """An arena with the default placement serves in any larger size what it serves in a smaller one.

        That does not hold for a size that passes only by borrowing, so such a size does not count.
        """
        pool_counts, arena_bytes = counts[:-1], counts[-1]
        if pool_counts not in self._arena_needs:
            pools = [(row.size, count) for row, count in zip(self.table.rows, pool_counts)]
            need = replayer.arena_need(pools, self.table.machine, self._logs, arena_bytes)
            if need is None:
                return None
            self._arena_needs[pool_counts] = need.size
        least = size - arena_bytes + self._arena_needs[pool_counts]
        if least > size:
            return None
        return steady.bisect(lambda each: self._counts(each)[:-1] == pool_counts, least - 1, size, 1)

    def _passes_down_to(self, size: int) -> int | None:
        """The least size that one replay in this region also proves; None if it fails."""
        counts = self._counts(size)
        if not counts:
            return None
        if self.table.has_arena and not self.table.machine.by_address:
            return self._least_with_same_pools(size, counts)
        if not self._replay(size, counts):
            return None
        # Bytes that make no whole block or granule change nothing.
        used = sum(row.size * count for row, count in zip(self.table.rows, counts))
        return size - size % self.table.machine.align if self.table.has_arena else used

    def _replays_between(self, low: int, high: int) -> int:
        if not self.table.has_arena:
            return (high - low) // min(row.size for row in self.table.rows)
        if self.table.machine.by_address:
            return (high - low) // self.table.machine.align
        return sum(self._counts(high)[:-1]) - sum(self._counts(low)[:-1])

    def _affordable(self, size: int) -> int:
        blocks = sum(count for row, count in zip(self.table.rows, self._counts(size)) if row.size != ARENA)
        budget = _ARENA_EVENT_BUDGET if self.table.has_arena else _POOL_EVENT_BUDGET
        return affordable_replays(self._logs, budget, _EVENTS_PER_BLOCK * blocks)

    def can_try_all(self, low: int, high: int) -> bool:
        return self._replays_between(low, high) <= self._affordable(high)

    def clear_from(self, low: int, high: int) -> int | None:
        """The least size, not below `low`, from which every size passes up to `high`. None if `high` fails."""
        step = 1 if self.can_try_all(low, high) else (high - low) // self._affordable(high) + 1
        size, clear = high, None
        while (reached := self._passes_down_to(size)) is not None:
            self._progress("checking the margin", (high - size) / (high - low + 1))
            if clear is not None and clear - size > 1:
                self.skipped_bytes = max(self.skipped_bytes, clear - size)
            if reached <= low:
                return low
            size, clear = max(min(reached - 1, size - step), low), reached
        return clear
