"""What `tune` finds for each script on the Cortex-M3."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import builds
from subjects import Figures


def tuned_bytes(folder: Path, scripts: Sequence[str] = builds.SHARED_SCRIPTS) -> Figures:
    figures = {}
    for name in scripts:
        *preloads, script = builds.files_of(name)
        command = [sys.executable, str(builds.ROOT / "tools/pool_simulator.py"), "tune", str(script), "--json"]
        command += ["--target", "cortex-m3", "--margin", "0", *(f"--preload={path}" for path in preloads)]
        output = subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout
        figures[f"tuned RAM on the Cortex-M3: {name}"] = json.loads(output)["ram_bytes"]
    return figures
