"""Finds the functions that the user wrote and a run never called."""

from __future__ import annotations

import re
import string

from ..harness.runs import Place, Run
from ..scripts.programs import Program
from .script_errors import has_typed_name

# A transpiler names its own functions after the user's, or after what they do.
_MADE_UP_NAME = re.compile(r"_(\w+)(?:\$\w+)?")
_PURPOSES = ("loop", "callee")
_LINE_DIRECTIVE = re.compile(r"/\*@line \d+\*/")
_EMPTY_CONSTRUCTOR = re.compile(r"function\s+([\w$]+)\(\)\s*\{\s*[\w$]*classCallCheck\(this,\s*\1\);\s*\}")


def idle_functions(program: Program, run: Run) -> set[Place]:
    """Leaves out what a transpiler wrote: getters of exports, empty constructors, and parts of other functions."""
    events = run.events("not_run")
    idle = {place for place, (is_plain,) in events if not (int(is_plain) and place.function in ("", "get"))}
    stems = {*_PURPOSES, *(place.function for place in idle)}
    empty_constructors = {
        (typed.path, name)
        for source in program.sources
        for name in _EMPTY_CONSTRUCTOR.findall(_LINE_DIRECTIVE.sub("", source.text))
        for typed in source.typed
    }

    def is_made_up(place: Place) -> bool:
        name = _MADE_UP_NAME.fullmatch(place.function)
        has_stem = name and {name[1], name[1].rstrip(string.digits)} & stems
        return bool(has_stem) and not has_typed_name(place, program)

    return {each for each in idle if not is_made_up(each) and (each.file, each.function) not in empty_constructors}
