"""Chooses what of a heap goes to flash, trims it, and refuses what cannot work there."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field

from ..errors import PoolError
from ..scripts.modules import FROM_SCRIPTS
from .heap import (
    ACCESSOR,
    CONFIGURABLE,
    LINE_TABLE,
    PARAMETER_MAP,
    PARAMETER_NAMES,
    PARAMETER_SCOPE,
    REGISTER_NAMES,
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
from .script import REQUIRE, FlashScripts, Script
from .settings import Settings
from .strip.stripper import Stripper

_LONGEST_PATH = 160
# C code gets a buffer's bytes by their address, and may store to them.
_BUFFER_CLASSES = ("ArrayBuffer", "DataView", "8Array", "ClampedArray", "16Array", "32Array", "64Array")


@dataclass
class Contents:
    """Each with the path by which it was first reached, in an order that the heap's addresses do not affect."""

    objects: dict[Object, str] = field(default_factory=dict)
    strings: dict[String, str] = field(default_factory=dict)
    buffers: dict[Buffer, str] = field(default_factory=dict)
    codes: dict[Code, str] = field(default_factory=dict)
    scripts: dict[Script, Object] = field(default_factory=dict)
    # Scripts cannot get hold of these, so the engine never stores a link to one.
    hidden: set[Object] = field(default_factory=set)


def _refusal(path: str, what: str, instead: str = "") -> PoolError:
    return PoolError(
        f"{path} is {what}, which cannot be prerun into flash. {instead}Make it in a function that is called later, "
        "or let the file run on the device: drop its --prerun"
    )


class _Chooser:
    def __init__(self, heap: Heap, settings: Settings) -> None:
        self._heap = heap
        self._settings = settings
        self._waiting: deque[Object] = deque()
        # A scope keeps only the variables that a function in flash looks up, and is left out if there are none.
        self._variables: dict[Object, dict[bytes, Property]] = {}
        self._taken: set[tuple[Object, bytes]] = set()
        self.contents = Contents()

    def reach(self, value: Value | Accessor | None, path: str) -> None:
        if isinstance(value, Accessor):
            for half in value:
                self.reach(half, path)
        elif isinstance(value, String):
            self.contents.strings.setdefault(value, path)
        elif isinstance(value, Buffer):
            raise _refusal(path, "a buffer", "An array or a string can. Or: ")
        elif value == Immediate("pointer"):
            raise _refusal(path, "a pointer")
        elif isinstance(value, Object) and value not in self.contents.objects:
            self.contents.objects[value] = path if len(path) < _LONGEST_PATH else f"{path[:80]} ... {path[-60:]}"
            self._waiting.append(value)

    def follow_references(self) -> None:
        while self._waiting:
            target = self._waiting.popleft()
            path = self.contents.objects[target]
            if target.kind == "scope":
                continue
            self._check_kind(target, path)
            if target.code is not None:
                self._take_function(target, target.code, path)
            self._take_parameters(target, path)
            for entry in target.properties:
                self._take_property(entry, f"{path}.{entry.key}".removeprefix("globalThis."))
            for index, item in enumerate(target.items):
                self.reach(item, f"{path}[{index}]")
            for part in (*target.bound, *(target.links if target.code is None else ())):
                self.reach(part, f"{path}.[[{target.kind}]]")
            if target.kind != "object_scope":
                self.reach(target.prototype, f"{path}.__proto__")

    def _check_kind(self, target: Object, path: str) -> None:
        if target.class_name.endswith(_BUFFER_CLASSES):
            raise _refusal(path, f"a buffer ({target.class_name})", "An array or a string can. Or: ")
        if target.class_name == "Thread":
            raise _refusal(path, "a Duktape.Thread")
        if target.kind == "proxy" and not self._settings.is_on("ES6_PROXY"):
            raise PoolError(f"{path} is a Proxy, which needs DUK_USE_ES6_PROXY")

    def _take_property(self, entry: Property, path: str) -> None:
        self.reach(entry.key, path)
        if entry.key.data == LINE_TABLE and isinstance(entry.value, Buffer):
            self.contents.buffers.setdefault(entry.value, path)
        else:
            self.reach(entry.value, path)

    def _take_function(self, function: Object, code: Code, path: str) -> None:
        place = f"{code.file}:{code.first_line}" if code.file else path
        if function.kind == "closure":
            self._take_variables(function.links[0], code.outer_variables, code.file, place)
        self._trim(function, code)
        parts = (function.child(REGISTER_NAMES), function.child(PARAMETER_NAMES))
        self.contents.hidden.update(part for part in parts if part is not None)
        self.contents.codes.setdefault(code, place)
        for value in (*code.constants, *code.inner):
            self.reach(value, place)

    def _take_parameters(self, arguments: Object, path: str) -> None:
        names, scope = arguments.child(PARAMETER_MAP), arguments.child(PARAMETER_SCOPE)
        if names is not None and scope is not None:
            values = (*names.items, *(entry.value for entry in names.properties))
            self._variables_of(scope)
            self._take_variables(scope, {name.data: 0 for name in values if isinstance(name, String)}, "", path)

    def _variables_of(self, scope: Object) -> dict[bytes, Property]:
        if scope not in self._variables:
            self._variables[scope], scope.properties = {entry.key.data: entry for entry in scope.properties}, []
        return self._variables[scope]

    def _take_variables(self, scope: Object | None, lines: dict[bytes, int] | None, file: str, place: str) -> None:
        """`lines` has the names that are wanted, or is None for all."""
        shadowed: set[bytes] = set()
        while scope is not None:
            if scope.kind != "scope":
                self.reach(scope, f"{place}: with")
            variables = self._variables_of(scope)
            for name in [name for name in (lines if lines is not None else variables) if name in variables]:
                if name not in shadowed and (scope, name) not in self._taken:
                    self._taken.add((scope, name))
                    used_at = f"{file}:{lines[name]}" if lines and lines[name] else place
                    self.reach(scope, f"{used_at}: variables")
                    scope.properties.append(variables[name])
                    self._take_property(variables[name], f"{used_at}: {variables[name].key}")
                shadowed.add(name)
            scope = scope.prototype

    def skip_empty_scopes(self) -> None:
        def nearest(scope: Object) -> Object:
            while scope not in self.contents.objects:
                assert scope.prototype is not None
                scope = scope.prototype
            return scope

        for target in self.contents.objects:
            if target.kind == "closure":
                target.links = [nearest(scope) for scope in target.links]
            elif target.kind in ("scope", "object_scope") and target.prototype is not None:
                target.prototype = nearest(target.prototype)

    def take_scripts(self, flash: FlashScripts) -> None:
        """Of the modules that set-up has run, takes those that were asked for and those that can still be required."""
        scripts, modules = self._heap.scripts, flash.modules
        wanted = [script for script, content in scripts.items() if content.kind == "template"]
        wanted += [modules[each] for each in flash.prerun if isinstance(each, int)]
        while wanted:
            for script in wanted:
                self.contents.scripts[script] = scripts[script]
                self.reach(scripts[script], f"{script.name}: module" if script.is_module else script.name)
            self.follow_references()
            # The magic of a require() is the number of its module.
            askers = {target.numbers[1] for target in self.contents.objects if target.native == REQUIRE.symbol}
            askers |= {number for number, module in modules.items() if scripts[module].kind == "template"}
            ids = {str(string) for string in self.contents.strings}
            links = (
                link
                for link in flash.links
                if (link.id in ids if link.origin == FROM_SCRIPTS else link.origin in askers)
            )
            wanted = [modules[link.module] for link in links if modules[link.module] not in self.contents.scripts]

    def _trim(self, function: Object, code: Code) -> None:
        """Drops what the options leave out, and what would cost heap at each call and is never looked at."""
        if not self._settings.is_on("PC2LINE"):
            function.remove(LINE_TABLE)
        if not self._settings.is_on("FUNC_FILENAME_PROPERTY"):
            function.remove(b"fileName")
        if code.variables is None or self._settings.is_on("DEBUGGER_SUPPORT"):
            return
        names = set(code.variables)
        own_name = function.find(b"name")
        if (
            function.kind == "template"
            and own_name
            and isinstance(own_name.value, String)
            and own_name.value.data not in names
        ):
            function.flags &= ~self._heap.name_binding_flag
        # A sloppy `arguments` finds parameters by name. A scope that outlives its call copies each variable listed.
        parameters = function.child(PARAMETER_NAMES) if code.makes_arguments and not code.is_strict else None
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


def choose(heap: Heap, flash: FlashScripts, settings: Settings, stripper: Stripper | None = None) -> Contents:
    """Changes `heap` to what flash will hold."""
    _leave_env_to_the_target(heap)
    chooser = _Chooser(heap, settings)
    for string in heap.strings:
        chooser.reach(string, "the engine")
    roots = stripper.roots if stripper else heap.builtins
    # The global object first, so that paths begin with a global name where there is one.
    for root, path in [(heap.global_object, "globalThis"), *((root, "a built-in") for root in roots)]:
        chooser.reach(root, path)
        chooser.follow_references()
    chooser.reach(heap.out_of_memory, "the error for a full heap")
    chooser.follow_references()
    chooser.take_scripts(flash)
    while stripper and (wanted := stripper.wanted(chooser.contents.objects)):
        for value, path in wanted:
            chooser.reach(value, path)
        chooser.follow_references()
        chooser.take_scripts(flash)
    chooser.skip_empty_scopes()
    for code in () if settings.is_on("VERBOSE_ERRORS") else chooser.contents.codes:
        code.instructions = [step._replace(word=step.word_without_texts) for step in code.instructions]
    return chooser.contents
