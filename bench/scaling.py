"""The least region over the peak live bytes, for fitted tables under loads that they were not fitted to."""

from __future__ import annotations

import functools
import re
import statistics
from collections.abc import Mapping, Sequence
from pathlib import Path

import builds
from duk_pool.fitting import fitter, replayer, steady
from duk_pool.formats.logs import Log, read_log
from duk_pool.formats.table import MAX_COMPRESSED_REGION_BYTES, Machine, Table, arena_table
from duk_pool.harness import targets
from subjects import Figures

# The numbers in each workload that say how much it keeps alive, each with the text before it.
_LOADS = {
    "telemetry": ["length > 60"],
    "events": ["1 + next(25", "now % 25"],
    "nmea": ["length > 100", "splice(0, 50", "n < 250"],
    "phases": ["i < 400", "i < 120", "i < 24"],
    "templates": ["round * 4"],
    "packets": ["air.length > 24"],
    "routing": ["cached > 48", "'site' + next(3"],
    "statechart": ["programme(6", "next(14"],
}
_LIGHT, _FITTED, _HEAVIER = 0.5, 1, (1.5, 2)

# A program's logs by load.
Loads = Mapping[float, Log]


def _with_load(script: str, places: Sequence[str], load: float) -> str:
    for place in places:
        if place not in script:
            raise ValueError(f"the workload no longer has {place!r}")
        script = script.replace(place, re.sub(r"\d+$", lambda number: str(round(int(number[0]) * load)), place))
    return script


def _recorded(folder: Path) -> list[Loads]:
    board = targets.cortex_m3()
    runner = builds.compile_runner(board, folder, builds.duktape_object(board, folder, builds.COMPRESSED, ["-O1"]), [])

    def record(name: str, load: float) -> Log:
        files = builds.copy_scripts(name, folder)
        script = folder / files[-1]
        script.write_text(_with_load(script.read_text(), _LOADS[name], load))
        builds.run(board, runner, "--region", MAX_COMPRESSED_REGION_BYTES, "--log", "run.log", *files)
        return read_log(folder / "run.log")

    return [{load: record(name, load) for load in (_LIGHT, _FITTED, *_HEAVIER)} for name in _LOADS]


def _ratio(table: Table, log: Log) -> float:
    """The first steady region above the log's peak counts, as in the benchmark `ram`."""
    peak: int = log.summary.peak_bytes
    passes = functools.cache(lambda size: replayer.fits(table.in_region(size), [log]))
    size = peak - peak % steady.STEP_BYTES
    while not steady.is_steady(passes, size):
        size += steady.STEP_BYTES
    return size / peak


def figures_for(programs: Sequence[Loads]) -> Figures:
    def fitted(*loads: float) -> list[Table]:
        return [fitter.fit([logs[load] for load in loads], Machine(), fitter.Goal(0)).table for logs in programs]

    tables = {
        "one log": fitted(_FITTED),
        "two logs": fitted(_LIGHT, _FITTED),
        "arena alone": [arena_table(0, Machine())] * len(programs),
    }
    figures = {}
    for kind, each in tables.items():
        pairs = list(zip(each, programs))
        cases = {
            "heavier loads": [_ratio(table, logs[load]) for table, logs in pairs for load in _HEAVIER],
            "larger programs": [
                _ratio(table, other[_HEAVIER[-1]])
                for table, logs in pairs
                for other in programs
                if other is not logs and other[_HEAVIER[-1]].summary.peak_bytes > logs[_FITTED].summary.peak_bytes
            ],
        }
        for case, ratios in cases.items():
            figures[f"region over peak, {kind}, {case}: geometric mean"] = statistics.geometric_mean(ratios)
            figures[f"region over peak, {kind}, {case}: worst"] = max(ratios)
    return figures


def other_loads(folder: Path) -> Figures:
    return figures_for(_recorded(folder))
