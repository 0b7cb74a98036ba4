"""The limits that our presets add to Duktape, and the option behind each."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..formats.defines import Setting, c_number
from ..formats.options import Option

# By a pattern for the error's text: Duktape's default, and the options that lower it.
_RECURSION = {
    "regexp executor recursion": (10000, ["DUK_USE_REGEXP_EXECUTOR_RECLIMIT"]),
    "regexp compiler recursion": (10000, ["DUK_USE_REGEXP_COMPILER_RECLIMIT"]),
    "^compiler recursion": (2500, ["DUK_USE_COMPILER_RECLIMIT"]),
    "C (call )?stack depth": (1000, ["DUK_USE_NATIVE_CALL_RECLIMIT"]),
    "decode recursion": (1000, ["DUK_USE_JSON_DEC_RECLIMIT", "DUK_USE_CBOR_DEC_RECLIMIT"]),
    "encode recursion": (1000, ["DUK_USE_JSON_ENC_RECLIMIT", "DUK_USE_CBOR_ENC_RECLIMIT"]),
}
# Strings are built in buffers.
_LENGTHS = {
    "(string|result) too long": ("a string to 64 KiB", ["DUK_USE_STRLEN16", "DUK_USE_BUFLEN16"]),
    "buffer too long": ("a buffer, also one that builds a string, to 64 KiB", ["DUK_USE_BUFLEN16"]),
    "alloc failed": ("an object to 65,535 properties", ["DUK_USE_OBJSIZES16"]),
}

DEFAULT_RECURSION = {name: Option(str(depth), "duk-pool") for depth, names in _RECURSION.values() for name in names}


def recursion_remedy(message: str, macros: Mapping[str, Setting]) -> str | None:
    """How to allow a deeper recursion, if the error comes from a limit that is below Duktape's own."""
    for pattern, (default, names) in _RECURSION.items():
        lowered = [name for name in names if (c_number(macros.get(name)) or default) < default]
        if lowered and re.search(pattern, message):
            return (
                f"{lowered[0]} limits this recursion to {macros[lowered[0]]}, to save C stack. Raise it, as far as "
                f"Duktape's default: {' '.join(f'-D{name}={default}' for name in lowered)}"
            )
    return None


def length_remedy(message: str, macros: Mapping[str, Setting]) -> str | None:
    """How to allow a larger string, buffer or object, if the error comes from a 16-bit field."""
    for pattern, (what, names) in _LENGTHS.items():
        narrow = [name for name in names if name in macros]
        if narrow and re.search(pattern, message):
            flags = " ".join(f"-U{name}" for name in narrow)
            return f"{narrow[0]} limits {what}, to save RAM. Work in smaller pieces, or pass {flags}"
    return None


def reach_remedy(macros: Mapping[str, Setting]) -> str | None:
    """How to get a larger region than the largest, if a 16-bit field is what limits it."""
    if "DUK_USE_HEAPPTR16" in macros:
        return "do without pointer compression (DUK_USE_HEAPPTR16), by naming --option-file low_memory without ptrcomp"
    if "DUK_USE_REFCOUNT16" in macros:
        return "do without 16-bit reference counts (DUK_USE_REFCOUNT16), by naming --option-file low_memory alone"
    return None
