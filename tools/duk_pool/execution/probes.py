"""How the engine of a trial differs from the one that ships. Nothing here changes a block of the heap."""

from __future__ import annotations

from collections.abc import Mapping

from ..duktape.amalgamation import MARKER
from ..duktape.patching import Patch, patched
from ..image import WRITE_PROBES
from .targets import WASM32, Target


def _wrapped(function: str, reason: str, count: int = 1) -> Patch:
    """Renames the definition, and leaves the declaration for tools/trial to define."""
    return Patch(
        function, reason, rf"(?m)^DUK_INTERNAL ([\w \n*]*?)\b{function}\(", rf"static \1unprobed_{function}(", count
    )


_PROBES = (
    Patch(
        "probes",
        "declares them, and lets tools/trial/profile take the engine's types without its code",
        r"(?s)(#endif +/\* DUK_INTERNAL_H_INCLUDED \*/\n)(.*)",
        r'#include "trial/probes.h"\n\1#if !defined(TRIAL_TYPES_ONLY)\n\2\n#endif\n',
    ),
    *(
        _wrapped(f"duk_heap_mem_{call}", "sees an allocation fail for good")
        for call in ("alloc", "realloc", "realloc_indirect")
    ),
    _wrapped("duk_heap_mark_and_sweep", "counts collections"),
    _wrapped("duk_err_create_and_throw", "sees errors that scripts catch", 2),
    _wrapped("duk_err_setup_ljstate1", "sees where an error is thrown"),
    Patch(
        "lines",
        "keeps each instruction's line",
        r"\n\tinstr->ins = (ins|DUK_ENC_OP_ABC\(DUK_OP_JUMP, 0\));",
        r"\g<0> probe_emitted(comp_ctx, instr);",
        2,
    ),
    Patch(
        "functions",
        "lists the compiled functions",
        r"/\* Note: 'q_instr' is still used below \*/",
        "probe_compiled(comp_ctx, h_res);",
    ),
    Patch(
        "calls",
        "sees which functions run",
        r"(?m)^ ?restart_execution:",
        r"\g<0> probe_executing(entry_thread->heap->curr_thread);",
    ),
    Patch("jumps", "measures the progress of loops", r"case DUK_OP_JUMP: \{", r"\g<0> run_steps++;"),
)

_VIRTUAL_CLOCK = """
#include "trial/clock.h"
#if !defined(DUK_USE_DATE_GET_NOW)
#define DUK_USE_DATE_GET_NOW(ctx) trial_date_now()
#endif
#if !defined(DUK_USE_DATE_GET_LOCAL_TZOFFSET)
#define DUK_USE_DATE_GET_LOCAL_TZOFFSET(date) 0
#endif
#undef DUK_USE_GET_MONOTONIC_TIME_CLOCK_GETTIME
#undef DUK_USE_GET_MONOTONIC_TIME_WINDOWS_QPC
"""

# Duktape and the option files then choose what they choose for the Cortex-M3, down to the text of Duktape.env.
_AS_ARM = "#define __arm__ 1\n"
_AS_GCC = '#undef __arm__\n#undef DUK_USE_COMPILER_STRING\n#define DUK_USE_COMPILER_STRING "gcc"\n'


def trial_config(config: bytes, target: Target) -> bytes:
    """duk_config.h with the virtual clock, unless the options name a clock of their own."""
    before, after = (_AS_ARM, _AS_GCC) if target.name == WASM32 else ("", "")
    guard = b"#define DUK_CONFIG_H_INCLUDED"
    config = config.replace(guard, guard + b"\n" + before.encode(), 1)
    return config.replace(MARKER.encode(), f"{_VIRTUAL_CLOCK}{after}{MARKER}".encode(), 1)


def probed_engine(files: Mapping[str, bytes]) -> bytes:
    return patched(files["duktape.c"], [*(WRITE_PROBES if "duk_pool_image.c" in files else ()), *_PROBES])
