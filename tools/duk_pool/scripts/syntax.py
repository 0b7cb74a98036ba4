"""Asks Duktape itself whether it can compile a text."""

from __future__ import annotations

import functools
import tempfile
from pathlib import Path
from typing import NamedTuple

from .. import paths, processes, toolchain
from ..duktape.amalgamation import Amalgamation
from ..files import write_files
from .source import as_function, without_line

_MAIN = paths.ROOT / "tools" / "c" / "syntax_check" / "main.c"


class Mistake(NamedTuple):
    line: int
    reason: str


class SyntaxCheck:
    """Finds no mistake if the user's duk_config.h does not suit this machine: a later run then reports it."""

    def __init__(self, duktape: Amalgamation) -> None:
        self._duktape = duktape
        self._scratch = tempfile.TemporaryDirectory(prefix="duk-pool-")
        self._folder = Path(self._scratch.name)

    @functools.cached_property
    def _program(self) -> Path | None:
        files = {**self._duktape.files, "duk_config.h": self._duktape.config_without_overrides("")}
        contents = {self._folder / name: data for name, data in {**files, "main.c": _MAIN.read_bytes()}.items()}
        write_files(contents)
        try:
            command = [*toolchain.host_compiler(), "-O0", "-w", "main.c", *toolchain.HOST_LINK_FLAGS]
            return toolchain.build_cached(f"syntax{toolchain.PROGRAM_SUFFIX}", command, contents, "", self._folder)
        except toolchain.CompileError:
            return None

    def mistake_in(self, text: str, is_module: bool) -> Mistake | None:
        if self._program is None:
            return None
        write_files({self._folder / "text.js": f"({as_function(text)})" if is_module else text})
        output = processes.run([str(self._program), "text.js"], self._folder).stdout.decode(errors="replace")
        line, _, reason = output.strip().partition(" ")
        return Mistake(int(line), without_line(reason)) if reason.startswith("SyntaxError") else None
