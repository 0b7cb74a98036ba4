"""What goes into flash, and the error for text that cannot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import PoolError
from ..scripts.modules import Link
from ..scripts.tokens import text_at, tokens_of, variables


def looks_at_module(text: str) -> bool:
    """Whether a module's text may use `module` for more than its exports."""
    tokens = tokens_of(text) if "module" in text else ()
    return any(
        tokens[index].text == "module"
        and (text_at(tokens, index - 1) != "typeof" or text_at(tokens, index + 1) in (".", "["))
        and (text_at(tokens, index + 1), text_at(tokens, index + 2)) not in ((".", "exports"), ("&", "&"))
        for index in variables(tokens)
    )


@dataclass(frozen=True)
class Script:
    """A script or module for the image. `name` is what firmware asks for, and what errors show."""

    name: str
    text: str
    is_module: bool = False


@dataclass(frozen=True)
class RuntimeFunction:
    """A C function of the runtime, which set-up may keep but not call. `name` is like "print" or "console.log".

    Without `is_kept`, its global is left out of flash unless set-up has changed it.
    """

    name: str
    symbol: str
    nargs: int
    magic: int = 0
    is_kept: bool = True


REQUIRE = RuntimeFunction("require", "duk__pool_require", 1, is_kept=False)


@dataclass(frozen=True)
class StripOptions:
    """Asks to leave out what nothing names.

    `c_sources` and `stand_ins` count as naming, although they do not ship. `loaded` must do with what is left.
    """

    keep: Sequence[str] = ()
    c_sources: Sequence[Script] = ()
    stand_ins: Sequence[Script] = ()
    loaded: Sequence[Script] = ()


@dataclass(frozen=True)
class FlashScripts:
    """The scripts that go into an image, and how they are treated.

    Modules are numbered from 1 in the order of `scripts`. `prerun` has files, and the numbers of modules.
    """

    scripts: Sequence[Script] = ()
    prerun: Sequence[Script | int] = ()
    links: Sequence[Link] = ()
    natives: Sequence[RuntimeFunction] = ()
    strip: StripOptions | None = None

    @property
    def modules(self) -> dict[int, Script]:
        return dict(enumerate((script for script in self.scripts if script.is_module), 1))


class ScriptError(PoolError):
    """A script does not compile, or its set-up failed. `reason` reads like "SyntaxError: parse error"."""

    def __init__(self, file: str, line: int | None, reason: str, advice: str = "") -> None:
        place = f"{file}:{line}" if line else file
        super().__init__(f"{place}: {reason}\n{advice}".rstrip())
        self.file = file
        self.line = line
        self.reason = reason
        self.advice = advice
