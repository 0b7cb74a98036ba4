"""The time and memory of a profile, and how close its peak is to the true one."""

from __future__ import annotations

import re
import subprocess
import sys
from pathlib import Path

import builds
from duk_pool.harness.runner import Engine
from duk_pool.scripts.programs import Program
from profile_runs import AT_EVERY_REQUEST, ENDLESS, OFF, ON, measure, on_each, own_bytes, write_workloads
from subjects import Figures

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
_MEASURED = """
import sys
sys.path.insert(0, sys.argv.pop(1))
from duk_pool.cli import main
main()
print(open("/proc/self/status").read())
"""


def _ratios(engine: Engine, program: Program) -> tuple[float, float]:
    plain, usual, exhaustive = (measure(engine, program, mode) for mode in (OFF, ON, AT_EVERY_REQUEST))
    if not (usual.run.instructions and plain.run.instructions and usual.profile and exhaustive.profile):
        raise RuntimeError(f"{program.script} has no profile")
    return usual.run.instructions / plain.run.instructions, usual.profile.peak.bytes / exhaustive.profile.peak.bytes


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
    for name, (time, peak) in on_each(scripts, _ratios).items():
        figures[f"profile of {name}: instructions over a plain run"] = time
        figures[f"profile of {name}: peak over that of a snapshot at every request"] = peak
    endless = folder / "endless.js"
    taken = on_each([endless], lambda engine, program: [own_bytes(engine, program, s) for s in _LENGTHS])
    for seconds, count in zip(_LENGTHS, taken["endless"]):
        figures[f"profile of {seconds} callbacks: bytes outside the region"] = count
        figures[f"profile of {seconds} callbacks: KiB of the whole command"] = _peak_kib(endless, seconds)
    return figures
