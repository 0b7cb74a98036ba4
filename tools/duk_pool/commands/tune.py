"""duk-pool tune"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..reporters.size_report import deliver_sizing, size_heap
from .common import Context, Result, add_command, add_keep_going
from .fit import add_fit_flags
from .script_flags import add_ram_flags, ram_setup, request_of

if TYPE_CHECKING:
    from .common import Commands


def _run(context: Context) -> Result:
    request, setup = request_of(context.args), ram_setup(context.args)
    return deliver_sizing(context, size_heap(context, setup, request), setup.target.name)


def register(commands: Commands) -> None:
    example = "app.js --preload lib.js --target cortex-m3 --header pool_config.h"
    parser = add_command(commands, "tune", _run, "find and prove the RAM that scripts need", example)
    add_ram_flags(parser)
    add_fit_flags(parser, "the target's")
    add_keep_going(parser)
