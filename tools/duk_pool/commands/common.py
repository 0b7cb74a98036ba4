"""Flags and input that several commands share."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import PoolError
from ..formats.logs import STANDARD_INPUT, Log, read_log
from ..formats.table import MAX_REGION_BYTES
from ..progress import Progress
from ..reporters.result import Result, counted
from ..reporters.unserved_report import log_note

if TYPE_CHECKING:
    Commands = argparse._SubParsersAction[argparse.ArgumentParser]


@dataclass
class Context:
    """What a running command works with. Its notes go to standard error when it ends, even if it fails."""

    args: argparse.Namespace
    progress: Progress
    notes: list[str] = field(default_factory=list)

    def read_logs(self, paths: Sequence[Path]) -> list[Log]:
        if paths.count(STANDARD_INPUT) > 1:
            raise PoolError("standard input can be read only once")
        logs = [read_log(path, self.args.keep_going, self.progress) for path in paths]
        self.notes += filter(None, map(log_note, logs))
        for log in logs:
            if log.summary.skipped_lines:
                self.notes.append(f"{log.name}: skipped {counted(log.summary.skipped_lines, 'line')} with no event")
            if log.summary.repairs:
                self.notes.append(
                    f"{log.name}: continued past {counted(log.summary.repairs, 'doubtful event')}, so the device "
                    "may need a different amount of memory. To be sure, record the log again from reset"
                )
        return logs


def add_command(
    commands: Commands, name: str, run: Callable[[Context], Result], summary: str, example: str = ""
) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=f"example:\n  duk-pool {name} {example}" if example else None,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    parser.add_argument("--json", action="store_true", default=argparse.SUPPRESS, help="print the result as JSON")
    return parser


def add_keep_going(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--keep-going", action="store_true", help="accept a log that starts late, has lost lines or includes a reboot"
    )


def add_logs(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("logs")
    meaning = "an allocation log, plain or gzipped; write - to read standard input"
    group.add_argument("logs", nargs="+", type=Path, metavar="LOG", help=meaning)
    add_keep_going(group)


def size(text: str) -> int:
    match = re.fullmatch(r"(\d{1,12}) ?(?:([KM])(?:i?B)?|B)?", text.strip(), re.IGNORECASE)
    value = int(match[1]) << {"": 0, "K": 10, "M": 20}[(match[2] or "").upper()] if match else 0
    if not 0 < value <= MAX_REGION_BYTES:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size from 1 byte to 1 GiB, such as 65536, 64K or 64KiB")
    return value


def number_up_to(limit: int) -> Callable[[str], float]:
    def number(text: str) -> float:
        value = float(text.removesuffix("%"))
        if not 0 <= value <= limit:
            raise argparse.ArgumentTypeError(f"{text!r} is not from 0 to {limit}")
        return value

    return number
