"""The seconds that `tune` and `build` take for the Cortex-M3, with warm caches."""

from __future__ import annotations

import time
from pathlib import Path

import builds
from sizing_commands import result_of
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
