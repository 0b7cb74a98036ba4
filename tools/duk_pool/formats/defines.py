"""Reads the macros and the numbers of C text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, Optional, Union

# False: undefined. True: defined as nothing. None: it depends on an #if.
Setting = Optional[Union[bool, str]]

_COMMENT = re.compile(r'("(?:\\.|[^"\\\n])*")|/\*.*?\*/|//[^\n]*', re.DOTALL)
_DIRECTIVE = re.compile(r"(?m)^[ \t]*#[ \t]*(\w+)[ \t]*(\w*)((?:\\\n|.)*)")
_NUMBER = re.compile(r"(?i)[( ]*(-?)(?:0x([\da-f]{1,16})|(0[0-7]{0,22})|([1-9]\d{0,19}))[ul]{0,3}[) ]*")


class Definition(NamedTuple):
    name: str
    setting: Setting
    span: tuple[int, int]


def without_comments(text: str) -> str:
    """All other text keeps its offset."""
    return _COMMENT.sub(lambda found: found[1] or " " * len(found[0]), text)


def definitions(text: str, depth: int = 0) -> Iterator[Definition]:
    """The #define and #undef lines. Text that begins with an include guard has `depth` -1."""
    for line in _DIRECTIVE.finditer(without_comments(text)):
        verb, name, value = line.groups()
        depth += verb.startswith("if") - (verb == "endif")
        if verb in ("define", "undef"):
            yield Definition(name, None if depth > 0 else verb == "define" and (value.strip() or True), line.span())


def settings_in(text: str, depth: int = 0) -> dict[str, Setting]:
    """What the text leaves the macros that it names as."""
    return {definition.name: definition.setting for definition in definitions(text, depth)}


def c_number(text: Setting) -> int | None:
    """None for anything but an integer constant, such as a macro or a sum."""
    found = _NUMBER.fullmatch(text) if isinstance(text, str) else None
    if found is None:
        return None
    sign, *forms = found.groups()
    return next(int(sign + digits, base) for digits, base in zip(forms, (16, 8, 10)) if digits)
