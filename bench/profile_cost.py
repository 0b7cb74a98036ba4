"""The time and memory of a profile, and how close its peak is to the true one."""

from __future__ import annotations

import argparse
import dataclasses
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

import builds
from duk_pool import processes
from duk_pool.commands.scripts import add_flash_flags, flash_setup, request_of
from duk_pool.engine.report import Run
from duk_pool.engine.runner import Engine, Watch
from duk_pool.engine.scripts import Workload
from duk_pool.profiling.profile import Profile, read_profile
from duk_pool.progress import no_progress
from duk_pool.sizing import survey
from duk_pool.sizing.workshop import Workshop
from subjects import Figures

T = TypeVar("T")

# As values of Watch.profile.
OFF, ON, AT_EVERY_REQUEST = range(3)
_SECONDS = 600
_LENGTHS = (10_000, 100_000, 1_000_000)

# Scripts that do little but allocate, so that a profile's share of the time is at its largest.
_HARD = {
    "only_growth": "var kept = [];\nwhile (kept.length < 4000) { kept.push({}); }",
    "only_garbage": (
        "var kept = [];\nwhile (kept.length < 200) { kept.push({}); }\n"
        "for (var i = 0; i < 10000; i++) { var cycle = {}; cycle.self = cycle; }"
    ),
    "only_a_leak": "var newest;\nsetInterval(function () { newest = { older: newest }; }, 1000);",
    "idle_timer": "var kept = [];\nwhile (kept.length < 4000) { kept.push({}); }\nsetInterval(function () {}, 1000);",
}
# It compiles code, leaves garbage and keeps a ring, for as long as it may.
ENDLESS = """var ring = [], n = 0;
setInterval(function () {
    var entry = ring[n % 100] = { text: 'entry ' + n++ };
    entry.self = entry;
    if (n % 50 === 0) { eval('n + ' + n); }
}, 1000);"""
_MEASURED = """
import sys
sys.path.insert(0, sys.argv.pop(1))
from duk_pool.cli import main
main()
print(open("/proc/self/status").read())
"""


class Measured(NamedTuple):
    run: Run
    profile: Profile | None


def measure(engine: Engine, workload: Workload, mode: int) -> Measured:
    run = engine.run(workload, engine.roomy, Watch(_SECONDS, profile=mode))
    return Measured(run, read_profile(run, workload))


def on_each(arguments: Sequence[object], folder: Path, work: Callable[[Engine, Workload], T]) -> dict[str, T]:
    """By the script's stem. `arguments` are those of `profile`; the target is wasm32, which counts instructions."""
    parser = argparse.ArgumentParser()
    add_flash_flags(parser)
    args = parser.parse_args([*map(str, arguments), "--target", "wasm32"])
    setup = flash_setup(args)

    def run_all() -> dict[str, T]:
        workshop = Workshop(setup, setup.target, folder, no_progress)
        return {each.script.stem: work(workshop.searcher, each) for each in survey.prepare(workshop, request_of(args))}

    return processes.on_worker(run_all)


def write_workloads(folder: Path) -> list[Path]:
    """One list of scripts has one list of preloads, so `templates` requires its library instead."""
    (folder / "mustache.js").write_bytes(builds.MUSTACHE.read_bytes())
    for name in builds.EIGHT_SCRIPTS:
        first = "var Mustache = require('./mustache'); " if name == "templates" else ""
        (folder / f"{name}.js").write_text(first + (builds.ROOT / f"workloads/{name}.js").read_text())
    return [folder / f"{name}.js" for name in builds.EIGHT_SCRIPTS]


def _ratios(engine: Engine, workload: Workload) -> tuple[float, float]:
    plain, usual, exhaustive = (measure(engine, workload, mode) for mode in (OFF, ON, AT_EVERY_REQUEST))
    if not (usual.run.instructions and plain.run.instructions and usual.profile and exhaustive.profile):
        raise RuntimeError(f"{workload.script} has no profile")
    return usual.run.instructions / plain.run.instructions, usual.profile.peak.bytes / exhaustive.profile.peak.bytes


def own_bytes(engine: Engine, workload: Workload, seconds: int) -> int:
    """All that a profile of this length ever takes outside the region."""
    return measure(engine, dataclasses.replace(workload, run_for_seconds=seconds), ON).run.figures["own_bytes"]


def _peak_kib(script: Path, seconds: int) -> int:
    """wasm32 runs inside the command's process, so this includes the profiler's own memory."""
    arguments = ["profile", str(script), "--target", "wasm32", "--run-for", str(seconds)]
    command = [sys.executable, "-c", _MEASURED, str(builds.ROOT / "tools"), *arguments]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return int(re.findall(r"VmHWM:\s*(\d+)", output)[0])


def profile_cost(folder: Path) -> Figures:
    for name, text in {**_HARD, "endless": ENDLESS}.items():
        (folder / f"{name}.js").write_text(text)
    scripts = [*write_workloads(folder), *(folder / f"{name}.js" for name in _HARD)]
    figures: Figures = {}
    for name, (time, peak) in on_each(scripts, folder, _ratios).items():
        figures[f"profile of {name}: instructions over a plain run"] = time
        figures[f"profile of {name}: peak over that of a census at every request"] = peak
    endless = folder / "endless.js"
    taken = on_each([endless], folder, lambda engine, workload: [own_bytes(engine, workload, s) for s in _LENGTHS])
    for seconds, count in zip(_LENGTHS, taken["endless"]):
        figures[f"profile of {seconds} callbacks: bytes outside the region"] = count
        figures[f"profile of {seconds} callbacks: KiB of the whole command"] = _peak_kib(endless, seconds)
    return figures
