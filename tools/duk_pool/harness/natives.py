"""Reads the firmware's own C, which is compiled into the harness."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..files import explaining, read_text, wide_encoding
from ..toolchain import CompileError

ENTRY = "duk_pool_define_natives"
_PLAY_EVENTS = re.compile(r"\bduk_pool_play_events\s*\([^;{}]*\{")

_COMMENT_OR_DIRECTIVE = re.compile(r"/\*.*?\*/|//[^\n]*|^[ \t]*#(?:\\\n|[^\n])*", re.DOTALL | re.MULTILINE)
_DEFINITION = re.compile(r"(?:\A|(?<=[;}]))\s*((?:\w+[\s*]+)+(\w+)\s*\([^(){};]*\))\s*\{")
_MISSING = re.compile(
    r"(?:implicit declaration of function|undeclared function|undefined reference to|undefined symbol:) "
    r"[`'\u2018]?(\w+)"
)


@dataclass(frozen=True)
class NativeFile:
    """A file of --native."""

    path: Path
    source: bytes

    @property
    def code(self) -> str:
        """The text without its comments and preprocessor lines."""
        return _COMMENT_OR_DIRECTIVE.sub(" ", self.source.decode("latin-1"))

    @property
    def prototypes(self) -> dict[str, str]:
        """The prototypes of the functions that the file defines for other files, by name."""
        heads = {name: " ".join(head.split()) for head, name in _DEFINITION.findall(self.code)}
        return {name: f"{head};" for name, head in heads.items() if not re.search(r"\b(static|else)\b", head)}


@dataclass(frozen=True)
class UserCode:
    """All of the user's C: the files of --native, and the text that options and fixup files add to duk_config.h.

    `option_folders` are searched for the files that this text includes.
    """

    natives: Sequence[NativeFile]
    option_text: str
    option_folders: Sequence[Path]

    @property
    def plays_events(self) -> bool:
        return any(_PLAY_EVENTS.search(file.code) for file in self.natives)

    @property
    def promise_maker(self) -> Path | None:
        """The first file that makes promises for scripts, if any does."""
        return next((file.path for file in self.natives if b"duk_pool_push_promise" in file.source), None)

    @property
    def imitates_board(self) -> bool:
        """False if the files only define functions that Duktape's options call."""
        return self.plays_events or any(ENTRY in file.code for file in self.natives)

    @property
    def declarations(self) -> str:
        """Prototypes of the natives that options call. Without one, C would take a double for an int."""
        if "#include" in self.option_text:
            return ""
        called = set(re.findall(r"\w+", self.option_text))
        return "".join(f"{text}\n" for file in self.natives for name, text in file.prototypes.items() if name in called)


def read_native(path: Path) -> NativeFile:
    text = read_text(path)
    with explaining("read", path):
        data = path.read_bytes()
    # Bytes in string literals must stay as they are, but compilers read no wide text.
    data = text.encode() if wide_encoding(data) else data.removeprefix(b"\xef\xbb\xbf").rstrip(b"\x1a")
    return NativeFile(path, f"#line 1 {json.dumps(path.name, ensure_ascii=False)}\n".encode(errors="replace") + data)


def explained(error: CompileError, option_text: str) -> CompileError:
    """Names the functions that nothing defines, if those are why the build failed."""
    missing = list(dict.fromkeys(_MISSING.findall(error.compiler_output)))
    named = [name for name in missing if re.search(rf"\b{name}\b", option_text)]
    if named:
        cause = f"the options call {', '.join(named)}, which nothing defines"
        return CompileError(f"{cause}: give a C file that does with --native FILE.c", error.compiler_output)
    if missing:
        cause = f"nothing declares or defines {', '.join(missing)}"
        remedy = "add a file with a stand-in for the board's functions, with --native FILE.c"
        return CompileError(f"{cause}: {remedy}\n{error}", error.compiler_output)
    return error
