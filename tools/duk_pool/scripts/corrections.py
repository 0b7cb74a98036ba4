"""Chooses the scripts of built_ins/ that a program needs. They correct Duktape's built-ins, and work without node.

Corrections that are smaller or faster in C are changes to the engine, in duktape/changes/standard.
"""

from __future__ import annotations

import enum
import re
from collections.abc import Iterable
from pathlib import Path

from ..files import read_text

_FOLDER = Path(__file__).with_name("built_ins")
# The firmware may pass in a buffer, so a script can use one without naming its class.
_USES_BUFFER = r"""\bBuffer\b|\btoString\s*\(\s*["'`]"""
# Each script in the order in which they run, with the global that it corrects and all that a text must have to get it.
_SIGNS = {
    "typed_arrays": ("Uint8Array", []),
    "buffer": ("Buffer", [_USES_BUFFER]),
    "hex": ("Buffer", [_USES_BUFFER, r"(?i)\bhex\b"]),
    "base64": ("Buffer", [_USES_BUFFER, r"(?i)\bbase64(url)?\b"]),
    "code_units": ("Buffer", [_USES_BUFFER, r"(?i)\b(latin1|binary|ascii|utf-?16le|ucs-?2)\b"]),
    "reflect": ("Reflect", [r"\bReflect\b"]),
}


class Corrections(enum.Enum):
    """Which corrections a program gets. The engine of `tune` has none, and text that arrives later may need all."""

    NONE = enum.auto()
    NAMED = enum.auto()
    ALL = enum.auto()


def corrections_for(texts: Iterable[str], wanted: Corrections) -> str:
    """One script. An option of Duktape can leave a global out, and its correction is then passed over."""
    text = "\n".join(texts)
    return "".join(
        f'if (typeof {corrected} !== "undefined") {{\n{read_text(_FOLDER / f"{name}.js")}}}\n'
        for name, (corrected, signs) in _SIGNS.items()
        if wanted is Corrections.ALL or (wanted is Corrections.NAMED and all(re.search(each, text) for each in signs))
    )
