"""duk-pool stats"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..reporters.result import Result
from ..reporters.stats_report import describe_logs
from .common import Context, add_command, add_logs

if TYPE_CHECKING:
    from .common import Commands


def _run(context: Context) -> Result:
    return describe_logs(context.read_logs(context.args.logs))


def register(commands: Commands) -> None:
    add_logs(add_command(commands, "stats", _run, "show what logs ask for", "uart.log"))
