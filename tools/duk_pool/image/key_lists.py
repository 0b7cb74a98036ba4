"""Guesses from bytecode which keys an object will get from its literal or its constructors, and in what order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .heap import Code, Instruction, Opcode, String

_MOST_KEYS = 40
_NO_INDEX = 0xFFFFFFFF
_THIS = -1


class KeyList(NamedTuple):
    """The instruction of `code` at `place` has the first of the `own` keys. Base classes add the `inherited` first."""

    code: Code
    place: int
    inherited: tuple[String, ...]
    own: tuple[String, ...]


def constant_of(step: Instruction) -> int:
    """The number of the key's constant, in the instruction at the place of a KeyList."""
    return step.bc if step.opcode == Opcode.LOAD_CONSTANT else step.b


def _literals(code: Code) -> Iterator[list[int]]:
    """For each object literal, the places of the instructions that load its keys."""
    loads: dict[int, int] = {}
    open_literals: dict[int, list[int]] = {}
    for at, step in enumerate(code.instructions):
        if step.opcode == Opcode.LOAD_CONSTANT:
            loads[step.a] = at
        elif step.opcode == Opcode.NEW_OBJECT:
            yield open_literals.pop(step.bc, [])
            open_literals[step.bc] = []
            loads = {register: place for register, place in loads.items() if register < step.bc}
        elif step.opcode == Opcode.FILL_OBJECT and step.a in open_literals:
            keys = range(step.b, step.b + step.c, 2)
            open_literals[step.a] += [loads.pop(register) for register in keys if register in loads]
    yield from open_literals.values()


def _assignments(code: Code) -> list[int]:
    """The places where a constructor assigns properties to `this`, or else to the variable that gets the most."""
    name = code.name.lstrip("_")
    # A minifier leaves a constructor no capital letter.
    if not name[:1].isupper() and len(name) not in (1, 2):
        return []
    origins: dict[int, int] = {}
    places: dict[int, list[int]] = defaultdict(list)
    defined_key = None
    for at, step in enumerate(code.instructions):
        # A class field becomes the call `defineProperty(this, "key", value)`, which has its key in a fourth register.
        if step.variable and step.variable.endswith(b"defineProperty"):
            defined_key = step.a + 3
        elif step.opcode == Opcode.LOAD_CONSTANT and step.a == defined_key and step.a - 1 in origins:
            places[origins[step.a - 1]].append(at)
            defined_key = None
        elif step.opcode == Opcode.LOAD_THIS:
            origins[step.bc] = _THIS
        elif step.opcode == Opcode.LOAD_REGISTER:
            origins[step.a] = step.bc
        elif step.opcode & ~2 != Opcode.PUT_NAMED:
            origins.pop(step.a, None)
        elif step.a in origins:
            places[origins[step.a]].append(at)
    return places.get(_THIS) or max(places.values(), key=len, default=[])


def _first_places(code: Code, places: Sequence[int]) -> dict[String, int]:
    first: dict[String, int] = {}
    for at in places:
        key = code.constants[constant_of(code.instructions[at])]
        if isinstance(key, String) and key.array_index == _NO_INDEX:
            first.setdefault(key, at)
    return first


def _arguments_of_wrapper(outer: Code, wrapper: Code) -> Iterator[bytes]:
    """The names in `Base` or `module.Base`, where `outer` has `(function wrapper(_super) { ... })(Base)`."""
    number = [template.code for template in outer.inner].index(wrapper)
    names = {register: name for name, register in outer.register_names.items()}
    is_inside = False
    for step in outer.instructions:
        if step.opcode == Opcode.CLOSURE or step.opcode & ~15 == Opcode.CALL:
            is_inside = step.opcode == Opcode.CLOSURE and step.bc == number
        elif is_inside and step.variable:
            yield step.variable
        elif is_inside and step.opcode == Opcode.LOAD_REGISTER:
            yield names.get(step.bc, b"")
        elif is_inside and step.opcode == Opcode.GET_NAMED and isinstance(key := outer.constants[step.c], String):
            yield key.data


class _Classes:
    """Finds the base of a class by its name, since transpilers keep that for the constructor."""

    def __init__(self, codes: Sequence[Code]) -> None:
        self._parents = {template.code: code for code in codes for template in code.inner}
        self._by_name = {code.name.encode(): code for code in codes if code.name[:1].isupper()}

    def _base_of(self, constructor: Code) -> Code | None:
        wrapper = self._parents.get(constructor)
        outer = self._parents.get(wrapper)
        names = list(_arguments_of_wrapper(outer, wrapper)) if wrapper and outer and wrapper.arguments == 1 else []
        # Written by hand, it is `Base.call(this)`.
        if b"call" in constructor.strings:
            names += [step.variable for step in constructor.instructions if step.variable][:1]
        return next((self._by_name[name] for name in names if name in self._by_name), None)

    def inherited_keys(self, constructor: Code) -> tuple[String, ...]:
        chain = [constructor]
        while (base := self._base_of(chain[-1])) is not None and base not in chain:
            chain.append(base)
        return tuple(dict.fromkeys(key for base in chain[:0:-1] for key in _first_places(base, _assignments(base))))


def key_lists(codes: Sequence[Code]) -> list[KeyList]:
    """No list has a key twice, or an array index."""
    classes, found = _Classes(codes), []
    for code in codes:
        assigned = _assignments(code)
        for places in (assigned, *_literals(code)):
            inherited = classes.inherited_keys(code) if places is assigned and assigned else ()
            own = {key: at for key, at in _first_places(code, places).items() if key not in inherited}
            if own and len(inherited) + len(own) <= _MOST_KEYS:
                found.append(KeyList(code, next(iter(own.values())), inherited, tuple(own)))
    return found
