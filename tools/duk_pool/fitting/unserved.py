"""Finds the requests that a device never served, and makes room for them in its log."""

from __future__ import annotations

import array
import ctypes
import dataclasses
from collections import Counter
from typing import NamedTuple

from ..formats import log_library
from ..formats.logs import LIMITS, Log
from . import demand

# No log says how long such a block would have lived. This many of them are kept at once, each of another size.
_KEPT_BLOCKS = 8


class Request(NamedTuple):
    """`event` is the one that follows the request's first failure, and `line` is the line of that failure."""

    size: int
    event: int
    line: int


def requests_of(log: Log) -> list[Request]:
    """The requests that failed for good, in order. Those that a collection cured are not among them."""
    summary = log.summary
    if not summary.failed_calls:
        return []
    log_library.load().unserved_mark(*log.events, log.new_block_array(), summary.refusals, summary.refusal_count)
    refusals = (summary.refusals[i] for i in range(summary.refusal_count))
    return [Request(each.size, each.event, each.line) for each in refusals if each.is_unserved]


def _added_events(requests: list[Request], first_block: int) -> list[tuple[Request, int, int]]:
    """The events that serve the requests: the request at which each comes, a block, and the block's new size."""
    kept: dict[int, int] = {}
    added = []
    for request in requests:
        if request.size in kept or request.size > LIMITS.block_bytes:
            continue
        block = first_block + len(kept)
        if len(kept) == _KEPT_BLOCKS:
            block = kept.pop(next(iter(kept)))
            added.append((request, block, 0))
        kept[request.size] = block
        added.append((request, block, request.size))
    return added


def with_room(log: Log) -> Log:
    """The log as if each request that was never served had got a new block, and had kept it."""
    added = _added_events(requests_of(log), log.summary.block_count)
    if not added:
        return log
    events, lines, copied = array.array("I"), array.array("I"), 0
    old_lines = ctypes.addressof(log.summary.event_lines.contents)

    def copy_up_to(end: int) -> int:
        events.frombytes(ctypes.string_at(log.summary.events + 8 * copied, 8 * (end - copied)))
        lines.frombytes(ctypes.string_at(old_lines + 4 * copied, 4 * (end - copied)))
        return end

    for request, block, size in added:
        copied = copy_up_to(request.event)
        events.extend((block, size))
        lines.append(request.line)
    copy_up_to(log.event_count)

    sizes = Counter(size for _, _, size in added if size)
    summary = log_library.LogSummary(
        events=events.buffer_info()[0],
        event_lines=ctypes.cast(lines.buffer_info()[0], ctypes.POINTER(ctypes.c_uint32)),
        event_count=len(lines),
        block_count=log.summary.block_count + _KEPT_BLOCKS,
        allocs=log.summary.allocs + sum(sizes.values()),
        reallocs=log.summary.reallocs,
    )
    by_size = dict(sorted((sizes + Counter(log.requests_by_size)).items()))
    roomy = dataclasses.replace(
        log, event_count=len(lines), requests_by_size=by_size, summary=summary, owner=(events, lines)
    )
    peak = demand.up_to_plateau(roomy, roomy.event_count)
    summary.peak_event, summary.peak_bytes = peak.event_count - 1, demand.live_bytes_at_end(peak)
    return roomy
