"""What logs ask for, whatever the allocator."""

from __future__ import annotations

import ctypes
import dataclasses
from collections import Counter
from collections.abc import Sequence

from ..formats import log_library
from ..formats.logs import Log
from ..formats.table import Machine

# Creating a heap never goes this many events without a new peak; running a script soon does.
_PLATEAU_EVENTS = 200


def beginning(log: Log, event_count: int) -> Log:
    return dataclasses.replace(log, event_count=event_count)


def up_to_peak(log: Log) -> Log:
    return beginning(log, log.summary.peak_event + 1)


def up_to_plateau(log: Log, patience: int) -> Log:
    """The log up to the first peak of live bytes that stands for `patience` events."""
    return beginning(log, log_library.load().demand_first_plateau(*log.events, log.new_block_array(), patience))


def estimated_start_up(log: Log) -> Log:
    return up_to_plateau(log, _PLATEAU_EVENTS)


def live_at_end(log: Log) -> Counter[int]:
    """How many blocks of each size are live after the last event."""
    sizes = log.new_block_array()
    log_library.load().demand_live_sizes(*log.events, sizes)
    return Counter(filter(None, sizes))


def live_blocks(log: Log, machine: Machine) -> Counter[int]:
    """The same, by the size of the pool block that each would take."""
    counts: Counter[int] = Counter()
    for size, count in live_at_end(log).items():
        counts[machine.block_size_for(size)] += count
    return counts


def live_bytes_at_end(log: Log) -> int:
    return sum(size * count for size, count in live_at_end(log).items())


def class_peaks(logs: Sequence[Log], limits: Sequence[int], widest: int) -> list[list[int]]:
    """peaks[first][last]: the most blocks of those size classes that one log had live at once.

    `limits` are the classes' ascending largest sizes. Runs of more than `widest` classes get 0.
    """
    classes = len(limits)
    peaks = (ctypes.c_int32 * classes**2)()
    for log in logs:
        live = (ctypes.c_int32 * classes)()
        bounds = (ctypes.c_uint32 * classes)(*limits)
        log_library.load().demand_class_peaks(*log.events, log.new_block_array(), bounds, classes, widest, live, peaks)
    return [peaks[first * classes : (first + 1) * classes] for first in range(classes)]


def pool_peaks(logs: Sequence[Log], sizes: Sequence[int]) -> list[int]:
    """Each pool's high-water count if all grow freely. The pools must cover every request."""
    limits = [size for i, size in enumerate(sizes) if size > max(sizes[:i], default=0)]
    peaks = class_peaks(logs, limits, 1)
    by_size = {size: peaks[i][i] for i, size in enumerate(limits)}
    # A row after a larger or an equal one is no request's first choice.
    return [by_size.pop(size, 0) for size in sizes]
