"""Reads text files in any common encoding, and writes files either completely or not at all."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
import sys
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from .errors import PoolError

MAX_TEXT_BYTES = 16 << 20

_RETRY_SECONDS = 0.05
_RETRIES = 40

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def wide_encoding(start: bytes) -> str | None:
    """Detects UTF-16 and UTF-32 from a file's first bytes. Returns the codec, or None for any other encoding."""
    sample = start[:4096]
    # Line noise can imitate a mark, but not the zero bytes of wide text.
    if sample.count(0) * 4 < len(sample) - 4:
        return None
    for mark, encoding in _MARKS:
        if sample.startswith(mark):
            return encoding
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if even * 8 < odd:
        return "utf-16-le"
    return "utf-16-be" if odd * 8 < even else None


@contextlib.contextmanager
def explaining(action: str, path: object) -> Iterator[None]:
    """Turns an OSError into a PoolError that names the file and the action that failed."""
    try:
        yield
    except OSError as error:
        raise PoolError(f"{path}: cannot {action}: {error.strerror or error}") from error


def read_text(path: Path, keep_bytes: bool = False) -> str:
    """A small text file, as `decoded` gives it."""
    with explaining("read", path), path.open("rb") as file:
        data = file.read(MAX_TEXT_BYTES + 1)
    if len(data) > MAX_TEXT_BYTES:
        raise PoolError(f"{path}: larger than the limit of {MAX_TEXT_BYTES >> 20} MiB for this kind of file")
    return decoded(data, path, keep_bytes)


def decoded(data: bytes, path: object, keep_bytes: bool = False) -> str:
    """The text of the file at `path`, with "\\n" line ends.

    With `keep_bytes`, a code page is not guessed: encoding with errors="surrogateescape" gives its bytes back.
    """
    encoding = wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError as error:
        if encoding:
            raise PoolError(f"{path}: not valid {encoding}; save it as UTF-8") from error
        # Whatever the code page is, everything that has a meaning here is ASCII.
        text = data.decode("utf-8-sig", "surrogateescape") if keep_bytes else data.decode("cp1252", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def refuse_overwriting(outputs: list[Path], inputs: list[Path]) -> None:
    """Stops a command that would overwrite one of its own files. Call it before any long work."""
    taken = {path.resolve() for path in inputs}
    for path in outputs:
        if path.is_dir():
            raise PoolError(f"{path}: is a folder; name a file to write")
        if path.resolve() in taken:
            raise PoolError(f"{path}: is already an input or output of this command; choose another name")
        taken.add(path.resolve())


def draft_of(path: Path) -> Path:
    """Where to write what will replace `path`. No build system compiles a file of this name."""
    return path.with_name(f".{path.name}.{os.getpid()}.tmp")


def drafts_in(folder: Path) -> dict[Path, str]:
    """The drafts of any process, each with the name that it was to get."""
    return {path: match[1] for path in folder.glob(".*") if (match := re.fullmatch(r"\.(.+)\.\d+\.tmp", path.name))}


def replace(draft: Path, path: Path) -> None:
    """Renames `draft` to `path`. On Windows it retries, because virus scanners keep a new file open for a moment."""
    for _ in range(_RETRIES if sys.platform == "win32" else 0):
        with contextlib.suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(_RETRY_SECONDS)
    draft.replace(path)


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Waits until no other process is in such a block for `folder`. A process that is killed holds no lock."""
    if sys.platform == "win32":
        lock = folder / ".duk_pool_lock"
        while True:
            # This fails for as long as the holder has the file open.
            with contextlib.suppress(OSError):
                lock.unlink()
            with contextlib.suppress(FileExistsError):
                descriptor = os.open(lock, os.O_CREAT | os.O_EXCL)
                break
            time.sleep(_RETRY_SECONDS)
        try:
            yield
        finally:
            os.close(descriptor)
            with contextlib.suppress(OSError):
                lock.unlink()
    else:
        import fcntl  # noqa: PLC0415 (Windows lacks it)

        descriptor = os.open(folder, os.O_RDONLY)
        try:
            # Some network file systems have no locks.
            with contextlib.suppress(OSError):
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)


def write_files(contents: Mapping[Path, str | bytes]) -> None:
    """Writes several files and creates missing folders. No old file is replaced until all new ones are on disk."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            data = content if isinstance(content, bytes) else content.encode(errors="replace")
            with explaining("write", path):
                if path.exists() and not path.is_file():
                    # A device or a pipe, which a rename would replace.
                    path.write_bytes(data)
                    continue
                target = path.resolve()
                target.parent.mkdir(parents=True, exist_ok=True)
                drafts[target] = draft_of(target)
                drafts[target].write_bytes(data)
        for target, draft in drafts.items():
            with explaining("write", target):
                replace(draft, target)
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()
