"""Runs scripts with and without the profiler, on wasm32."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

import builds
import reference_runs
from duk_pool.execution.engines import Engines, with_engines
from duk_pool.execution.runner import Engine, RunOptions
from duk_pool.execution.runs import Run
from duk_pool.execution.workload import Workload
from duk_pool.profiling.sites import Profile, read_profile
from duk_pool.progress import no_progress

T = TypeVar("T")

# As values of RunOptions.profile.
OFF, ON, AT_EVERY_REQUEST = range(3)
_SECONDS = 600
# It compiles code, leaves garbage and keeps a ring, for as long as it may.
ENDLESS = """var ring = [], n = 0;
setInterval(function () {
    var entry = ring[n % 100] = { text: 'entry ' + n++ };
    entry.self = entry;
    if (n % 50 === 0) { eval('n + ' + n); }
}, 1000);"""


class Measured(NamedTuple):
    run: Run
    profile: Profile | None


def measure(engine: Engine, workload: Workload, mode: int) -> Measured:
    run = engine.run(workload, engine.largest, RunOptions(_SECONDS, profile=mode))
    return Measured(run, read_profile(run, workload))


def on_each(arguments: Sequence[object], work: Callable[[Engine, Workload], T]) -> dict[str, T]:
    """By the script's stem. `arguments` are those of `profile`; the target is wasm32, which counts instructions."""
    _, setup = reference_runs.parsed("profile", *arguments, "--target=wasm32")

    def run_all(engines: Engines) -> dict[str, T]:
        return {each.workload.script.stem: work(engines.search, each.workload) for each in engines.listings}

    return with_engines(setup, no_progress, [], run_all)


def write_workloads(folder: Path) -> list[Path]:
    """One list of scripts has one list of preloads, so `templates` requires its library instead."""
    (folder / "mustache.js").write_bytes(builds.MUSTACHE.read_bytes())
    for name in builds.EIGHT_SCRIPTS:
        first = "var Mustache = require('./mustache'); " if name == "templates" else ""
        (folder / f"{name}.js").write_text(first + (builds.ROOT / f"workloads/{name}.js").read_text())
    return [folder / f"{name}.js" for name in builds.EIGHT_SCRIPTS]


def own_bytes(engine: Engine, workload: Workload, seconds: int) -> int:
    """All that a profile of this length ever takes outside the region."""
    return measure(engine, dataclasses.replace(workload, run_for_seconds=seconds), ON).run.figures["own_bytes"]
