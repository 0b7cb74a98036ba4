"""Applies options to a Duktape amalgamation."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

from ..formats.option_checks import BOUND_TO_ADDRESSES
from ..formats.options import Option, Options, Verbatim, as_c
from . import option_rules
from .amalgamation import Amalgamation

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


@dataclass(frozen=True)
class EngineConfig:
    """Duktape's sources with the options for them. `fixups` are texts of C that follow the options."""

    sources: Amalgamation
    options: Options
    fixups: Sequence[str] = ()

    def with_options(self, changes: Options) -> EngineConfig:
        return dataclasses.replace(self, options={**self.options, **changes})

    def is_on(self, switch: str) -> bool:
        return switch in self.options and bool(self.options[switch].value)

    def obstacle_to_compaction(self) -> str:
        """The setting that rules compaction out, in words, or else nothing."""
        if not self.is_on("DUK_ALLOC_POOL_COLLECT_EARLY"):
            return "-UDUK_ALLOC_POOL_COLLECT_EARLY"
        return next((f"-D{name}" for name in BOUND_TO_ADDRESSES if self.is_on(name)), "")

    def files(self) -> dict[str, bytes]:
        """Duktape's files with the options in duk_config.h. Raises if one is unknown, or if they cannot be combined."""
        options, includes = _wire_compression(option_rules.for_release(self.options, self.sources), self.sources)
        option_rules.check(options, self.sources, self.fixups)
        lines = ["/* Set by duk-pool configure. */", *as_c(options), *self.fixups, *includes]
        return {**self.sources.files, "duk_config.h": self.sources.config_with("\n".join(lines), options)}
