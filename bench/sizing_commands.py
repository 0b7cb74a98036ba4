"""Runs `tune` or `build` for the Cortex-M3, as a user would."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import builds
import reference_runs


def run_tool(folder: Path, *arguments: str) -> bytes:
    words = [sys.executable, str(builds.ROOT / "tools/pool_simulator.py"), *arguments]
    return subprocess.run(words, cwd=folder, check=True, capture_output=True).stdout


def result_of(command: str, files: Sequence[Path], folder: Path, *flags: str) -> Any:
    """The command's JSON. `files` are the preloads and then the script; it runs in `folder`."""
    scripts = reference_runs.workload_flags(files)
    return json.loads(run_tool(folder, command, *scripts, "--target=cortex-m3", "--json", *flags))
