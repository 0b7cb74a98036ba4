"""Runs scripts with and without the profiler, on wasm32."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

import builds
import reference_runs
from duk_pool import processes
from duk_pool.harness.runner import Engine, RunOptions
from duk_pool.harness.runs import Run
from duk_pool.profiling.sites import Profile, read_profile
from duk_pool.scripts.programs import Program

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


def measure(engine: Engine, program: Program, mode: int) -> Measured:
    run = engine.run(program, engine.largest, RunOptions(_SECONDS, profile=mode))
    return Measured(run, read_profile(run, program))


def on_each(arguments: Sequence[object], work: Callable[[Engine, Program], T]) -> dict[str, T]:
    """By the script's stem. `arguments` are those of `profile`; the target is wasm32, which counts instructions."""
    with reference_runs.engines_of("profile", *arguments, "--target=wasm32") as (engines, found):
        programs = [each.program for each in found]
        return processes.on_worker(lambda: {each.script.stem: work(engines.search, each) for each in programs})


def write_workloads(folder: Path) -> list[Path]:
    """One list of scripts has one list of preloads, so `templates` requires its library instead."""
    (folder / "mustache.js").write_bytes(builds.MUSTACHE.read_bytes())
    for name in builds.EIGHT_SCRIPTS:
        first = "var Mustache = require('./mustache'); " if name == "templates" else ""
        (folder / f"{name}.js").write_text(first + (builds.ROOT / f"workloads/{name}.js").read_text())
    return [folder / f"{name}.js" for name in builds.EIGHT_SCRIPTS]


def own_bytes(engine: Engine, program: Program, seconds: int) -> int:
    """All that a profile of this length ever takes outside the region."""
    return measure(engine, dataclasses.replace(program, run_for_seconds=seconds), ON).run.figures["own_bytes"]
