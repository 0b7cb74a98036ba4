"""Refuses a file of --loaded that names what --strip leaves out, whether or not that line runs in the proof."""

from __future__ import annotations

from collections.abc import Container, Sequence

from ...errors import PoolError
from ..heap import Heap, Object
from .members import Member, Members
from .mentions import Mention, Role, codes_in, mentions_in


def _meant(mention: Mention, heap: Heap, members: Members, prototypes: Sequence[Object]) -> list[Member]:
    """A global, a member of one, or else a method of any of the prototypes."""
    globals_ = members.of[heap.global_object]
    if mention.role is Role.VARIABLE:
        return [globals_[mention.name]] if mention.name in globals_ else []
    owner = globals_[mention.owner].value if mention.owner in globals_ else None
    holders = [owner] if isinstance(owner, Object) and owner.find(mention.name) else prototypes
    return [members.of[each][mention.name] for each in holders if mention.name in members.of.get(each, ())]


def check_loaded(templates: Sequence[Object], heap: Heap, shipped: Container[Object], members: Members) -> None:
    mentions = [mention for template in templates for code in codes_in(template) for mention in mentions_in(code)]
    # What the files may define themselves is left to the proof.
    own = {mention.name for mention in mentions if mention.role in (Role.DECLARATION, Role.TEXT)}
    prototypes = [each for each in members.of if each in shipped and each.find(b"constructor")]
    lines: dict[str, str] = {}
    for mention in mentions:
        found = [] if mention.name in own else _meant(mention, heap, members, prototypes)
        if found and all(member.is_left_out for member in found):
            name = found[0].path if len(found) == 1 and found[0].path else mention.name.decode()
            if name.partition(".")[0] not in lines:
                lines.setdefault(name, f"{mention.place}: needs {name}, which --strip leaves out")
    if lines:
        flags = " ".join(f"--keep {name}" for name in lines)
        remedy = f"A device has only what the shipped scripts name. For new firmware to take this file, add {flags}"
        raise PoolError("\n".join([*lines.values(), remedy]))
