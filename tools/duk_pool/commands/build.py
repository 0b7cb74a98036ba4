"""duk-pool build"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..bundle import output_folder
from ..bundle.manifests import manifest_files
from ..reporters.size_report import deliver_sizing, inputs_of, size_heap
from ..sizing.reference import Request
from ..sizing.size import Sizing
from .common import Context, Result, add_command, add_keep_going
from .fit import add_fit_flags
from .script_flags import add_flash_flags, flash_setup, request_of

if TYPE_CHECKING:
    from .common import Commands


def _next_steps(folder: Path, request: Request, supplied: list[str]) -> str:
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


def _supplied_globals(sizing: Sizing) -> list[str]:
    return sorted({name for survey in sizing.surveys for name in survey.supplied_globals})


def _run(context: Context) -> Result:
    folder = context.args.output_directory
    request, setup = request_of(context.args), flash_setup(context.args)
    output_folder.refuse_foreign(folder)
    sizing = size_heap(context, setup, request)
    inputs = [*inputs_of(setup, request, sizing.surveys), *setup.duktape.paths]
    files = {**sizing.files, **manifest_files(sizing.files, setup.duktape)}
    output_folder.write(folder, files, inputs)

    result, supplied = deliver_sizing(context, sizing, setup.target.name), _supplied_globals(sizing)
    result.text += f"\n\n{_next_steps(folder, request, supplied)}"
    result.data.update(
        flash_bytes=sizing.flash_bytes,
        globals_to_supply=supplied,
        output_directory=str(folder),
        files=sorted(files),
        inputs=[str(path.resolve()) for path in inputs],
    )
    return result


def register(commands: Commands) -> None:
    summary = "write Duktape with its built-ins and your scripts in flash, and a proved heap"
    parser = add_command(commands, "build", _run, summary, "main.js --output-directory firmware/js")
    parser.add_argument("--output-directory", required=True, type=Path, metavar="DIR")
    add_flash_flags(parser)
    add_fit_flags(parser, "the target's")
    add_keep_going(parser)
