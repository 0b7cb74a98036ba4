"""100 million calls in one arena."""

from __future__ import annotations

from pathlib import Path

import builds
import subjects
from duk_pool import paths
from subjects import Figures

_CALLS = 100_000_000


def soak(folder: Path) -> Figures:
    """Instructions include the loop. The program fails on the first call that fails."""
    parts = [*builds.CORE, paths.MODULES / "duk_alloc_inspect.c", subjects.BENCH / "soak.c"]
    program = builds.compile_program(builds.host(), folder / "soak", [*subjects.FLAGS, builds.ARENA, *parts])
    logs = [subjects.events_file(script, folder) for script in builds.SHARED_SCRIPTS]
    windows, output = subjects.callgrind([program, str(_CALLS), *logs], folder, "--instr-atstart=no")
    window_calls, free_blocks, used_bytes = map(int, output.split())
    return {
        **{f"soak, instructions per call: tenth {i + 1}": total / window_calls for i, total in enumerate(windows)},
        "soak, at the end: free blocks": free_blocks,
        "soak, at the end: used bytes": used_bytes,
    }
