"""Describes an error in a script, with its line and a remedy."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..errors import PoolError
from ..harness.runs import Place
from ..image import ScriptError
from ..scripts.programs import Program
from ..scripts.remedies import remedy_for
from ..scripts.source import without_line

_SHOWN_LINE_LENGTH = 120

TOO_DEEP = re.compile(r"RangeError: (callstack limit|C stack overflow|C (call )?stack depth limit|valstack limit)")
_REMEDIES = {
    r"ReferenceError: identifier '(.*)' undefined": (
        r"If the firmware defines \1, define it here with --stand-in FILE.js or --native FILE.c; "
        "if a library does, name that with --preload"
    ),
}


def quoted_error(place: Place, reason: str, program: Program) -> str:
    """The place and the reason, and then the line of code unless that is too long to show."""
    text = next((each.text for source in program.sources for each in source.typed if each.path == place.file), "")
    code = "".join(text.split("\n")[place.line - 1 : place.line]).strip()
    lines = [f"{place if place.file else program.script}: {reason}"]
    if code and len(code) <= _SHOWN_LINE_LENGTH and code.isprintable():
        lines.append(f"    {code}")
    return "\n".join(lines)


def script_error(place: Place, reason: str, program: Program) -> PoolError:
    reason = without_line(reason)
    lines = [quoted_error(place, reason, program)]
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
