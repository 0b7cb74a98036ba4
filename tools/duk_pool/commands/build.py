"""duk-pool build"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..bundle import output_folder
from ..bundle.manifests import manifest_files
from ..reporters.folder_report import describe_folder
from ..reporters.result import Result
from ..scripts.shipped import files_for_scripts
from .common import Context, add_command
from .fit import deliver
from .script_flags import add_flash_flags, flash_setup
from .tune import add_size_flags, size_heap

if TYPE_CHECKING:
    from .common import Commands


def _run(context: Context) -> Result:
    folder, setup = context.args.output_directory, flash_setup(context)
    output_folder.refuse_foreign(folder)
    sizing = size_heap(context, setup)
    files = {**sizing.files, **manifest_files(sizing.files, setup.duktape), **files_for_scripts(setup.request.reader)}
    names = output_folder.write(folder, files, [*sizing.inputs, *setup.duktape.paths], context.notes)
    deliver(context, sizing.regions.fit, sizing.header)
    return describe_folder(folder, names, sizing, context.args.verbose, context.notes)


def register(commands: Commands) -> None:
    summary = "write Duktape with its built-ins and your scripts in flash, and a proved heap"
    parser = add_command(commands, "build", _run, summary, "main.js --output-directory firmware/js")
    add_flash_flags(parser)
    output = add_size_flags(parser)
    output.add_argument("--output-directory", required=True, type=Path, metavar="DIR", help="the folder to write")
