"""Whether the default size holds in disturbed runs that its search did not use."""

from __future__ import annotations

import dataclasses
import random
from pathlib import Path

import builds
import reference_runs
from duk_pool import processes
from duk_pool.harness.runner import HeapConfig
from subjects import Figures

RUNS = 200
_LARGER_SHARE = 0.25


def _disturbed(heap: HeapConfig, chance: random.Random) -> HeapConfig:
    """The search takes offsets below 128 and seeds below 16."""
    size = heap.table.region_bytes
    larger = chance.randrange(0, size // 2, 4) if chance.random() < _LARGER_SHARE else 0
    return dataclasses.replace(
        heap.in_region(size + larger),
        offset=chance.randrange(128, 1 << 16, 4),
        seed=chance.randrange(16, 1 << 30),
        ballast_bytes=chance.randrange(513),
    )


def _passing_runs(command: str, script: str) -> int:
    flags = [*reference_runs.workload_flags(builds.files_of(script)), "--target=wasm32"]
    recommended, chance = reference_runs.sizing_of(command, *flags).regions.recommended, random.Random(script)
    runs = [_disturbed(recommended, chance) for _ in range(RUNS)]
    with reference_runs.tester_of(command, *flags) as tester:
        return sum(processes.in_parallel(lambda run: tester.is_right(0, tester.run(0, run), run.seed), runs))


def passing_runs(_folder: Path) -> Figures:
    return {
        f"disturbed runs passed, of {RUNS}: {command} {script}": _passing_runs(command, script)
        for command in ("build", "tune")
        for script in builds.EIGHT_SCRIPTS
    }
