"""What a command ends with, and the helpers that lay out its text."""

from __future__ import annotations

import importlib.util
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

INSTALL_EXTRA = "matplotlib and Jinja2: pip install matplotlib Jinja2"


@dataclass
class Result:
    """`data` is printed with --json, else `text`."""

    data: dict[str, Any]
    text: str
    failure: str | None = None


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def columns(lines: Iterable[Sequence[object]]) -> str:
    """The first column is aligned left, the others right."""
    cells = [[str(cell) for cell in line] for line in lines]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return "\n".join(
        "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]).rstrip() for line in cells
    )


def can_draw() -> bool:
    return all(map(importlib.util.find_spec, ("matplotlib", "jinja2")))
