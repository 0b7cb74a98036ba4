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


def result_of(command: str, files: Sequence[Path], folder: Path, *flags: str) -> Any:
    """The command's JSON. `files` are the preloads and then the script; it runs in `folder`."""
    words = [
        sys.executable,
        str(builds.ROOT / "tools/pool_simulator.py"),
        command,
        *reference_runs.workload_flags(files),
    ]
    words += ["--target=cortex-m3", "--json", *flags]
    return json.loads(subprocess.run(words, cwd=folder, check=True, capture_output=True).stdout)
