"""What `build` finds for each script on the Cortex-M3, with and without the texts and lines of errors."""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path

import builds
import flash_builds
from subjects import Figures


def built_bytes(folder: Path) -> Figures:
    (folder / "empty.js").touch()
    workloads = {name: builds.files_of(name) for name in builds.SHARED_SCRIPTS}
    figures = {}
    for name, (*preloads, script) in {**workloads, **flash_builds.LIBRARIES, "empty": [folder / "empty.js"]}.items():
        command = [sys.executable, str(builds.ROOT / "tools/pool_simulator.py"), "build", str(script), "--json"]
        command += ["--target", "cortex-m3", "--margin", "0", *(f"--preload={path}" for path in preloads)]
        for variant, flags in {"": [], ", no_texts": ["--option-file", "no_texts"]}.items():
            arguments = [*flags, "--output-directory", name]
            result = json.loads(subprocess.run(command + arguments, cwd=folder, check=True, capture_output=True).stdout)
            for part in ("ram", "stack", "flash"):
                figures[f"built for the Cortex-M3{variant}: {name}, {part}"] = result[f"{part}_bytes"]
    return figures
