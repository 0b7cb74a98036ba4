"""The seconds that `tune` and `build` take for the Cortex-M3, with warm caches."""

from __future__ import annotations

import subprocess
import sys
import time
from pathlib import Path

import builds
import surveys
from subjects import Figures

_COMMANDS = (("tune",), ("build", "--output-directory=js"))
# The first run also fills the caches.
_RUNS = 2


def _seconds(words: list[str], folder: Path) -> float:
    command = [sys.executable, str(builds.ROOT / "tools/pool_simulator.py"), *words, "--target=cortex-m3"]
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def seconds(folder: Path) -> Figures:
    figures = {}
    for command in _COMMANDS:
        for name in builds.SHARED_SCRIPTS:
            words = [*command, *surveys.workload_flags(builds.files_of(name))]
            figures[f"seconds to {command[0]}: {name}"] = min(_seconds(words, folder) for _ in range(_RUNS))
    return figures
