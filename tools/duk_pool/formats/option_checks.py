"""Preprocessor lines that stop a build if its engine allocates differently from the one that was tuned."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from .. import __version__
from .defines import Setting, c_number

NO_SPEED_CHANGES = "DUK_POOL_NO_SPEED_CHANGES"
# These keep records that a block would lose if compaction moved it.
BOUND_TO_ADDRESSES = ("DUK_ALLOC_POOL_CHECKED", "DUK_ALLOC_POOL_TRACK_WASTE", "DUK_ALLOC_POOL_VALGRIND")

# The values of DUK_POOL_ENGINE for the `rom` preset of `tune` and `configure`. How these two allocate never changes.
_ROM_WITHOUT_SPEED_CHANGES, _ROM = 1, 2

# Any option that is not here is taken to change allocation.
_HARMLESS = re.compile(
    r"""DUK_USE_(
    # What Duktape detects of the compiler, the CPU and the system.
      64BIT_OPS | (ARCH|COMPILER|OS)_STRING | ATAN2_WORKAROUNDS | BRANCH_HINTS | BYTEORDER | (DOUBLE|INTEGER)_[BLM]E
    | COMPUTED_(INFINITY|NAN) | CPP_EXCEPTIONS | FLEX_\w+ | (GCC|CLANG)_PRAGMAS | MATH_\w+(?<!BUILTIN) | PACK_\w+
    | PARANOID_(DATE_COMPUTATION|MATH) | POW_\w+ | REPL_\w+ | UNALIGNED_ACCESSES_POSSIBLE | UNION_INITIALIZERS
    | VARIADIC_MACROS | \w*SETJMP | FULL_TVAL | ALLOW_UNDEFINED_BEHAVIOR
    # What the board supplies.
    | DATE_\w+(?<!BUILTIN) | GET_MONOTONIC_TIME\w* | FATAL_\w+ | EXEC_TIMEOUT_CHECK | NATIVE_STACK_CHECK
    | HEAPPTR_(ENC|DEC)16 | DEBUG_(WRITE|LEVEL|BUFSIZE) | USER_DECLARE | ROM_PTRCOMP_FIRST
    # Limits that a script either stays under or fails at.
    | \w+_RECLIMIT | (CALLSTACK|VALSTACK)_LIMIT | ESBC_\w+
    # Flash for speed.
    | (BASE64|HEX|IDCHAR)_FASTPATH | FAST_REFCOUNT_DEFAULT | REGEXP_CANON_\w+ | EXEC_(FUN_LOCAL|PREFER_SIZE)
    | ZERO_BUFFER_DATA | VALSTACK_UNSAFE
    # The header has checks of its own for these.
    | ALIGN_BY | HEAPPTR16
    )""",
    re.VERBOSE,
)


def engine_number(is_build: bool, has_speed_changes: bool) -> int:
    """DUK_POOL_ENGINE for an engine with an image. That of `build` may allocate differently in each release."""
    number = _ROM if has_speed_changes else _ROM_WITHOUT_SPEED_CHANGES
    major, minor, patch = map(int, re.findall(r"\d+", __version__)[:3])
    return number + 10 * (major * 10000 + minor * 100 + patch) if is_build else number


def _mismatch(name: str, value: Setting) -> tuple[str, str]:
    if not value:
        return f"defined({name})", f"without {name}"
    if c_number(value) is None:
        return f"!defined({name})", f"with {name}"
    number = str(value).strip("() uUlL")
    return f"{name} + 0 != {number} || !defined({name})", f"with {name} {number}"


@dataclass(frozen=True)
class ProvedEngine:
    """`macros` are as the compiler saw them. `source` is duktape.c, which names every option that could be on."""

    macros: Mapping[str, Setting]
    source: bytes
    collect_percent: int = 0
    compacts: bool = False

    @property
    def has_compression(self) -> bool:
        return "DUK_USE_HEAPPTR16" in self.macros

    @property
    def number(self) -> int:
        """It is 0 for an engine without an image, which allocates as stock Duktape does."""
        return c_number(self.macros.get("DUK_POOL_ENGINE")) or 0

    def _engine_check(self) -> tuple[str, str]:
        if not self.number:
            return "defined(DUK_POOL_ENGINE)", "on an engine without duk-pool's image: run tune again for this one"
        advice = {
            _ROM: f"with 'rom': run configure with the options of tune and without {NO_SPEED_CHANGES}",
            _ROM_WITHOUT_SPEED_CHANGES: f"with 'rom' and {NO_SPEED_CHANGES}: run configure with the options of tune",
        }.get(self.number, "for the engine that build wrote beside it: use the whole folder of one build")
        return f"!defined(DUK_POOL_ENGINE) || DUK_POOL_ENGINE != {self.number}", advice

    def checks(self) -> list[str]:
        directives = b"\n".join(re.findall(rb"(?m)^#.*", self.source))
        names = set(re.findall(r"DUK_USE_\w+", directives.decode("latin-1")))
        names |= {name for name in self.macros if name.startswith("DUK_USE_") and name.encode() in self.source}
        lines = [
            "/* Duktape's options decide how much it allocates.  If one has changed, run duk-pool again with it. */",
            "#if defined(DUK_ALLOC_POOL_STANDALONE)",
        ]
        decisive = ["DUK_VERSION", *sorted(name for name in names if not _HARMLESS.fullmatch(name))]
        for condition, state in [*(_mismatch(name, self.macros.get(name)) for name in decisive), self._engine_check()]:
            lines += [f"#elif {condition}", f'#error "this pool table was tuned {state}"']
        return [*lines, "#endif", *self._collecting(), *self._compacting()]

    def _compacting(self) -> list[str]:
        if not self.compacts:
            return []
        lines = [
            "",
            "#if !defined(DUK_ALLOC_POOL_COMPACT)",
            '#error "this pool table was proved with --compact: use the whole folder of one build"',
        ]
        for name in BOUND_TO_ADDRESSES:
            lines += [f"#elif defined({name})", f'#error "a heap that is compacted cannot have {name}"']
        return [*lines, "#endif"]

    def _collecting(self) -> list[str]:
        if not self.collect_percent:
            return []
        return [
            "",
            "/* The table needs duk_alloc_pool_collect_early() with this, which duk_pool_create_heap() calls. */",
            f"#define DUK_POOL_COLLECT_PERCENT {self.collect_percent}",
            "#if !defined(DUK_ALLOC_POOL_COLLECT_EARLY)",
            '#error "this pool table was proved with DUK_ALLOC_POOL_COLLECT_EARLY: define it"',
            "#endif",
        ]
