"""Finds each `await` that a run reached but never resumed."""

from __future__ import annotations

import re

from ..harness.runs import Place, Run
from ..scripts.programs import Program
from .script_errors import quoted_error, typed_text


def _line_of_keyword(place: Place, program: Program) -> int:
    """The engine gives the last line of an awaited expression, which may have several."""
    lines = typed_text(place, program).split("\n")[: place.line]
    return max((number for number, line in enumerate(lines, 1) if re.search(r"\bawait\b", line)), default=place.line)


def _not_resumed(program: Program, run: Run) -> list[Place]:
    """A line that resumed at least once does not count, since the work after it has run. Nor do stand-ins."""
    stand_ins = {each.path for source in program.stand_ins for each in source.typed}
    places = (event.place for event in run.events("not_resumed"))
    own = (place for place in places if place.file and place.file not in stand_ins)
    return sorted({Place(place.file, _line_of_keyword(place, program), "") for place in own})


def awaits_not_resumed(program: Program, run: Run) -> list[str]:
    """A note on the awaits that never resumed, if there are any."""
    lines = [quoted_error(place, "this await never resumed", program) for place in _not_resumed(program, run)]
    advice = (
        "The code after such an await did not run, and needed no memory. If it waits for the firmware, settle its "
        "promise in a stand-in, or in duk_pool_play_events() of a file of --native."
    )
    return ["\n".join([*lines, advice])] if lines else []
