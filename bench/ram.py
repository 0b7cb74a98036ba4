"""RAM over peak live bytes for a 32-bit target, as geometric means over logs."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Sequence
from pathlib import Path

import builds
import subjects
from duk_pool.fitting import fitter, replayer, steady
from duk_pool.formats.table import Machine, Table, arena_table
from subjects import Figures


def _scanned(table: Table, script: str) -> Table:
    """The table in the first steady region above the log's peak, as the peers are measured."""
    log = subjects.log(script)
    size = -(-log.summary.peak_bytes // steady.STEP_BYTES) * steady.STEP_BYTES
    while not steady.is_steady(lambda size: replayer.fits(table.in_region(size), [log]), size):
        size += steady.STEP_BYTES
    return table.in_region(size)


def _mean_ratio(scripts: Sequence[str], table_for: Callable[[str], Table]) -> float:
    return statistics.geometric_mean(
        table_for(name).ram_bytes / subjects.log(name).summary.peak_bytes for name in scripts
    )


def ratios(_folder: Path) -> Figures:
    shared, machine = builds.SHARED_SCRIPTS, Machine()
    common = fitter.fit(list(map(subjects.log, shared)), machine, fitter.Goal(0)).table
    measures = {
        "fitted": _mean_ratio(shared, lambda name: subjects.fitted(name, 0)),
        "untuned": _mean_ratio(shared, lambda name: _scanned(arena_table(0, machine), name)),
        "pools only": _mean_ratio(
            shared, lambda name: fitter.fit([subjects.log(name)], machine, fitter.Goal(0, pools_only=True)).table
        ),
        "unseen": _mean_ratio(builds.UNSEEN_SCRIPTS, lambda name: _scanned(common, name)),
    }
    return {f"RAM over peak live bytes: {name}": ratio for name, ratio in measures.items()}
