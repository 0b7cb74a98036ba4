"""How near `build` comes to the least RAM that any allocator could run a script in, and what that costs in time."""

from __future__ import annotations

import functools
import statistics
from collections.abc import Sequence
from pathlib import Path

import builds
import cortex_m
import flash_builds
from sizing_commands import result_of
from subjects import BENCH, Figures


def _measure(files: Sequence[Path], built: Path) -> Figures:
    """The floor and the instructions come from a program of our own, compiled with the folder that `build` wrote."""
    board = cortex_m.counting_m3(0)
    build = functools.partial(result_of, "build", files, built.parent, f"--output-directory={built}")
    ram_bytes = build("--margin=0")["ram_bytes"]
    names = [name for name in build()["files"] if name.endswith((".c", ".h"))]
    objects = flash_builds.compile_folder([*board.compiler, "-Os"], built, {n: (built / n).read_bytes() for n in names})
    parts = [BENCH / "capped_run.c", builds.RUNNER / "run_scripts.c", *objects]
    program = builds.compile_program(board, built / "capped", ["-Os", *parts])
    floor, tight, large = (
        int(builds.run(board, program, mode, *(path.name for path in files)).stdout.split()[-1])
        for mode in ("floor", "region", "large")
    )
    return {
        "floor": floor,
        "RAM at no margin": ram_bytes,
        "RAM over the floor": ram_bytes / floor,
        "instructions over a run in 220 KiB": tight / large,
    }


def ratios(folder: Path, scripts: Sequence[str] = builds.EIGHT_SCRIPTS) -> Figures:
    measured = {name: _measure(builds.files_of(name), folder / name) for name in scripts}
    figures = {f"{what}: {name}": value for name, each in measured.items() for what, value in each.items()}
    for what in ("RAM over the floor", "instructions over a run in 220 KiB"):
        figures[f"{what}: mean"] = statistics.geometric_mean(each[what] for each in measured.values())
        figures[f"{what}: worst"] = max(each[what] for each in measured.values())
    return figures
