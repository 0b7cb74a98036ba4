"""Estimates what `build --compact` would save."""

from __future__ import annotations

import contextlib
import dataclasses
import itertools

from ..errors import PoolError
from .disturbances import Disturbances
from .regions import Regions
from .tester import Tester

# A smaller saving is not worth the flag's rules, and finer steps are not worth their runs.
_PERCENTS = (10, 20, 30, 40, 50)


def saving_percent(tester: Tester, disturbances: Disturbances, regions: Regions) -> int:
    """The largest of `_PERCENTS` by which the smallest region could shrink, or else 0.

    Only inputs of varying lengths leave enough gaps between callbacks. A few of their runs stand for the whole search.
    """
    engine, smallest, align = tester.engine, regions.smallest, disturbances.align
    is_one_arena = smallest.table.has_arena and len(smallest.table.rows) == 1
    if engine.compacts or not (engine.can_compact and disturbances.varies_lengths and is_one_arena):
        return 0

    def passes(percent: int) -> bool:
        size = smallest.table.region_bytes * (100 - percent) // 100 // align * align
        heap = dataclasses.replace(smallest.in_region(size), tries_compaction=True)
        groups = ([heap], disturbances.each_kind_of_lengths(heap, is_long=True))
        return not any(map(tester.first_failing, groups))

    # Without the flag, the user's C may keep addresses. It then crashes in these runs, which must not fail the command.
    with contextlib.suppress(PoolError):
        return max(itertools.takewhile(passes, _PERCENTS), default=0)
    return 0
