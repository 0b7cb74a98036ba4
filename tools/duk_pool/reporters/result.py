"""The result of a command, and helpers that lay out its text."""

from __future__ import annotations

import importlib.util
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

INSTALL_EXTRA = "matplotlib and Jinja2: pip install matplotlib Jinja2"


@dataclass
class Result:
    """What a command prints: `data` with --json, and `text` otherwise. A `failure` makes the exit status 1."""

    data: dict[str, Any]
    text: str
    failure: str | None = None


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def columns(lines: Iterable[Sequence[object]]) -> str:
    """Lays out a table, with the first column aligned left and the others aligned right."""
    cells = [[str(cell) for cell in line] for line in lines]
    widths = [max(map(len, column)) for column in zip(*cells)]
    return "\n".join(
        "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]).rstrip() for line in cells
    )


def columns_with_remarks(lines: Sequence[Sequence[object]]) -> str:
    """Lays out a table like `columns`, but the last cell of each line is free text that is aligned left."""
    aligned = columns(line[:-1] for line in lines).split("\n")
    width = max(map(len, aligned))
    return "\n".join(f"{text:{width}}  {line[-1]}".rstrip() for text, line in zip(aligned, lines))


def can_draw() -> bool:
    return all(map(importlib.util.find_spec, ("matplotlib", "jinja2")))
