"""The seconds that `tune`, `build` and `run` take, with warm caches."""

from __future__ import annotations

import os
import time
from pathlib import Path

import builds
from sizing_commands import result_of, run_tool
from subjects import Figures

_COMMANDS = {"tune": [], "build": ["--output-directory=js"]}
# The first run also fills the caches.
_RUNS = 2


def _seconds(command: str, script: str, folder: Path) -> float:
    start = time.perf_counter()
    result_of(command, builds.files_of(script), folder, *_COMMANDS[command])
    return time.perf_counter() - start


def seconds(folder: Path) -> Figures:
    return {
        f"seconds to {command}: {name}": min(_seconds(command, name, folder) for _ in range(_RUNS))
        for command in _COMMANDS
        for name in builds.SHARED_SCRIPTS
    }


def _cpu_seconds(folder: Path, *arguments: str) -> float:
    before = os.times()
    run_tool(folder, *arguments)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def run_over_build(folder: Path) -> Figures:
    """Each command has its default target."""
    script = str(builds.ROOT / "examples/typescript/main.ts")
    commands = (["run", script], ["build", script, *_COMMANDS["build"]])
    run, build = (min(_cpu_seconds(folder, *words) for _ in range(1 + _RUNS)) for words in commands)
    return {"CPU seconds to run": run, "CPU seconds to build": build, "run over build": run / build}
