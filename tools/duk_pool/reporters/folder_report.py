"""Reports the folder that `build` wrote, and tells the user how to add it to the firmware."""

from __future__ import annotations

from pathlib import Path

from ..firmware import runtime
from ..sizing.measurements import Sizing
from .flash_report import add_flash
from .result import Result
from .size_report import describe_sizing


def _next_steps(folder: Path, sizing: Sizing, supplied: list[str]) -> str:
    project = sizing.project
    first = "".join(f'"{source.name}", then ' for source in project.preloads)
    scripts = " or ".join(f'"{source.name}"' for source in dict.fromkeys(project.scripts))
    own = [name for name in supplied if name not in runtime.GLOBALS]
    lines = [
        f"Wrote {folder}: compile its .c files, and include duk_pool_app.h. In the firmware:",
        "  - call duk_pool_start()",
        *([f"  - define the globals {', '.join(own)}"] if own else []),
        f"  - call duk_pool_run() for {first}{scripts}, and then duk_pool_poll() in a loop",
        "The size includes your own C bindings, even your own print or console, only if you pass them with --native.",
    ]
    if project.compacts:
        lines.append("duk_pool_poll() moves the heap's blocks. Keep no address across it, except of a pinned buffer.")
    if len(set(project.scripts)) > 1:
        lines.append("The heap is sized for one of these scripts at a time. If they run together, use --preload.")
    return "\n".join(lines)


def describe_folder(folder: Path, files: list[str], sizing: Sizing, is_verbose: bool, notes: list[str]) -> Result:
    result = describe_sizing(sizing, is_verbose, notes)
    add_flash(result, sizing, is_verbose)
    if percent := sizing.compaction_saving_percent:
        result.text += (
            f"\n\n--compact would save about {percent}% of the heap, by closing its gaps between callbacks. "
            "Your C code\nmust then keep no address of a string, buffer or object across duk_pool_poll()."
        )
    supplied = sorted({name for reference in sizing.references for name in reference.supplied_globals})
    result.text += f"\n\n{_next_steps(folder, sizing, supplied)}"
    result.data.update(
        compacts=sizing.project.compacts,
        compact_saving_percent=percent or None,
        globals_to_supply=supplied,
        output_directory=str(folder),
        files=files,
        inputs=[str(path.resolve()) for path in (*sizing.inputs, *sizing.project.duktape.paths)],
    )
    return result
