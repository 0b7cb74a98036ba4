"""Named changes to Duktape's text, made to a copy and checked one by one."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..errors import PoolError


@dataclass(frozen=True)
class Patch:
    """`pattern` must match exactly `count` times. It and `replacement` are as for re.sub."""

    name: str
    reason: str
    pattern: str
    replacement: str
    count: int = 1


def patched(source: bytes, patches: Iterable[Patch]) -> bytes:
    """`source` is duktape.c. Bytes outside ASCII pass through as they are."""
    text = source.decode("latin-1").replace("\r\n", "\n")
    for patch in patches:
        text, found = re.subn(patch.pattern, patch.replacement, text)
        if found != patch.count:
            raise PoolError(
                f"duktape.c does not have the text for the change '{patch.name}' ({patch.reason}): expected "
                f"{patch.count} places, found {found}. Use an unmodified Duktape release, such as 2.7.0"
            )
    return text.encode("latin-1")
