"""Applies options to a Duktape amalgamation, giving the files of a folder that is ready to compile."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ..files import explaining, read_text
from ..formats.options import Option, Options, Verbatim, as_c
from ..paths import MODULES, ROOT
from . import option_rules
from .amalgamation import Amalgamation

ALLOCATOR_FILES = (
    ROOT / "duk_alloc_pool.c",
    ROOT / "duk_alloc_pool.h",
    ROOT / "ptrcomp_fixup.h",
    MODULES / "duk_alloc_arena.c",
    MODULES / "duk_alloc_arena.h",
    MODULES / "duk_alloc_arena_by_address.h",
    MODULES / "duk_alloc_arena_layout.h",
    MODULES / "duk_alloc_arena_marks.h",
    MODULES / "duk_alloc_words.h",
)

# The files that a switch adds.
_DIAGNOSTICS = ("duk_alloc_diagnostics.c", "duk_alloc_diagnostics.h", "duk_alloc_pool_layout.h")
_MODULE_FILES = {
    "DUK_ALLOC_POOL_DIAGNOSTICS": _DIAGNOSTICS,
    "DUK_ALLOC_POOL_CHECKED": (*_DIAGNOSTICS, "duk_alloc_checked.c", "duk_alloc_checked.h", "duk_alloc_arena_verify.h"),
    "DUK_ALLOC_POOL_COLLECT_EARLY": ("duk_alloc_collect.c", "duk_alloc_collect.h"),
}

_COMPRESSION = {
    "DUK_USE_HEAPPTR_ENC16": "#define DUK_USE_HEAPPTR_ENC16(udata, ptr) duk_alloc_pool_enc16((ptr))",
    "DUK_USE_HEAPPTR_DEC16": "#define DUK_USE_HEAPPTR_DEC16(udata, value) duk_alloc_pool_dec16((value))",
}


def _wire_compression(options: Options, sources: Amalgamation) -> tuple[Options, list[str]]:
    """The options and the lines after them that connect DUK_USE_HEAPPTR16 to the allocator."""
    switch = options.get("DUK_USE_HEAPPTR16")
    if not (switch.value if switch else sources.settings.get("DUK_USE_HEAPPTR16")):
        return options, []
    wired = dict(options)
    for name, text in _COMPRESSION.items():
        if not (options[name].value if name in options else sources.settings.get(name)):
            wired[name] = Option(Verbatim(text), "DUK_USE_HEAPPTR16")
    return wired, ['#include "ptrcomp_fixup.h"']


def configured_files(sources: Amalgamation, options: Options, fixups: Sequence[Path] = ()) -> dict[str, bytes]:
    """Duktape's text is still unchanged, and there is no image. image.engine_files() adds both."""
    options, includes = _wire_compression(option_rules.for_release(options, sources), sources)
    fixup_texts = [read_text(path, keep_bytes=True) for path in fixups]
    option_rules.check(options, sources, fixup_texts)
    lines = ["/* Set by duk-pool configure. */", *as_c(options), *fixup_texts, *includes]
    files = {**sources.files, "duk_config.h": sources.config_with("\n".join(lines), options)}
    modules = [MODULES / name for switch in options if options[switch].value for name in _MODULE_FILES.get(switch, ())]
    for path in (*ALLOCATOR_FILES, *modules):
        with explaining("read", path):
            files[path.name] = path.read_bytes()
    return files
