"""What goes into flash, and the error for text that cannot."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import PoolError


@dataclass(frozen=True)
class Script:
    """`name` is what firmware asks for, and what errors show."""

    name: str
    text: str
    is_module: bool = False


class ScriptError(PoolError):
    """A script does not compile, or a polyfill threw. `reason` reads like "SyntaxError: parse error"."""

    def __init__(self, file: str, line: int | None, reason: str) -> None:
        super().__init__(f"{file}:{line}: {reason}" if line else f"{file}: {reason}")
        self.file = file
        self.line = line
        self.reason = reason
