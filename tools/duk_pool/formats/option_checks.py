"""Preprocessor lines that stop a build whose engine allocates otherwise than the one that was tuned."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from .defines import Setting, c_number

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

    @property
    def has_compression(self) -> bool:
        return "DUK_USE_HEAPPTR16" in self.macros

    def checks(self) -> list[str]:
        directives = b"\n".join(re.findall(rb"(?m)^#.*", self.source))
        names = set(re.findall(r"DUK_USE_\w+", directives.decode("latin-1")))
        names |= {name for name in self.macros if name.startswith("DUK_USE_") and name.encode() in self.source}
        lines = [
            "/* Duktape's options decide how much it allocates.  If one has changed, run duk-pool again with it. */",
            "#if defined(DUK_ALLOC_POOL_STANDALONE)",
        ]
        for name in ["DUK_VERSION", *sorted(name for name in names if not _HARMLESS.fullmatch(name))]:
            condition, state = _mismatch(name, self.macros.get(name))
            lines += [f"#elif {condition}", f'#error "this pool table was tuned {state}"']
        return [*lines, "#endif", *self._collecting()]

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
