"""Finds the properties that --strip may leave out, and those that a name of --keep means."""

from __future__ import annotations

import difflib
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

from ...errors import PoolError
from ..heap import ACCESSOR, CONFIGURABLE, ENUMERABLE, UNUSED, Accessor, Heap, Immediate, Object, Property, Value

GLOBAL_PATH = "globalThis"
# Keys of symbols begin with one of these bytes. No script names them.
_SYMBOL_MARKS = (b"\x80", b"\x81", b"\x82", b"\xff")


@dataclass(eq=False)
class Member:
    """A property, with what it had. `path` is as a script would write it, or empty if it has none."""

    holder: Object
    entry: Property
    path: str
    attributes: int
    value: Value | Accessor

    @property
    def name(self) -> bytes:
        return self.entry.key.data

    @property
    def native(self) -> str:
        return self.value.native if isinstance(self.value, (Object, Immediate)) else ""

    @property
    def is_left_out(self) -> bool:
        return self.entry.value is UNUSED

    def leave_out(self) -> None:
        """The key stays. A getter becomes a value that cannot be assigned, which is the same to all but a reader."""
        self.entry.value = UNUSED
        if self.attributes & ACCESSOR:
            self.entry.attributes &= ENUMERABLE | CONFIGURABLE

    def put_back(self) -> None:
        self.entry.attributes, self.entry.value = self.attributes, self.value


def is_function(value: object) -> bool:
    if isinstance(value, Immediate):
        return value.kind == "lightfunc"
    return isinstance(value, Object) and value.class_name == "Function"


def _parts(target: Object) -> Iterator[object]:
    yield from (target.prototype, *target.items, *target.links, *target.bound)
    for entry in target.properties:
        yield from entry.value if isinstance(entry.value, Accessor) else [entry.value]


def _paths(heap: Heap) -> dict[Object, str]:
    """Every object but the templates, with its shortest path of properties from the global object, if it has one."""
    paths = {heap.global_object: GLOBAL_PATH}
    waiting = deque(paths)
    while waiting:
        target = waiting.popleft()
        for entry in target.properties:
            if isinstance(entry.value, Object) and entry.value not in paths and str(entry.key).isidentifier():
                paths[entry.value] = f"{paths[target]}.{entry.key}".removeprefix(f"{GLOBAL_PATH}.")
                waiting.append(entry.value)
    # What typed arrays have in common has no name of its own.
    for target, path in list(paths.items()):
        if target.prototype is not None and target in heap.builtins:
            paths.setdefault(target.prototype, path)
    waiting.extend((*paths, *heap.builtins, *heap.scripts.values()))
    while waiting:
        target = waiting.popleft()
        paths.setdefault(target, "")
        for part in _parts(target):
            if isinstance(part, Object) and part not in paths:
                paths[part] = ""
                waiting.append(part)
    return paths


class Members:
    """Those of the objects whose members code asks for by name: built-ins, functions, prototypes and exports.

    Any other object may be a table that is indexed with data, and stays whole.
    """

    def __init__(self, heap: Heap) -> None:
        self._heap = heap
        self._exports = {
            script.name: exports for script, module in heap.scripts.items() if (exports := module.child(b"exports"))
        }
        paths = _paths(heap)
        functions = {target for target in paths if is_function(target)}
        prototypes = {function.child(b"prototype") for function in functions}
        namespaces = {entry.value for entry in heap.global_object.properties if not entry.attributes & ENUMERABLE}
        holders = {*heap.builtins, *functions, *prototypes, *namespaces, *self._exports.values()}
        self.of: dict[Object, dict[bytes, Member]] = {}
        for holder, path in paths.items():
            if holder in holders and holder.kind in ("plain", "array", "native", "closure"):
                self.of[holder] = {
                    entry.key.data: self._member(holder, entry, path)
                    for entry in holder.properties
                    if self._may_go(holder, entry)
                }

    def __iter__(self) -> Iterator[Member]:
        return (member for members in self.of.values() for member in members.values())

    @staticmethod
    def _member(holder: Object, entry: Property, holder_path: str) -> Member:
        path = f"{holder_path}.{entry.key}".removeprefix(f"{GLOBAL_PATH}.") if holder_path else ""
        return Member(holder, entry, path, entry.attributes, entry.value)

    def _may_go(self, holder: Object, entry: Property) -> bool:
        if entry.key.data in (b"prototype", b"name") or entry.key.data.startswith(_SYMBOL_MARKS):
            return False
        if isinstance(entry.value, Accessor):
            # The exports of a module that was written with `export` are getters.
            return entry.value.setter is None and holder in self._exports.values()
        is_namespace = holder is self._heap.global_object or not entry.attributes & ENUMERABLE
        return is_function(entry.value) or (is_namespace and isinstance(entry.value, Object))

    def _value_of(self, holder: Object | None, name: bytes) -> tuple[list[Member], object]:
        """The member, if it may go, and its value. The value is None if there is no such property."""
        while holder is not None:
            if member := self.of.get(holder, {}).get(name):
                return [member], member.value
            if entry := holder.find(name):
                return [], entry.value
            holder = holder.prototype
        return [], None

    def _within(self, value: object, seen: set[Object]) -> Iterator[Member]:
        """All that belongs to an object, with what it inherits from other than Object and Function."""
        if not isinstance(value, Object) or value in seen:
            return
        seen.add(value)
        yield from self.of.get(value, {}).values()
        for entry in value.properties:
            if entry.key.data != b"constructor":
                yield from self._within(self._value_of(value, entry.key.data)[1], seen)
        if value.prototype is not None and value.prototype.prototype is not None and not is_function(value.prototype):
            yield from self._within(value.prototype, seen)

    def meant_by(self, name: str) -> tuple[list[Member], list[Member]]:
        """For a name of --keep: the members that lead to what it names, and those that it names or holds."""
        way: list[Member] = []
        last: list[Member] = []
        value: object = self._heap.global_object
        for part in name.split("."):
            way += last
            last, value = self._value_of(value if isinstance(value, Object) else None, part.encode())
        values = [value] if value is not None else []
        values += [each for module, each in self._exports.items() if name in _names_of_module(module)]
        if not values and all(member.name != name.encode() for member in self):
            known = [*filter(None, (member.path for member in self)), *self._exports]
            guess = "".join(f". Did you mean {each}?" for each in difflib.get_close_matches(name, known, 1))
            raise PoolError(f"--keep {name}: no built-in, and nothing that was prerun, has that name{guess}")
        return way, [*last, *(member for each in values for member in self._within(each, set()))]


def _names_of_module(file: str) -> list[str]:
    """Its file, with or without the suffix, and its package."""
    package = file.partition("node_modules/")[2].split("/")
    return [file, str(PurePosixPath(file).with_suffix("")), "/".join(package[: 1 + package[0].startswith("@")])]
