"""What build says of the folder that it wrote."""

from __future__ import annotations

from pathlib import Path

from ..sizing.size import Sizing
from .result import Result
from .size_report import describe_sizing


def _next_steps(folder: Path, sizing: Sizing, supplied: list[str]) -> str:
    request = sizing.setup.request
    first = "".join(f'"{source.name}", then ' for source in request.preloads)
    scripts = " or ".join(f'"{source.name}"' for source in dict.fromkeys(request.scripts))
    lines = [
        f"Wrote {folder}: compile its .c files, and include duk_pool_app.h. In the firmware:",
        "  - call duk_pool_create_heap()",
        *([f"  - define the globals {', '.join(supplied)}"] if supplied else []),
        f"  - duk_pool_push_script() and call {first}{scripts}",
    ]
    if len(set(request.scripts)) > 1:
        lines.append("The region holds one of these scripts at a time. Name scripts that share a heap with --preload.")
    return "\n".join(lines)


def describe_folder(folder: Path, files: list[str], sizing: Sizing, is_verbose: bool, notes: list[str]) -> Result:
    result = describe_sizing(sizing, is_verbose, notes)
    supplied = sorted({name for reference in sizing.references for name in reference.supplied_globals})
    result.text += f"\n\n{_next_steps(folder, sizing, supplied)}"
    result.data.update(
        flash_bytes=sizing.flash_bytes,
        globals_to_supply=supplied,
        output_directory=str(folder),
        files=files,
        inputs=[str(path.resolve()) for path in (*sizing.inputs, *sizing.setup.duktape.paths)],
    )
    return result
