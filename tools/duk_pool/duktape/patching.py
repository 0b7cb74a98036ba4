"""Named changes to Duktape's text, made to a copy and checked one by one."""

from __future__ import annotations

import hashlib
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import cache
from ..errors import PoolError


@dataclass(frozen=True)
class Patch:
    """`pattern` must match exactly `count` times. It and `replacement` are as for re.sub."""

    name: str
    reason: str
    pattern: str
    replacement: str
    count: int = 1


def _applied(source: bytes, patches: Sequence[Patch]) -> bytes:
    text = source.decode("latin-1").replace("\r\n", "\n")
    for patch in patches:
        text, found = re.subn(patch.pattern, patch.replacement, text)
        if found != patch.count:
            raise PoolError(
                f"duktape.c does not have the text for the change '{patch.name}' ({patch.reason}): expected "
                f"{patch.count} places, found {found}. Use an unmodified Duktape release, such as 2.7.0"
            )
    return text.encode("latin-1")


def patched(source: bytes, patches: Sequence[Patch]) -> bytes:
    """`source` is duktape.c. Bytes outside ASCII pass through as they are."""
    key = hashlib.sha256(source).hexdigest(), list(patches)
    with tempfile.TemporaryDirectory() as scratch:
        path = cache.made("patched.c", key, lambda draft: draft.write_bytes(_applied(source, patches)), Path(scratch))
        return path.read_bytes()
