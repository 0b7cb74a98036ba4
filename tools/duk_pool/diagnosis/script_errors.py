"""Describes an error in a script, with its line and a remedy."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

from ..errors import PoolError
from ..harness.runs import Place
from ..image import ScriptError
from ..scripts.programs import Program
from ..scripts.remedies import remedy_for
from ..scripts.source import without_line

_SHOWN_LINE_LENGTH = 120
# A longer trace is that of a deep recursion, and only its two ends are shown.
_SHOWN_CALLS = 100

TOO_DEEP = re.compile(r"RangeError: (callstack limit|C stack overflow|C (call )?stack depth limit|valstack limit)")
_REMEDIES = {
    r"ReferenceError: identifier '(.*)' undefined": (
        r"If the firmware defines \1, define it here with --stand-in FILE.js or --native FILE.c; "
        "if a library does, name that with --preload"
    ),
}


def typed_text(place: Place, program: Program) -> str:
    """The text of the place's file, as its author wrote it."""
    return next((each.text for source in program.sources for each in source.typed if each.path == place.file), "")


def has_typed_name(place: Place, program: Program) -> bool:
    """Whether the place's function has a name that its author gave it. Transpilers make up others."""
    pattern = rf"(?<![\w$]){re.escape(place.function)}(?![\w$])"
    return bool(place.function and re.search(pattern, typed_text(place, program)))


def _trace(calls: Sequence[Place], program: Program) -> list[str]:
    """One line for each call, innermost first. A transpiler's wrappers around a function are left out."""
    is_named = {call: has_typed_name(call, program) for call in set(calls)}
    kept = [
        call
        for call, inner in zip(calls, [None, *calls])
        if call.file and (is_named[call] or not inner or inner[:2] != call[:2])
    ]
    lines = []
    for call, repeats in itertools.groupby(kept):
        count = len(list(repeats))
        text = f"{call.function} ({call})" if is_named[call] else str(call)
        lines.append(f"  at {text}, {count} times" if count > 1 else f"  at {text}")
    if len(lines) > _SHOWN_CALLS:
        half = _SHOWN_CALLS // 2
        lines[half:-half] = [f"  ... and {len(lines) - _SHOWN_CALLS} more calls ..."]
    return lines


def quoted_error(place: Place, reason: str, program: Program) -> str:
    """The place and the reason, and then the line of code unless that is too long to show."""
    text = typed_text(place, program)
    code = "".join(text.split("\n")[place.line - 1 : place.line]).strip()
    lines = [f"{place if place.file else program.script}: {reason}"]
    if code and len(code) <= _SHOWN_LINE_LENGTH and code.isprintable():
        lines.append(f"    {code}")
    return "\n".join(lines)


def script_error(place: Place, reason: str, program: Program, calls: Sequence[Place] = ()) -> PoolError:
    """The error with its line of code, the calls that led there, and a remedy if one is known."""
    reason = without_line(reason)
    lines = [quoted_error(place, reason, program)]
    # An error at the top level of a script has no more to tell.
    if len(calls) > 1 or place.function:
        lines += _trace(calls, program)
    if TOO_DEEP.match(reason):
        function = place.function or "a function without a name"
        lines.append(f"The recursion in {function} is endless, or deeper than the engine's options allow")
    lines += filter(None, [remedy_for(reason)])
    lines += [found.expand(remedy) for pattern, remedy in _REMEDIES.items() if (found := re.match(pattern, reason))]
    return PoolError("\n".join(lines))


def image_error(error: ScriptError, programs: Sequence[Program]) -> PoolError:
    """The same error with the file and line that the user typed, which differ if the script was transpiled."""
    for program in programs:
        for source in program.sources:
            if source.name == error.file and (typed := error.line and source.place(error.line)):
                place = Place(*typed, "")
                if error.advice:
                    return PoolError(f"{quoted_error(place, error.reason, program)}\n{error.advice}")
                return script_error(place, error.reason, program)
    return error
