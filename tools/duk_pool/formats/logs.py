"""Reads allocation logs into events that live in C memory, 12 bytes each."""

from __future__ import annotations

import codecs
import contextlib
import ctypes
import gzip
import io
import os
import sys
import weakref
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from ..errors import PoolError
from ..files import explaining, wide_encoding
from ..progress import Progress, no_progress
from . import log_library

LIMITS = log_library.LogLimits(line_bytes=1 << 20, block_bytes=256 << 20, events=200_000_000)
STANDARD_INPUT = Path("-")
_CHUNK_BYTES = 1 << 20

_GO_ON = ". --keep-going reads on and"
# In the order of log_status, after LOG_OK.
_CAUSES = [
    "malformed event; expected 'A <pointer> <size>', 'R <pointer> <old size> <pointer> <size>' or "
    f"'F <pointer> <size>'{_GO_ON} skips it",
    "unknown pointer {pointer}: the capture begins mid-run. Capture from reset, since the blocks allocated "
    f"earlier are missing from any result{_GO_ON} ignores them",
    "unknown pointer {pointer}: the capture began mid-run or lost lines, or the block was freed twice"
    f"{_GO_ON} ignores it",
    f"{{pointer}} is allocated while still live: the capture lost lines or spans a reboot{_GO_ON} frees it first",
    "{pointer} was allocated with another size: the capture lost lines, or it gives the block's rounded size "
    f"here, as FreeRTOS's traceFREE does. Log -1 for an old size{_GO_ON} trusts the allocation",
    "this line and line {first_line} write their pointers differently, so one is other output that looks like an "
    f"event. Filter it out{_GO_ON} skips it",
    "{pointer} is allocated while still live, as in the first event: the capture spans a reboot or lost lines"
    f"{_GO_ON} starts an empty heap there",
    "blocks are numbered from 0 here, but 0 means NULL, so the first would be lost. Log pointers, or number from 1",
    "line longer than the limit of {limits.line_bytes} bytes; is this a log?",
    "block larger than the limit of {limits.block_bytes} bytes",
    "more than the limit of {limits.events} events; split the capture",
    "this machine has too little memory for the log",
]


class _Reader:
    """Owns the C memory."""

    def __init__(self, keep_going: bool) -> None:
        library = log_library.load()
        self.handle = library.log_open(LIMITS, keep_going)
        if not self.handle:
            raise MemoryError
        self.summary: log_library.LogSummary = library.log_summary_of(self.handle).contents
        weakref.finalize(self, library.log_close, self.handle)


@dataclass(frozen=True)
class Log:
    """The events of a log, or with a lower `event_count` its beginning. `summary` is always of the whole."""

    name: str
    event_count: int
    requests_by_size: dict[int, int]
    summary: log_library.LogSummary
    # Keeps alive the memory that `summary` points to.
    owner: object

    @property
    def events(self) -> tuple[int, int]:
        """The address and the count, as C functions take them."""
        return self.summary.events, self.event_count

    def size_of(self, event: int) -> int:
        return int(ctypes.cast(self.summary.events, ctypes.POINTER(ctypes.c_uint32))[2 * event + 1])

    def line_of(self, event: int) -> int:
        return int(self.summary.event_lines[event])

    def new_block_array(self) -> ctypes.Array[ctypes.c_uint32]:
        return (ctypes.c_uint32 * int(self.summary.block_count))()


def _open(path: Path) -> contextlib.AbstractContextManager[io.BufferedReader]:
    if path == STANDARD_INPUT:
        return contextlib.nullcontext(cast(io.BufferedReader, sys.stdin.buffer))
    return path.open("rb")


def _chunks(path: Path, name: str, progress: Progress) -> Iterator[bytes]:
    """The log unzipped, in an encoding in which ASCII reads as itself."""
    with explaining("read", name), _open(path) as file:
        total = os.fstat(file.fileno()).st_size if file.seekable() else 0
        stream = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
        try:
            chunk = stream.read(_CHUNK_BYTES)
            encoding = wide_encoding(chunk)
            decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
            chunk = chunk.removeprefix(codecs.BOM_UTF8)
            while chunk:
                yield decoder.decode(chunk).encode() if decoder else chunk
                progress(f"reading {path.name}", file.tell() / total if total else 0)
                chunk = stream.read(_CHUNK_BYTES)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise PoolError(f"{name}: the gzip file is cut off or damaged ({error})") from error


def read_log(path: Path, keep_going: bool = False, progress: Progress = no_progress) -> Log:
    name = "standard input" if path == STANDARD_INPUT else str(path)
    progress("compiling the log reader (slow, and then cached)", 0)
    library = log_library.load()
    progress(f"reading {path.name}", 0)
    reader = _Reader(keep_going)
    summary = reader.summary

    def check(status: int) -> None:
        if status:
            first_line = summary.event_lines[0] if summary.event_count else 0
            cause = _CAUSES[status - 1].format(pointer=hex(summary.pointer), first_line=first_line, limits=LIMITS)
            raise PoolError(f"{name}:{summary.line}: {cause}")

    for chunk in _chunks(path, name, progress):
        check(library.log_feed(reader.handle, chunk, len(chunk)))
    check(library.log_finish(reader.handle))
    if not summary.event_count:
        raise PoolError(
            f"{name}: no events that allocate memory in {summary.line} lines; "
            "expected lines such as 'A 0x20000100 24', or glibc's mtrace format"
        )
    pairs = (ctypes.c_uint64 * (2 * summary.distinct_sizes))()
    library.log_copy_sizes(reader.handle, pairs)
    return Log(name, summary.event_count, dict(sorted(zip(pairs[0::2], pairs[1::2]))), summary, reader)
