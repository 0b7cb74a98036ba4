"""Replays logs through the real allocator."""

from __future__ import annotations

import contextlib
import ctypes
import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..errors import DoesNotFitError, PoolError
from ..formats.logs import Log
from ..formats.table import ARENA, MAX_REGION_BYTES, Machine, Row, Table
from . import replay_library

_SAMPLES = 1000


@dataclass(frozen=True)
class RowUse:
    """Counts are blocks; for the arena they are bytes."""

    size: int
    count: int
    used: int
    peak_used: int
    requests: int
    misses: int
    waste_bytes: int

    @property
    def free_bytes(self) -> int:
        return (self.count - self.used) * (self.size or 1)


class Sample(NamedTuple):
    event: int
    live_bytes: int
    waste_bytes: int


@dataclass(frozen=True)
class Failure:
    event: int
    line: int
    size: int
    largest_free_bytes: int


@dataclass(frozen=True)
class Replay:
    """`rows` are as at the failure, else as at the end. Each sample is the peak of a stretch of events."""

    log: Log
    rows: list[RowUse]
    samples: list[Sample]
    failure: Failure | None


class ArenaNeed(NamedTuple):
    size: int
    requests: int


class Span(NamedTuple):
    size: int
    is_free: bool


@functools.lru_cache(maxsize=1)
def _configs(rows: tuple[Row, ...]) -> tuple[ctypes.Array[replay_library.PoolConfig], int]:
    return (replay_library.PoolConfig * len(rows))(*(replay_library.PoolConfig(*row) for row in rows)), len(rows)


def refusal(table: Table) -> str | None:
    """Why init refuses the table, in the allocator's words."""
    library = replay_library.load(table.machine)
    reason = library.replay_refusal(*_configs(table.rows), table.region_bytes)
    return reason.decode() if reason else None


@contextlib.contextmanager
def _heap(table: Table, log: Log | None) -> Iterator[tuple[ctypes.CDLL, int]]:
    """An empty heap that is ready to replay the log."""
    library = replay_library.load(table.machine)
    heap = library.replay_open(*_configs(table.rows), table.region_bytes, log.summary.block_count if log else 0)
    if not heap:
        reason = refusal(table)
        if reason is None:
            raise MemoryError
        error = DoesNotFitError if reason.startswith(("base need", "arena too small")) else PoolError
        base = sum(row.b for row in table.rows)
        raise error(f"init refuses the table in {table.region_bytes} bytes: {reason} (its b values sum to {base})")
    try:
        if log:
            library.replay_add_refusals(heap, log.summary.refusals, log.summary.refusal_count)
        yield library, heap
    finally:
        library.replay_close(heap)


def fits(table: Table, logs: Sequence[Log]) -> bool:
    if refusal(table):
        return False
    for log in logs:
        with _heap(table, log) as (library, heap):
            if library.replay_run(heap, *log.events) < log.event_count:
                return False
    return True


def dealt_counts(table: Table) -> list[int]:
    """The blocks that init gives each row; for the arena, its bytes."""
    rows = (replay_library.RowUse * len(table.rows))()
    with _heap(table, None) as (library, heap):
        library.replay_watch(heap, None, 0, None, rows, None, 1)
    return [row.count for row in rows]


def arena_need(
    pools: Sequence[tuple[int, int]], machine: Machine, logs: Sequence[Log], ceiling: int
) -> ArenaNeed | None:
    """The smallest arena that serves each log beside pools of these sizes and counts; None if above `ceiling`."""
    if machine.by_address:
        raise ValueError("one replay tells the need only if placement does not depend on the arena's size")
    rows = (*(Row(size, 0, size * count) for size, count in pools), Row(ARENA, 1, 0))
    pool_bytes = sum(row.b for row in rows)
    need, requests = 0, ctypes.c_size_t()
    for log in logs:
        # A request that the arena refused could borrow a pool block and so hide its need.
        ample = min(pool_bytes + ceiling + 2 * max(log.requests_by_size) + 4096, MAX_REGION_BYTES)
        if ceiling <= 0 or pool_bytes + 4096 > ample:
            return None
        with _heap(Table(rows, ample, machine), log) as (library, heap):
            log_need = library.replay_arena_need(heap, *log.events, ceiling, requests)
        if not log_need:
            return None
        need = max(need, log_need)
    return ArenaNeed(need, requests.value)


def watch(table: Table, log: Log) -> Replay:
    stride = -(-log.event_count // _SAMPLES)
    rows = (replay_library.RowUse * len(table.rows))()
    samples = (replay_library.UseSample * _SAMPLES)()
    with _heap(table, log) as (library, heap):
        done = library.replay_watch(heap, *log.events, log.new_block_array(), rows, samples, stride)
        largest_free = library.duk_alloc_pool_largest_free(heap)
    return Replay(
        log,
        [
            RowUse(row.size, use.count, use.used, use.peak_used, use.requests, use.misses, use.waste_bytes)
            for row, use in zip(table.rows, rows)
        ],
        [Sample(sample.event, sample.live_bytes, sample.waste_bytes) for sample in samples[: -(-done // stride)]],
        Failure(done, log.line_of(done), log.size_of(done), largest_free) if done < log.event_count else None,
    )


def arena_map(table: Table, log: Log) -> list[Span]:
    """The arena's blocks in address order, after the log or at its failure."""
    spans = []

    def visit(_context: int, block: Any) -> None:
        if table.rows[block.contents.row].size == ARENA:
            spans.append(Span(block.contents.size, bool(block.contents.is_free)))

    with _heap(table, log) as (library, heap):
        library.replay_run(heap, *log.events)
        library.duk_alloc_pool_walk(heap, replay_library.Visitor(visit), None)
    return spans
