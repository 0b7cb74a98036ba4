"""Tells the fast executor what only the whole program shows: where variables are, and which keys objects will get.

modules/speed/duk_pool_fast_layout.h says how the engine reads shapes and hints. It trusts the hint of a variable. The
hint of a property is only a guess, so a wrong one costs memory and changes no result.
"""

from __future__ import annotations

import enum
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from .contents import Contents
from .heap import REGISTER_NAMES, UNUSED, Code, Heap, Object, Opcode, String
from .key_lists import constant_of, key_lists

NO_REGISTER = 0xFF
_ARGUMENTS = b"arguments"
_NO_SHAPE, _EMPTY_SHAPE = 0, 1
_NUMBERS = 1 << 14
_LAST_SHORT_CONSTANT = 0xFF
_HAS_CATCH_VARIABLE, _IS_WITH = 4, 8


class _Kind(enum.IntEnum):
    GLOBAL = 0
    VARIABLE = 1
    PRERUN = 2
    PROPERTY = 3

    def hint(self, number: int) -> int:
        return number << 2 | self if number < _NUMBERS else 0


_GLOBAL_OF_SCRIPTS, _GLOBAL_IN_FLASH = _Kind.GLOBAL.hint(1), _Kind.GLOBAL.hint(2)


@dataclass
class Hints:
    """`keys` has all shapes, each ending in None. `registers` goes with the first of them, those of scopes.

    `variables` numbers each prerun scope and entry that a hint names. `constants` has hints by a constant's number.
    """

    keys: list[String | None] = field(default_factory=lambda: [None, None])
    registers: list[int] = field(default_factory=lambda: [0, 0])
    longest_shape: int = 1
    scopes: dict[Code, int] = field(default_factory=dict)
    variables: dict[tuple[Object, int], int] = field(default_factory=dict)
    constants: dict[Code, dict[int, int]] = field(default_factory=lambda: defaultdict(dict))

    def add_shape(self, keys: Sequence[String]) -> int:
        """Returns its number, or _NO_SHAPE if there are no numbers left."""
        start = len(self.keys)
        if start + len(keys) >= _NUMBERS:
            return _NO_SHAPE
        self.keys += [*keys, None]
        self.longest_shape = max(self.longest_shape, len(keys))
        return start


def _has_changing_scope(code: Code) -> bool:
    """Whether `eval` or `with` can bring in names that the text does not show."""
    return code.calls_eval or any(step.opcode == Opcode.TRY and step.a & _IS_WITH for step in code.instructions)


def _caught_names(code: Code) -> Iterator[bytes]:
    """A `try` with a `catch` follows the instruction that loads the name of its variable."""
    loaded = 0
    for step in code.instructions:
        if step.opcode == Opcode.LOAD_CONSTANT:
            loaded = step.bc
        elif step.opcode == Opcode.TRY and step.a & _HAS_CATCH_VARIABLE:
            name = code.constants[loaded]
            assert isinstance(name, String)
            yield name.data


class _Variables:
    """Gives scopes their shapes, and follows each name outwards through the functions that enclose it."""

    def __init__(self, heap: Heap, contents: Contents, hints: Hints) -> None:
        self._heap, self._hints = heap, hints
        self._functions: dict[Code, list[Object]] = defaultdict(list)
        for target in contents.objects:
            if target.code is not None:
                self._functions[target.code].append(target)
        self._parents = {template: code for code in contents.codes for template in code.inner}
        self._unknown = {code for code in contents.codes if _has_changing_scope(code)}
        self._hidden = {code: {_ARGUMENTS, *_caught_names(code)} for code in contents.codes}
        self._slots: dict[tuple[Code, bytes], int] = {}
        self._arguments = next(string for string in heap.strings if string.data == _ARGUMENTS)

    def give_shape(self, code: Code) -> None:
        if code.calls_eval or any(step.opcode & ~3 == Opcode.DECLARE for step in code.instructions):
            return
        names = self._functions[code][0].child(REGISTER_NAMES)
        registers = {entry.key: code.register_names[entry.key.data] for entry in (names.properties if names else [])}
        if max(registers.values(), default=0) >= NO_REGISTER:
            return
        if code.makes_arguments:
            if _ARGUMENTS in code.register_names:
                return
            registers[self._arguments] = NO_REGISTER
        shape = self._hints.add_shape(list(registers)) if registers else _EMPTY_SHAPE
        self._hints.scopes[code] = shape
        if shape > _EMPTY_SHAPE:
            self._hints.registers += [*registers.values(), 0]
            self._slots.update(((code, key.data), shape + slot) for slot, key in enumerate(registers))

    def give_hints(self, code: Code) -> None:
        looked_up = {step.variable for step in code.instructions} - code.register_names.keys()
        for number, constant in enumerate(code.constants):
            name = constant.data if isinstance(constant, String) else b""
            if name in looked_up and (hint := self._from_inside(code, name)):
                self._hints.constants[code][number] = hint

    def _from_inside(self, code: Code, name: bytes) -> int:
        """The hint for a name in this function or in one within it, or 0."""
        if code in self._unknown or name in self._hidden[code]:
            return 0
        if name in code.register_names:
            return _Kind.VARIABLE.hint(self._slots[code, name]) if (code, name) in self._slots else 0
        # Code that set-up has run can be in several closures, each with scopes of its own.
        hints = {self._from_outside(function, name) for function in self._functions[code]}
        return hints.pop() if len(hints) == 1 else 0

    def _from_outside(self, function: Object, name: bytes) -> int:
        if function.kind == "closure":
            return self._in_flash(function.links[0], name)
        if function.flags & self._heap.name_binding_flag and function.text(b"name") == name.decode(errors="replace"):
            return 0
        return self._from_inside(self._parents[function], name) if function in self._parents else self._global(name)

    def _in_flash(self, scope: Object, name: bytes) -> int:
        while scope.kind == "scope":
            for index, entry in enumerate(scope.properties):
                if entry.key.data == name:
                    variables = self._hints.variables
                    number = variables.setdefault((scope, index), len(variables))
                    return 0 if entry.value == UNUSED else _Kind.PRERUN.hint(number)
            assert scope.prototype is not None
            scope = scope.prototype
        return self._global(name) if scope.prototype is None else 0

    def _global(self, name: bytes) -> int:
        return _GLOBAL_IN_FLASH if self._heap.global_object.find(name) else _GLOBAL_OF_SCRIPTS


def _give_property_hints(contents: Contents, hints: Hints) -> None:
    shapes: dict[tuple[String, ...], int] = {}
    for code, at, inherited, own in key_lists(list(contents.codes)):
        keys = (*inherited, *own)
        if keys not in shapes:
            shapes[keys] = hints.add_shape(keys)
        if shapes[keys] == _NO_SHAPE:
            continue
        step, given = code.instructions[at], hints.constants[code]
        number, hint = constant_of(step), _Kind.PROPERTY.hint(shapes[keys] + len(inherited))
        # If the constant has another hint already, the instruction gets a copy of it.
        if given.setdefault(number, hint) != hint and len(code.constants) <= _LAST_SHORT_CONSTANT:
            given[len(code.constants)] = hint
            code.instructions[at] = step._replace(word=step.word + (len(code.constants) - number << 16))
            code.constants.append(code.constants[number])


def hints_for(heap: Heap, contents: Contents) -> Hints:
    """This may add constants to the functions."""
    hints = Hints()
    variables = _Variables(heap, contents, hints)
    for code in contents.codes:
        variables.give_shape(code)
    for code in contents.codes:
        variables.give_hints(code)
    _give_property_hints(contents, hints)
    return hints
