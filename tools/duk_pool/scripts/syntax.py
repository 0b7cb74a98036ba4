"""Asks Duktape itself whether it can compile a text."""

from __future__ import annotations

import functools
from pathlib import Path
from typing import NamedTuple

from ..duktape.amalgamation import Amalgamation
from ..duktape.dump_program import DumpRequest, compile_dump_program, run_dump_program, text_in
from ..toolchain import CompileError
from .source import as_function, without_line


class Mistake(NamedTuple):
    line: int
    reason: str


class SyntaxCheck:
    """Finds no mistake if the user's duk_config.h does not suit this machine: a later run then reports it."""

    def __init__(self, duktape: Amalgamation) -> None:
        self._duktape = duktape

    @functools.cached_property
    def _program(self) -> Path | None:
        try:
            return compile_dump_program(self._duktape, traits=["syntax_check"])
        except CompileError:
            return None

    def mistake_in(self, text: str, is_module: bool) -> Mistake | None:
        request = DumpRequest("s", "text.js", f"({as_function(text)})" if is_module else text)
        for failure in run_dump_program(self._program, [request]) if self._program else ():
            if (reason := text_in(failure, "reason")).startswith("SyntaxError"):
                return Mistake(failure.get("line", 1), without_line(reason))
        return None
