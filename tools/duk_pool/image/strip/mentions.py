"""Reads from bytecode which names a function mentions, and which parts of the language it uses."""

from __future__ import annotations

import enum
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..heap import Code, Object, String

# Duktape's opcodes, the same from 2.5 to 2.7. In a group of four, bit 0 makes operand B a constant, and bit 1 C.
_LOAD_CONSTANT, _GET_VARIABLE, _PUT_VARIABLE, _START_FOR_IN = 3, 11, 155, 201
_POWER, _INSTANCEOF, _DECLARE, _REGEXP, _GET_CALLEE = 72, 100, 144, 148, 172
_GET_METHOD = 208
_GET_PROPERTY = (108, _GET_METHOD)
_EQUALITIES = range(16, 32)
_CALLS = range(176, 192)
_MOVES = (0, 1)
_GROUPS = frozenset((*range(16, 48), *range(52, 120), *range(128, 152), *range(172, 176), *range(208, 212)))
# These take B and C together as the number of a constant.
_WITH_TEXT = (_LOAD_CONSTANT, 49, 51, 159, 160)
_WITH_VARIABLE = (_GET_VARIABLE, *range(124, 128), 154, _PUT_VARIABLE, 156)


class Role(enum.Enum):
    VARIABLE = enum.auto()
    DECLARATION = enum.auto()
    PROPERTY = enum.auto()
    # Any other string, which may become a key later.
    TEXT = enum.auto()


class Syntax(enum.Enum):
    FOR_IN = "for-in"
    POWER = "**"
    REGEXP = "RegExp"


class Mention(NamedTuple):
    """`may_compile` is False where what it names is plainly not given text to compile.

    That is so in `Function.prototype`, `x instanceof RegExp`, `kind === "Function"` and `text.match(/literal/)`.
    `owner` is the variable that a property is read from, if it is that simple.
    """

    name: bytes
    place: str
    role: Role = Role.TEXT
    may_compile: bool = True
    owner: bytes | None = None


class _Step(NamedTuple):
    opcode: int
    a: int
    b: int
    c: int

    @property
    def group(self) -> int:
        return self.opcode & ~3 if self.opcode in _GROUPS else self.opcode

    @property
    def constants(self) -> list[int]:
        if self.opcode in (*_WITH_TEXT, *_WITH_VARIABLE):
            return [self.b | self.c << 8]
        operands = ((self.b, 1), (self.c, 2)) if self.opcode in _GROUPS else ()
        return [number for number, bit in operands if self.opcode & bit]


def _steps(code: Code) -> list[_Step]:
    return [_Step(*instruction.word.to_bytes(4, "little")) for instruction in code.instructions]


def _text(code: Code, number: int) -> bytes | None:
    constant = code.constants[number]
    return constant.data if isinstance(constant, String) else None


def _role(step: _Step, constant: int) -> Role:
    if step.group in (_DECLARE, _PUT_VARIABLE):
        return Role.DECLARATION
    if step.group in (*_WITH_VARIABLE, _GET_CALLEE):
        return Role.VARIABLE
    return Role.PROPERTY if step.group in _GET_PROPERTY and constant == step.c else Role.TEXT


def _is_only_inspected(code: Code, register: int, use: _Step) -> bool:
    """A result in a higher register means that this one is a variable, and lives on."""
    is_b, is_c = not use.opcode & 1 and use.b == register, not use.opcode & 2 and use.c == register
    if use.a > register:
        return False
    if use.group in _GET_PROPERTY:
        # Function.bind.apply(other) leaves Function behind, and Function.bind(null, text) does not.
        key = _text(code, use.c) if is_b and use.opcode & 2 else None
        return key == b"prototype" or (key not in (None, b"constructor") and use.group != _GET_METHOD)
    return (use.group == _INSTANCEOF or use.opcode in _EQUALITIES) and (is_b or is_c)


def _is_called_with_literal(following: Sequence[_Step]) -> bool:
    shape = [step.group for step in following if step.opcode not in (_LOAD_CONSTANT, *_MOVES)]
    return len(shape) > 1 and shape[0] == _REGEXP and shape[1] in _CALLS


def _may_compile(code: Code, steps: Sequence[_Step], at: int) -> bool:
    step = steps[at]
    if step.opcode == _GET_VARIABLE:
        return not _is_only_inspected(code, step.a, steps[at + 1])
    if step.group in _GET_PROPERTY and step.opcode & 2 and _text(code, step.c) in (b"match", b"search"):
        return not _is_called_with_literal(steps[at + 1 : at + 7])
    return step.opcode not in _EQUALITIES


def _owner(code: Code, steps: Sequence[_Step], at: int) -> bytes | None:
    earlier = [step for step in steps[max(at - 2, 0) : at] if step.opcode not in _MOVES]
    return _text(code, *earlier[-1].constants) if earlier and earlier[-1].opcode == _GET_VARIABLE else None


def _place(code: Code, line: int) -> str:
    return f"{code.file}:{line}" if code.file else "a polyfill"


def codes_in(template: Object) -> Iterator[Code]:
    """The code of a compiled script, and of all its functions."""
    assert template.code is not None
    yield template.code
    for inner in template.code.inner:
        yield from codes_in(inner)


def mentions_in(code: Code) -> Iterator[Mention]:
    """Without those of its inner functions."""
    steps = _steps(code)
    for at, (step, instruction) in enumerate(zip(steps, code.instructions)):
        for constant in step.constants:
            if (name := _text(code, constant)) is not None:
                place, role = _place(code, instruction.line), _role(step, constant)
                yield Mention(name, place, role, _may_compile(code, steps, at), _owner(code, steps, at))


def syntax_in(code: Code) -> Iterator[tuple[Syntax, str]]:
    kinds = {_START_FOR_IN: Syntax.FOR_IN, _POWER: Syntax.POWER, _REGEXP: Syntax.REGEXP}
    for step, instruction in zip(_steps(code), code.instructions):
        if step.group in kinds:
            yield kinds[step.group], _place(code, instruction.line)
