"""Builds files of tools/c/replay as a shared library, and loads it."""

from __future__ import annotations

import ctypes
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import paths, toolchain
from .errors import PoolError

# By function: the result, then the arguments.
Prototypes = dict[str, tuple[Any, ...]]

_NAME = "library.dll" if sys.platform == "win32" else "library.so"
# A DLL needs no flag: one that marks no function for export exports them all.
_ELF_FLAGS = ["-fPIC", "-fno-semantic-interposition"]


def counters(names: str) -> list[tuple[str, Any]]:
    return [(name, ctypes.c_uint64) for name in names.split()]


@dataclass(frozen=True)
class Library:
    files: list[str]
    flags: list[str]
    prototypes: Prototypes

    def command(self, platform: str) -> list[str]:
        flags = ["-std=c99", "-O2", "-shared", *([] if platform in ("win32", "darwin") else _ELF_FLAGS), *self.flags]
        files = [str(paths.REPLAY / name) for name in self.files]
        return [*toolchain.host_compiler(), *flags, f"-I{paths.ROOT}", f"-I{paths.MODULES}", *files]

    def load(self) -> ctypes.CDLL:
        remedy = "CC must name a C99 compiler for this machine, not a cross compiler"
        with tempfile.TemporaryDirectory() as scratch:
            inputs = paths.c_files(paths.REPLAY)
            path = toolchain.build_cached(_NAME, self.command(sys.platform), inputs, remedy, Path(scratch))
            try:
                loaded = ctypes.CDLL(str(path))
            except OSError as error:
                raise PoolError(f"cannot load {error}. {remedy}, and the cache's disk must let programs run") from error
        for name, (result, *arguments) in self.prototypes.items():
            function = getattr(loaded, name)
            function.restype, function.argtypes = result, arguments
        return loaded
