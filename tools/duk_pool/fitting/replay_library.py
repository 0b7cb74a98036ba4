"""Builds tools/native with the real allocator, and declares it to ctypes."""

from __future__ import annotations

import ctypes
import functools
import sys
import tempfile
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint, c_uint32, c_uint64, c_void_p
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import paths, toolchain
from ..errors import PoolError

_LIBRARY_NAME = "native.dll" if sys.platform == "win32" else "native.so"
# A DLL needs no flag: one that marks no function for export exports them all.
_ELF_FLAGS = ["-fPIC", "-fno-semantic-interposition"]


def _counters(names: str) -> list[tuple[str, Any]]:
    return [(name, c_uint64) for name in names.split()]


class LogLimits(ctypes.Structure):
    _fields_ = _counters("line_bytes block_bytes events")


class LogSummary(ctypes.Structure):
    _fields_ = (
        ("events", c_void_p),
        ("event_lines", POINTER(c_uint32)),
        *_counters("event_count block_count line pointer calls failed_calls skipped_lines repairs"),
        *_counters("allocs reallocs live_bytes peak_bytes peak_event distinct_sizes"),
    )


class PoolConfig(ctypes.Structure):
    _fields_ = (("size", c_uint), ("a", c_uint), ("b", c_uint))


class RowUse(ctypes.Structure):
    _fields_ = _counters("count used peak_used requests misses waste_bytes")


class UseSample(ctypes.Structure):
    _fields_ = _counters("event live_bytes waste_bytes")


class Block(ctypes.Structure):
    _fields_ = (("ptr", c_void_p), ("size", c_size_t), ("row", c_int), ("is_free", c_int))


Visitor = ctypes.CFUNCTYPE(None, c_void_p, POINTER(Block))

# The result, then the arguments.
_Prototypes = dict[str, tuple[Any, ...]]
_EVENTS = (c_void_p, c_size_t)
_LOG_FUNCTIONS: _Prototypes = {
    "log_open": (c_void_p, POINTER(LogLimits), c_int),
    "log_feed": (c_int, c_void_p, c_char_p, c_size_t),
    "log_finish": (c_int, c_void_p),
    "log_summary_of": (POINTER(LogSummary), c_void_p),
    "log_copy_sizes": (None, c_void_p, c_void_p),
    "log_close": (None, c_void_p),
    "demand_live_sizes": (None, *_EVENTS, c_void_p),
    "demand_first_plateau": (c_size_t, *_EVENTS, c_void_p, c_size_t),
    "demand_class_peaks": (None, *_EVENTS, c_void_p, c_void_p, c_size_t, c_size_t, c_void_p, c_void_p),
}
_REPLAY_FUNCTIONS: _Prototypes = {
    "replay_open": (c_void_p, c_void_p, c_int, c_size_t, c_size_t),
    "replay_close": (None, c_void_p),
    "replay_run": (c_size_t, c_void_p, *_EVENTS),
    "replay_arena_need": (c_size_t, c_void_p, *_EVENTS, c_size_t, POINTER(c_size_t)),
    "replay_watch": (c_size_t, c_void_p, *_EVENTS, c_void_p, c_void_p, c_void_p, c_size_t),
    "replay_refusal": (c_char_p, c_void_p, c_int, c_size_t),
    "duk_alloc_pool_largest_free": (c_size_t, c_void_p),
    "duk_alloc_pool_walk": (c_char_p, c_void_p, Visitor, c_void_p),
}


@dataclass(frozen=True)
class Library:
    files: list[str]
    flags: list[str]
    prototypes: _Prototypes

    def command(self, platform: str) -> list[str]:
        flags = ["-std=c99", "-O2", "-shared", *([] if platform in ("win32", "darwin") else _ELF_FLAGS), *self.flags]
        files = [str(paths.NATIVE / name) for name in self.files]
        return [*toolchain.host_compiler(), *flags, f"-I{paths.ROOT}", f"-I{paths.MODULES}", *files]


LOG_READER = Library(["log_reader.c", "log_line.c", "number_map.c", "demand.c"], [], _LOG_FUNCTIONS)


def replayer(align: int, by_address: bool = False) -> Library:
    return Library(
        ["replay.c"],
        [f"-DDUK_ALLOC_POOL_ALIGN={align}", *["-DDUK_ALLOC_POOL_BY_ADDRESS"] * by_address],
        _REPLAY_FUNCTIONS,
    )


def _load(library: Library) -> ctypes.CDLL:
    inputs = [path for folder in (paths.ROOT, paths.MODULES, paths.NATIVE) for path in paths.c_files(folder)]
    remedy = "CC must name a C99 compiler for this machine, not a cross compiler"
    with tempfile.TemporaryDirectory() as scratch:
        path = toolchain.build_cached(_LIBRARY_NAME, library.command(sys.platform), inputs, remedy, Path(scratch))
        try:
            loaded = ctypes.CDLL(str(path))
        except OSError as error:
            raise PoolError(f"cannot load {error}. {remedy}; delete that file to build it again") from error
    for name, (result, *arguments) in library.prototypes.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, arguments
    return loaded


@functools.cache
def log_library() -> ctypes.CDLL:
    return _load(LOG_READER)


@functools.cache
def replay_library(align: int, by_address: bool) -> ctypes.CDLL:
    return _load(replayer(align, by_address))
