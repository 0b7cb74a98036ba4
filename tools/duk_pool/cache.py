"""Keeps what is slow to make, under the digest of all that it was made from."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

_MAX_BYTES = 1 << 30
_DIGEST_LENGTH = 24


def _user_caches() -> Path:
    if os.environ.get("XDG_CACHE_HOME"):
        return Path(os.environ["XDG_CACHE_HOME"])
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")


def folder() -> Path | None:
    """None if there is no cache to write to."""
    try:
        path = Path(os.environ.get("DUK_POOL_CACHE") or _user_caches() / "duk-pool").resolve()
        path.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return path if os.access(path, os.W_OK) else None


def place_of(name: str, key: object, scratch: Path) -> Path:
    """`key` is anything whose repr names the content. With no cache, the place is in `scratch`."""
    digest = hashlib.sha256(repr(key).encode()).hexdigest()[:_DIGEST_LENGTH]
    return (folder() or scratch) / f"{digest}-{name}"


def digest_of(path: Path) -> str | None:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None


def has(path: Path) -> bool:
    """Also marks the entry as in use."""
    with contextlib.suppress(OSError):
        os.utime(path)
    return path.exists()


@functools.cache
def _drop_least_used(place: Path) -> None:
    """Once for each command is enough."""
    entries = []
    for entry in os.scandir(place):
        with contextlib.suppress(OSError):
            if re.match(rf"[0-9a-f]{{{_DIGEST_LENGTH}}}-", entry.name):
                entries.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
    kept_bytes = 0
    for _, size, path in sorted(entries, reverse=True):
        kept_bytes += size
        if kept_bytes > _MAX_BYTES:
            with contextlib.suppress(OSError):
                os.unlink(path)


def store(draft: Path, path: Path) -> None:
    try:
        draft.replace(path)
    except PermissionError:
        # Windows does not replace a file that is in use, and another command has then stored the same.
        if not path.exists():
            raise
    _drop_least_used(path.parent)


def made(name: str, key: object, make: Callable[[Path], object], scratch: Path) -> Path:
    """The entry for `key`. If there is none, `make` writes it to the path that it is given."""
    path = place_of(name, key, scratch)
    if not has(path):
        with tempfile.TemporaryDirectory(dir=path.parent) as drafts:
            make(Path(drafts, name))
            store(Path(drafts, name), path)
    return path
