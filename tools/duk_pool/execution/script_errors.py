"""Words a script's error with its line and a remedy."""

from __future__ import annotations

import re

from ..errors import PoolError
from ..scripts.remedies import remedy_for
from ..scripts.source import without_line
from .runs import Place
from .workload import Workload

_SHOWN_LINE_LENGTH = 120

TOO_DEEP = re.compile(r"RangeError: (callstack limit|C stack overflow|C (call )?stack depth limit|valstack limit)")
_REMEDIES = {
    r"ReferenceError: identifier '(.*)' undefined": (
        r"If the firmware defines \1, define it here with --stand-in FILE.js or --native FILE.c; "
        "if a library does, name that with --preload"
    ),
}


def quoted_error(place: Place, reason: str, workload: Workload) -> str:
    """With its line of code, if that is fit to show."""
    text = next((each.text for source in workload.sources for each in source.typed if each.path == place.file), "")
    code = "".join(text.split("\n")[place.line - 1 : place.line]).strip()
    lines = [f"{place if place.file else workload.script}: {reason}"]
    if code and len(code) <= _SHOWN_LINE_LENGTH and code.isprintable():
        lines.append(f"    {code}")
    return "\n".join(lines)


def script_error(place: Place, reason: str, workload: Workload) -> PoolError:
    reason = without_line(reason)
    lines = [quoted_error(place, reason, workload)]
    if TOO_DEEP.match(reason):
        function = place.function or "a function without a name"
        lines.append(f"The recursion in {function} is endless, or deeper than the engine's options allow")
    lines += filter(None, [remedy_for(reason)])
    lines += [found.expand(remedy) for pattern, remedy in _REMEDIES.items() if (found := re.match(pattern, reason))]
    return PoolError("\n".join(lines))
