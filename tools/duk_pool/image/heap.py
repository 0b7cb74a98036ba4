"""A Duktape heap as Python objects. Each compares by identity, as in the engine."""

from __future__ import annotations

import enum
import functools
import struct
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Union

from .script import Script

ENUMERABLE = 2
CONFIGURABLE = 4
ACCESSOR = 8

# The engine's hidden properties of functions.
REGISTER_NAMES = b"\x82Varmap"
PARAMETER_NAMES = b"\x82Formals"
LINE_TABLE = b"\x82Pc2line"
FINALIZER = b"\x82Finalizer"
# Those of an `arguments` object whose items are its function's parameters.
PARAMETER_MAP = b"\x82Map"
PARAMETER_SCOPE = b"\x82Varenv"


@dataclass(eq=False)
class String:
    data: bytes
    flags: int
    hash: int
    characters: int
    array_index: int

    def __str__(self) -> str:
        return self.data.decode(errors="replace")


@dataclass(eq=False)
class Buffer:
    """The only ones that reach flash are tables of line numbers: words in the target's byte order, then bytes."""

    words: list[int]
    data: bytes


class Immediate(NamedTuple):
    """A value outside the heap: "number" (with the halves of a double), "lightfunc", "null" and so on."""

    kind: str
    numbers: tuple[int, ...] = ()
    native: str = ""

    def as_number(self) -> float:
        number: float = struct.unpack(">d", struct.pack(">II", *self.numbers))[0]
        return number


# The value of a property that the engine must find elsewhere, or that was stripped.
UNUSED = Immediate("unused")


class Accessor(NamedTuple):
    getter: Object | None
    setter: Object | None


@dataclass
class Property:
    key: String
    attributes: int
    value: Value | Accessor


class Opcode(enum.IntEnum):
    """Some of Duktape's, which are the same from 2.5 to 2.7."""

    LOAD_REGISTER = 0
    JUMP = 2
    LOAD_CONSTANT = 3
    LOAD_THIS = 6
    # With a constant for the key.
    GET_NAMED = 110
    # With a constant for the key. Bit 1 makes the value a constant too.
    PUT_NAMED = 113
    # The first of four.
    DECLARE = 144
    CLOSURE = 152
    LABEL = 161
    END_LABEL = 162
    BREAK = 163
    CONTINUE = 164
    TRY = 165
    # The first of sixteen.
    CALL = 176
    NEW_OBJECT = 192
    FILL_OBJECT = 194
    NOTHING = 205


class Instruction(NamedTuple):
    """`variable` is the one that it looks up by name."""

    word: int
    word_without_texts: int
    line: int
    variable: bytes | None

    @property
    def opcode(self) -> int:
        return self.word & 0xFF

    @property
    def a(self) -> int:
        return self.word >> 8 & 0xFF

    @property
    def b(self) -> int:
        return self.word >> 16 & 0xFF

    @property
    def c(self) -> int:
        return self.word >> 24

    @property
    def bc(self) -> int:
        return self.word >> 16


@dataclass(eq=False)
class Code:
    """What a template and its closures have in common. `inner` are the templates of the functions within."""

    constants: list[Value]
    inner: list[Object]
    instructions: list[Instruction]
    registers: int
    arguments: int
    line_range: tuple[int, int]
    calls_eval: bool
    file: str = ""
    name: str = ""
    register_names: Mapping[bytes, int] = field(default_factory=dict)
    is_strict: bool = False
    makes_arguments: bool = False

    @property
    def first_line(self) -> int:
        return min((instruction.line for instruction in self.instructions if instruction.line), default=0)

    @property
    def strings(self) -> list[bytes]:
        return [constant.data for constant in self.constants if isinstance(constant, String)]

    @functools.cached_property
    def variables(self) -> dict[bytes, int] | None:
        """Those that it looks up by name, or an inner function finds outside itself, each with a line that does.

        None if eval may look up any.
        """
        lines = {step.variable: step.line for step in reversed(self.instructions) if step.variable is not None}
        for template in self.inner:
            assert template.code is not None
            if template.code.outer_variables is None:
                return None
            lines = {**template.code.outer_variables, **lines}
        return None if self.calls_eval else lines

    @functools.cached_property
    def outer_variables(self) -> dict[bytes, int] | None:
        if self.variables is None:
            return None
        own = {*self.register_names, b"arguments"}
        return {name: line for name, line in self.variables.items() if name not in own}


@dataclass(eq=False, repr=False)
class Object:
    """`links` and `numbers` are the fields that the struct of its `kind` adds. A scope's prototype is its parent.

    `bound` has a bound function's target, `this` and arguments.
    """

    kind: str
    class_name: str
    flags: int
    prototype: Object | None = None
    properties: list[Property] = field(default_factory=list)
    items: list[Value] = field(default_factory=list)
    links: list[Object] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    bound: list[Value] = field(default_factory=list)
    native: str = ""
    code: Code | None = None

    def find(self, key: bytes) -> Property | None:
        return next((entry for entry in self.properties if entry.key.data == key), None)

    def child(self, key: bytes) -> Object | None:
        entry = self.find(key)
        return entry.value if entry and isinstance(entry.value, Object) else None

    def text(self, key: bytes) -> str:
        entry = self.find(key)
        return str(entry.value) if entry and isinstance(entry.value, String) else ""

    def remove(self, key: bytes) -> None:
        self.properties = [entry for entry in self.properties if entry.key.data != key]


Value = Union[String, Buffer, Object, Immediate]


@dataclass
class Heap:
    """The roots. `strings` and `builtins` are those that the engine knows by number.

    `scripts` has a template for each, or for a module that set-up has run, its `module` object.
    """

    strings: list[String]
    builtins: list[Object]
    out_of_memory: Object
    scripts: dict[Script, Object]
    name_binding_flag: int

    @property
    def global_object(self) -> Object:
        return self.builtins[0]
