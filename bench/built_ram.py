"""What `build` finds for each script on the Cortex-M3, with and without the texts and lines of errors."""

from __future__ import annotations

from pathlib import Path

import builds
import flash_builds
from sizing_commands import result_of
from subjects import Figures


def built_bytes(folder: Path) -> Figures:
    (folder / "empty.js").touch()
    workloads = {name: builds.files_of(name) for name in builds.SHARED_SCRIPTS}
    figures = {}
    for name, files in {**workloads, **flash_builds.LIBRARIES, "empty": [folder / "empty.js"]}.items():
        for variant, flags in {"": [], ", no_texts": ["--option-file", "no_texts"]}.items():
            result = result_of("build", files, folder, "--margin=0", f"--output-directory={name}", *flags)
            for part in ("ram", "stack", "flash"):
                figures[f"built for the Cortex-M3{variant}: {name}, {part}"] = result[f"{part}_bytes"]
    return figures
