"""A Duktape heap as Python objects. Each compares by identity, as in the engine."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Union

WRITABLE = 1
CONFIGURABLE = 4
ACCESSOR = 8

# The engine's hidden properties of functions.
REGISTER_NAMES = b"\x82Varmap"
PARAMETER_NAMES = b"\x82Formals"
LINE_TABLE = b"\x82Pc2line"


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


class Accessor(NamedTuple):
    getter: Object | None
    setter: Object | None


@dataclass
class Property:
    key: String
    attributes: int
    value: Value | Accessor


class Instruction(NamedTuple):
    word: int
    word_without_texts: int
    line: int
    assigned_name: bytes | None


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

    @property
    def first_line(self) -> int:
        return min((instruction.line for instruction in self.instructions if instruction.line), default=0)

    @property
    def strings(self) -> list[bytes]:
        return [constant.data for constant in self.constants if isinstance(constant, String)]

    def with_inner(self) -> Iterator[Code]:
        yield self
        for template in self.inner:
            assert template.code is not None
            yield from template.code.with_inner()

    def can_name(self) -> set[bytes] | None:
        """Every variable that this or an inner function may look up by name, and more; None if eval may."""
        codes = list(self.with_inner())
        return None if any(code.calls_eval for code in codes) else {name for code in codes for name in code.strings}


@dataclass(eq=False, repr=False)
class Object:
    """`links` and `numbers` are the fields that the struct of its `kind` adds. A scope's prototype is its parent."""

    kind: str
    class_name: str
    flags: int
    prototype: Object | None = None
    properties: list[Property] = field(default_factory=list)
    items: list[Value] = field(default_factory=list)
    links: list[Object] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    native: str = ""
    code: Code | None = None

    def find(self, key: bytes) -> Property | None:
        return next((entry for entry in self.properties if entry.key.data == key), None)

    def child(self, key: bytes) -> Object | None:
        entry = self.find(key)
        return entry.value if entry and isinstance(entry.value, Object) else None

    def remove(self, key: bytes) -> None:
        self.properties = [entry for entry in self.properties if entry.key.data != key]


Value = Union[String, Buffer, Object, Immediate]


@dataclass
class Heap:
    """The roots. `strings` and `builtins` are those that the engine knows by number; `scripts` are templates."""

    strings: list[String]
    builtins: list[Object]
    scripts: list[Object]
    name_binding_flag: int

    @property
    def global_object(self) -> Object:
        return self.builtins[0]
