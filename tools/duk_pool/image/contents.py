"""Chooses what of a heap goes to flash, trims it, and refuses what cannot work there."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..errors import PoolError
from .heap import (
    ACCESSOR,
    CONFIGURABLE,
    LINE_TABLE,
    PARAMETER_NAMES,
    REGISTER_NAMES,
    WRITABLE,
    Accessor,
    Buffer,
    Code,
    Heap,
    Immediate,
    Object,
    Property,
    String,
    Value,
)
from .settings import Settings

_MAKE_LATER = "Make it inside the function that uses it, or in a script"
_REFUSED_KINDS = {
    "bound": "a bound function. Wrap the call in a function instead",
    "proxy": f"a Proxy. {_MAKE_LATER}",
    "finalized": f"an object with a finalizer. {_MAKE_LATER}",
    "object_scope": "the scope of a `with` statement. Define the function outside it",
}
_PLAIN_CLASSES = {"Object", "Error", "Boolean", "Number", "String", "Symbol", "Math", "JSON"}


@dataclass
class Contents:
    """Each with the path by which it was first reached, in an order that the heap's addresses do not affect."""

    objects: dict[Object, str] = field(default_factory=dict)
    strings: dict[String, str] = field(default_factory=dict)
    buffers: dict[Buffer, str] = field(default_factory=dict)
    codes: dict[Code, str] = field(default_factory=dict)
    # Scripts cannot get hold of these, so the engine never stores a link to one.
    hidden: set[Object] = field(default_factory=set)


def _refusal(path: str, what: str) -> PoolError:
    return PoolError(f"a polyfill leaves {path}, which cannot go to read-only flash: it is {what}")


def _assignments(function: Object) -> Iterator[tuple[bytes, Code, int]]:
    """The variables from outside that a function or its inner ones assign to, and where."""
    code = function.code
    assert code is not None
    registers = function.child(REGISTER_NAMES)
    found = [(step.assigned_name, code, step.line) for step in code.instructions if step.assigned_name]
    found += [assignment for template in code.inner for assignment in _assignments(template)]
    return (assignment for assignment in found if not (registers and registers.find(assignment[0])))


def _scopes(closure: Object) -> Iterator[Object]:
    scope: Object | None = closure.links[0]
    while scope is not None and scope.kind == "scope":
        yield scope
        scope = scope.prototype


class _Chooser:
    def __init__(self, heap: Heap, settings: Settings) -> None:
        self._heap = heap
        self._settings = settings
        self._waiting: deque[Object] = deque()
        # A scope keeps only the variables that a function in flash can name.
        self._all_variables: dict[Object, list[Property]] = {}
        self.contents = Contents()

    def reach(self, value: Value | Accessor | None, path: str) -> None:
        if isinstance(value, Accessor):
            for half in value:
                self.reach(half, path)
        elif isinstance(value, String):
            self.contents.strings.setdefault(value, path)
        elif isinstance(value, Buffer):
            raise _refusal(path, f"a buffer. {_MAKE_LATER}")
        elif value == Immediate("pointer"):
            raise _refusal(path, f"a pointer. {_MAKE_LATER}")
        elif isinstance(value, Object) and value not in self.contents.objects:
            self.contents.objects[value] = path
            self._waiting.append(value)
            if value.kind == "scope":
                self._all_variables[value], value.properties = value.properties, []

    def follow_references(self) -> None:
        while self._waiting:
            target = self._waiting.popleft()
            path = self.contents.objects[target]
            if target not in self._heap.builtins:
                self._check_kind(target, path)
            if target.code is not None:
                self._take_function(target, target.code, path)
            for entry in target.properties if target.kind != "scope" else []:
                self._take_property(target, entry, f"{path}.{entry.key}".removeprefix("globalThis."))
            for index, item in enumerate(target.items):
                self._take_value(item, f"{path}[{index}]")
            self.reach(target.prototype, path if target.kind == "scope" else f"the prototype of {path}")
            for link in target.links:
                self.reach(link, f"the scope of {path}")

    @staticmethod
    def _check_kind(target: Object, path: str) -> None:
        if target.kind in _REFUSED_KINDS:
            raise _refusal(path, _REFUSED_KINDS[target.kind])
        if target.kind == "plain" and target.class_name not in _PLAIN_CLASSES:
            raise _refusal(path, f"of the class {target.class_name}, whose objects change with use. {_MAKE_LATER}")

    def _take_value(self, value: Value | Accessor, path: str) -> None:
        if value is self._heap.global_object:
            raise _refusal(path, "the global object, of which each heap has its own. Write globalThis where it is used")
        self.reach(value, path)

    def _take_property(self, owner: Object, entry: Property, path: str) -> None:
        self.reach(entry.key, path)
        if entry.key.data == LINE_TABLE and isinstance(entry.value, Buffer):
            self.contents.buffers.setdefault(entry.value, path)
        elif not (owner is entry.value is self._heap.global_object):
            self._take_value(entry.value, path)

    def _take_function(self, function: Object, code: Code, path: str) -> None:
        if function.kind == "closure":
            self._take_variables(function, code, path)
        self._trim(function, code)
        parts = (function.child(REGISTER_NAMES), function.child(PARAMETER_NAMES), *code.inner)
        self.contents.hidden.update(part for part in parts if part is not None)
        place = f"{code.file}:{code.first_line}"
        self.contents.codes.setdefault(code, place)
        for value in (*code.constants, *code.inner):
            self.reach(value, place)

    def _take_variables(self, closure: Object, code: Code, path: str) -> None:
        names = code.can_name()
        assignments = list(_assignments(closure))
        shadowed: set[String] = set()
        for scope in _scopes(closure):
            self.reach(scope, f"the scope of {path}")
            for variable in self._all_variables[scope]:
                if variable.key in shadowed or not (names is None or variable.key.data in names):
                    continue
                shadowed.add(variable.key)
                for name, where, line in assignments:
                    if name == variable.key.data:
                        raise PoolError(
                            f"{where.file}:{line}: {path} assigns to the variable '{variable.key}' that it captured, "
                            "which is read-only in flash. Make the variable global, or run this file as a script"
                        )
                if variable not in scope.properties:
                    # Otherwise the engine would store to it without looking.
                    variable.attributes &= ~WRITABLE
                    scope.properties.append(variable)
                    self._take_property(scope, variable, f"the variable '{variable.key}' that {path} captures")

    def _trim(self, function: Object, code: Code) -> None:
        """Drops what the options leave out, and what would cost heap at each call and is never looked at."""
        if not self._settings.is_on("PC2LINE"):
            function.remove(LINE_TABLE)
        if not self._settings.is_on("FUNC_FILENAME_PROPERTY"):
            function.remove(b"fileName")
        if not self._settings.is_on("VERBOSE_ERRORS"):
            code.instructions = [step._replace(word=step.word_without_texts) for step in code.instructions]
        names = code.can_name()
        if names is None or self._settings.is_on("DEBUGGER_SUPPORT"):
            return
        own_name = function.find(b"name")
        if own_name and isinstance(own_name.value, String) and own_name.value.data not in names:
            function.flags &= ~self._heap.name_binding_flag
        # `arguments` finds parameters by name. A scope that outlives its call copies each variable listed here.
        parameters = function.child(PARAMETER_NAMES)
        names |= {name.data for name in (parameters.items if parameters else []) if isinstance(name, String)}
        registers = function.child(REGISTER_NAMES)
        if registers is not None:
            registers.properties = [entry for entry in registers.properties if entry.key.data in names]
            if not registers.properties:
                function.remove(REGISTER_NAMES)


def _leave_env_to_the_target(heap: Heap) -> None:
    duktape = next(filter(None, (builtin for builtin in heap.builtins if builtin.find(b"env"))), None)
    env = duktape.find(b"env") if duktape else None
    model = next((builtin for builtin in heap.builtins if builtin.kind == "native"), None)
    if env and model:
        getter = Object("native", "Function", model.flags, model.prototype, numbers=[0, 0], native="duk__flash_get_env")
        env.attributes, env.value = ACCESSOR | CONFIGURABLE, Accessor(getter, None)


def choose(heap: Heap, settings: Settings) -> Contents:
    """Changes `heap` to what flash will hold."""
    _leave_env_to_the_target(heap)
    chooser = _Chooser(heap, settings)
    for string in heap.strings:
        chooser.reach(string, "the engine")
    # The global object first, so that paths begin with a global name where there is one.
    for root, path in [(heap.global_object, "globalThis"), *((root, "a built-in") for root in heap.builtins)]:
        chooser.reach(root, path)
        chooser.follow_references()
    for script in heap.scripts:
        chooser.reach(script, "a script")
    chooser.follow_references()
    chooser.contents.hidden.update(heap.scripts)
    return chooser.contents
