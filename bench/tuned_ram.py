"""What `tune` finds for each script on the Cortex-M3."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import builds
from sizing_commands import result_of
from subjects import Figures


def tuned_bytes(folder: Path, scripts: Sequence[str]) -> Figures:
    figures = {}
    for name in scripts:
        result = result_of("tune", builds.files_of(name), folder, "--margin=0")
        figures[f"tuned RAM on the Cortex-M3: {name}"] = result["ram_bytes"]
    return figures
