"""duk-pool build"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from .. import pipeline
from ..firmware import output_folder
from ..reporters.folder_report import describe_folder
from ..reporters.result import Result
from ..sizing.budgets import Budget
from ..sizing.table_search import FOR_FOLDER
from .common import Context, add_command, size
from .fit import deliver
from .script_flags import add_flash_flags, flash_project, work_on
from .tune import add_size_flags, size_goal

if TYPE_CHECKING:
    from .common import Commands


def _run(context: Context) -> Result:
    folder, project = context.args.output_directory, flash_project(context)
    output_folder.refuse_foreign(folder)
    goal = size_goal(context, project, FOR_FOLDER)
    budget = Budget(context.args.max_ram, context.args.max_flash)
    sizing, names = work_on(context, project, lambda each: pipeline.build(project, goal, folder, each, budget))
    deliver(context, sizing.regions.fit, sizing.header)
    return describe_folder(folder, names, sizing, context.args.verbose, context.notes)


def register(commands: Commands) -> None:
    summary = "write Duktape with its built-ins and your scripts in flash, and a proved heap"
    parser = add_command(commands, "build", _run, summary, "main.js --output-directory firmware/js")
    add_flash_flags(parser)
    output = add_size_flags(parser)
    output.add_argument("--output-directory", required=True, type=Path, metavar="DIR", help="the folder to write")
    output.add_argument(
        "--compact",
        action="store_true",
        help="close the heap's gaps between callbacks; addresses then last only until the next duk_pool_poll()",
    )
    limits = parser.add_argument_group("budgets")
    limits.add_argument("--max-ram", type=size, metavar="SIZE", help="fail if the printed RAM is above this size")
    limits.add_argument("--max-flash", type=size, metavar="SIZE", help="fail if the printed flash is above this size")
