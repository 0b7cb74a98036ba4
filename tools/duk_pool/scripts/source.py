"""A script's file as the engine gets it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from ..errors import PoolError
from ..files import read_text

_NOT_UTF_8 = re.compile("[\udc80-\udcff]+")


@dataclass(frozen=True)
class Source:
    """`name` is what the engine calls the file. `guessed_line` is the first that was not UTF-8, if any."""

    path: Path
    name: str
    text: str
    guessed_line: int = 0


def read_source(path: Path, name: str) -> Source:
    if re.search(r"[\x00-\x1f]", name):
        raise PoolError(f"{str(path)!r}: a script's name cannot have control characters")
    text = re.sub(r"\A#!", "//", read_text(path, keep_bytes=True))
    stray = _NOT_UTF_8.search(text)
    line = text.count("\n", 0, stray.start()) + 1 if stray else 0
    text = _NOT_UTF_8.sub(lambda found: found[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text)
    return Source(path, name.encode(errors="replace").decode(), text, line)


def read_script(path: Path) -> Source:
    return read_source(path, path.name)


def without_line(reason: str) -> str:
    """An error's text, less the line that Duktape appends to it. Our messages begin with the place."""
    return re.sub(r" \(line \d+(?:, (end of input))?\)$", lambda end: f" at the {end[1]}" if end[1] else "", reason)


def as_function(text: str) -> str:
    """A module's text in its wrapper. Every line keeps its number."""
    return f"function (exports, require, module) {{{text}\n}}"
