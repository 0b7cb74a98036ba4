"""A script's file as the engine gets it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from ..errors import PoolError
from ..files import read_text

# Functions after this directive have no file and no lines, so what happens in them is charged to their callers.
NO_LINES = "/*@line 0*/"

_SHOWN_LINE_LENGTH = 120
_NOT_UTF_8 = re.compile("[\udc80-\udcff]+")


@dataclass(frozen=True)
class Source:
    """A script or module. `name` is what the firmware calls it. `guessed_line` is its first line that is not UTF-8.

    If `text` was generated, `originals` are the files that it came from. The engine counts the lines of the first,
    by the text's line directives. For a bundle, `origins` has the original's index and line for each of those lines.
    """

    path: Path
    name: str
    text: str
    guessed_line: int = 0
    originals: tuple[Source, ...] = ()
    origins: tuple[tuple[int, int], ...] = ()

    @property
    def typed(self) -> tuple[Source, ...]:
        """The files as their authors wrote them."""
        return self.originals or (self,)

    def place(self, line: int) -> tuple[Path, int] | None:
        """The file and line behind a line that the engine reports. Support code has none."""
        if self.text.startswith(NO_LINES):
            return None
        index, line = self.origins[line - 1] if 0 < line <= len(self.origins) else (0, line)
        original = self.typed[index]
        # The brace that closes a module's wrapper is on a line of its own.
        return original.path, min(line, original.text.rstrip("\n").count("\n") + 1)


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


def error_at(source: Source, line: int, reason: str, *advice: str) -> PoolError:
    """An error that gives the file and line that the user typed, and shows that line."""
    path, line = source.place(line) or (source.path, line)
    text = next((original.text for original in source.typed if original.path == path), "")
    code = "".join(text.split("\n")[line - 1 : line]).strip()
    is_shown = bool(code) and len(code) <= _SHOWN_LINE_LENGTH and code.isprintable()
    quotation = [f"    {code}"] if is_shown else []
    return PoolError("\n".join([f"{path}:{line}: {reason}", *quotation, *advice]))


def without_line(reason: str) -> str:
    """An error's text, less the line that Duktape appends to it. Our messages begin with the place."""
    return re.sub(r" \(line \d+(?:, (end of input))?\)$", lambda end: f" at the {end[1]}" if end[1] else "", reason)


def as_function(text: str) -> str:
    """A module's text in its wrapper. Every line keeps its number."""
    return f"function (exports, require, module) {{{text}\n}}"
