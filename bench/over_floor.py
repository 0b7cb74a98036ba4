"""How near `build` comes to the least RAM that any allocator could run a script in, and what that costs in time."""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import builds
import cortex_m
import flash_builds
from subjects import BENCH, Figures

EIGHT_SCRIPTS = (*builds.SHARED_SCRIPTS, *builds.UNSEEN_SCRIPTS)


def _build(files: Sequence[Path], folder: Path, *flags: str) -> Any:
    *preloads, script = files
    command = [sys.executable, str(builds.ROOT / "tools/pool_simulator.py"), "build", str(script), "--json", *flags]
    command += ["--target=cortex-m3", f"--output-directory={folder}", *(f"--preload={path}" for path in preloads)]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def _measure(files: Sequence[Path], built: Path) -> Figures:
    """The floor and the instructions come from a program of our own, compiled with the folder that `build` wrote."""
    board = cortex_m.counting_m3(0)
    ram_bytes = _build(files, built, "--margin=0")["ram_bytes"]
    names = [name for name in _build(files, built)["files"] if name.endswith((".c", ".h"))]
    objects = flash_builds.compile_folder([*board.compiler, "-Os"], built, {n: (built / n).read_bytes() for n in names})
    program = builds.compile_program(board, built / "capped", ["-Os", BENCH / "capped_run.c", *objects])
    floor, tight, roomy = (
        int(builds.run(board, program, mode, *(path.name for path in files)).stdout)
        for mode in ("floor", "region", "roomy")
    )
    return {
        "floor": floor,
        "RAM at no margin": ram_bytes,
        "RAM over the floor": ram_bytes / floor,
        "instructions over a roomy run": tight / roomy,
    }


def ratios(folder: Path, scripts: Sequence[str] = EIGHT_SCRIPTS) -> Figures:
    measured = {name: _measure(builds.files_of(name), folder / name) for name in scripts}
    figures = {f"{what}: {name}": value for name, each in measured.items() for what, value in each.items()}
    for what in ("RAM over the floor", "instructions over a roomy run"):
        figures[f"{what}: mean"] = statistics.geometric_mean(each[what] for each in measured.values())
        figures[f"{what}: worst"] = max(each[what] for each in measured.values())
    return figures
