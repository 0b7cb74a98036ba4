"""Stores files that are slow to make, such as compiled engines, so that later commands can use them again.

An entry is two files: the content, which is named by its own digest, and a reference that leads from the key to it.
Damage to either file is therefore detected, and commands that share a cache never see a half-written entry.
"""

from __future__ import annotations

import atexit
import contextlib
import errno
import functools
import hashlib
import os
import re
import shutil
import stat
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from .files import explaining

_MAX_BYTES = 1 << 30
# More than one run of a compiler writes, so that a full disk is seen before the compiler meets it.
_NEEDED_FREE_BYTES = 64 << 20
_DIGEST_LENGTH = 24
_DIGEST = f"[0-9a-f]{{{_DIGEST_LENGTH}}}"

_lock = threading.Lock()
_temporary: list[Path] = []
_notes: list[str] = []


def _user_caches() -> Path:
    if os.environ.get("XDG_CACHE_HOME"):
        return Path(os.environ["XDG_CACHE_HOME"])
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")


def _lasting_folder() -> Path | None:
    try:
        return Path(os.environ.get("DUK_POOL_CACHE") or _user_caches() / "duk-pool").resolve()
    except (OSError, RuntimeError):
        return None


def _obstacle(place: Path) -> str | None:
    """The reason why nothing can be stored in this folder, or None if it is usable."""
    try:
        place.mkdir(parents=True, exist_ok=True)
        disk = shutil.disk_usage(place)
        # os.access does not know the rights of Windows, and tempfile would try for ever there.
        probe = place / f"probe-{os.getpid()}-{threading.get_ident()}"
        probe.touch()
        probe.unlink()
    except OSError as error:
        return "a file is in its way" if error.errno == errno.EEXIST else error.strerror or str(error)
    # Some network file systems give no sizes.
    is_full = disk.total > 0 and disk.free < _NEEDED_FREE_BYTES
    return f"its disk is full, with {disk.free >> 20} MiB free" if is_full else None


def folder() -> Path:
    """The folder for new entries. If the cache cannot be written, this is a temporary folder for this process."""
    place = _lasting_folder()
    obstacle = _obstacle(place) if place else "there is no home folder"
    if place and not obstacle:
        return place
    with _lock:
        if not _notes:
            _notes.append(
                f"cannot write to the cache{f' {place}' if place else ''}: {obstacle}. The next command will have "
                "to compile everything again. Fix this, or set DUK_POOL_CACHE to another folder"
            )
        if not _temporary:
            _temporary.append(Path(tempfile.mkdtemp(prefix="duk-pool-")))
            atexit.register(shutil.rmtree, _temporary[0], ignore_errors=True)
        return _temporary[0]


def take_notes() -> list[str]:
    """What the user should know about the cache, since the last call."""
    with _lock:
        notes, _notes[:] = list(_notes), []
    return notes


def digest_of(path: Path) -> str | None:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None


def _short_digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:_DIGEST_LENGTH]


def _content_digest(path: Path) -> str:
    """A digest of the bytes and the permission to execute, which a program can lose in a zip archive."""
    return _short_digest((digest_of(path), path.stat().st_mode & stat.S_IXUSR))


def _reference_name(name: str, key: object) -> str:
    return f"{_short_digest(key)}-{name}.ref"


def find(name: str, key: object) -> Path | None:
    """Looks an entry up, and returns None if it is missing or damaged. The repr of `key` identifies the content."""
    for place in filter(None, (_lasting_folder(), *_temporary)):
        with contextlib.suppress(OSError, ValueError):
            reference = place / _reference_name(name, key)
            digest = reference.read_text(encoding="ascii")
            if re.fullmatch(_DIGEST, digest) and _content_digest(path := place / f"{digest}-{name}") == digest:
                with contextlib.suppress(OSError):
                    os.utime(path)
                    os.utime(reference)
                return path
    return None


@functools.cache
def _drop_least_used(place: Path) -> None:
    """Deletes the least recently used entries of a cache that is too large. It runs once in each command."""
    entries = []
    for entry in os.scandir(place):
        with contextlib.suppress(OSError):
            if re.match(f"{_DIGEST}-", entry.name):
                entries.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
    kept_bytes = 0
    for used_at, size, path in sorted(entries, reverse=True):
        kept_bytes += size
        if kept_bytes > _MAX_BYTES:
            with contextlib.suppress(OSError):
                # Another command may have begun to use it since the folder was listed.
                if os.stat(path).st_mtime == used_at:
                    os.unlink(path)


@contextlib.contextmanager
def drafts() -> Iterator[Path]:
    """Gives a temporary folder in which to write a file before passing it to `store`."""
    place = folder()
    with explaining("write to the cache", place):
        made_in = Path(tempfile.mkdtemp(dir=place))
    try:
        yield made_in
    finally:
        shutil.rmtree(made_in, ignore_errors=True)


def _move(draft: Path, path: Path) -> None:
    try:
        draft.replace(path)
    except PermissionError:
        # Windows does not replace a file that is in use, and another command has then stored the same.
        if not path.exists():
            raise


def store(draft: Path, key: object) -> Path:
    """Moves a file from a folder of `drafts` into the cache, as the entry for its name and `key`."""
    place, reference = draft.parent.parent, draft.with_name("reference")
    with explaining("write to the cache", place):
        digest = _content_digest(draft)
        reference.write_text(digest, encoding="ascii")
        _move(draft, path := place / f"{digest}-{draft.name}")
        _move(reference, place / _reference_name(draft.name, key))
    _drop_least_used(place)
    return path


def made(name: str, key: object, make: Callable[[Path], object]) -> Path:
    """The entry for `key`. If there is none, `make` writes it to the path that it is given."""
    if path := find(name, key):
        return path
    with drafts() as place:
        with explaining("write to the cache", place.parent):
            make(place / name)
        return store(place / name, key)
