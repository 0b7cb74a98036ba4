"""Decides what --strip keeps: what shipped code names, and what that needs in turn.

Every member starts left out. As the image grows, the names in its code put members back, and they bring more code.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from ...duktape.amalgamation import Amalgamation
from ..heap import Accessor, Code, Heap, Object, String, Value
from ..script import FlashScripts, StripOptions
from .loaded import check_loaded
from .members import Member, Members, is_function
from .mentions import Mention, Role, Syntax, codes_in, mentions_in, syntax_in

ENGINE = "the engine"
# Besides these, each Syntax is a part that can go. They are the members of duk__flash_parts.
COMPILER = "the compiler"
REGEXP_COMPILER = "the regular expression compiler"
JX_POINTERS = "pointers in JX"

# Functions that the engine, or the folder's C, looks up in any object.
ENGINE_NAMES = "toString valueOf toJSON toISOString join modLoaded exports"
_HOOKS = (b"errCreate", b"errThrow", b"modSearch")
_STRIPPED_NATIVES = {
    "duk_bi_function_constructor": (COMPILER, "duk__flash_no_function_constructor"),
    "duk_bi_regexp_constructor": (REGEXP_COMPILER, "duk__flash_no_regexp_constructor"),
}
# What a built-in needs: always, and only if the code may give it text.
_NEEDS = {"duk_bi_global_object_eval": COMPILER, "duk_bi_duktape_object_dec": JX_POINTERS}
_NEEDS_FOR_TEXT = {
    "duk_bi_function_constructor": COMPILER,
    "duk_bi_regexp_constructor": REGEXP_COMPILER,
    "duk_bi_string_prototype_match": REGEXP_COMPILER,
    "duk_bi_string_prototype_search": REGEXP_COMPILER,
}
_TAKE_PATTERNS = (b"match", b"search")
# The engine starts without these, or makes an object with that prototype only on request.
_ON_REQUEST = ("DUKTAPE", "DATE_PROTOTYPE", "REGEXP_PROTOTYPE", "DATAVIEW_PROTOTYPE", "NODEJS_BUFFER_PROTOTYPE")
# Firmware may make these without naming them. Scripts then have a sign of it: a method for fields.
_VIEWS = {"DATAVIEW_PROTOTYPE": "DUK_BUFOBJ_DATAVIEW", "NODEJS_BUFFER_PROTOTYPE": "DUK_BUFOBJ_NODEJS_BUFFER"}
_FIELD_METHOD = re.compile(rb"Int|Uint|Float|Double")
# Libraries join the names of Date's methods from parts: 'get' + (utc ? 'UTC' : '') + 'Month'.
_DATE_METHOD = re.compile(rb"([gs]et)(?:UTC)?(\w+)")

_C_COMMENT_OR_STRING = re.compile(r"""(?s)/\*.*?\*/|//[^\n]*|'(?:\\.|[^'\\])*'|"((?:\\.|[^"\\\n])*)"|(\w+)""")
_C_COMPILES = re.compile(r"duk_p?(eval|compile)\w*|duk_load_function")


@dataclass
class Stripped:
    """What --strip left out. `reasons` has the place that keeps each remaining C function and each part."""

    left_out: list[Member] = field(default_factory=list)
    reasons: dict[str, str] = field(default_factory=dict)

    def has(self, part: str) -> bool:
        return part in self.reasons

    def name_to_keep(self, name: str) -> str:
        """For --keep, to bring back what an error of the engine names."""
        paths = {member.path for member in self.left_out if member.name == name.encode()}
        if name in (Syntax.FOR_IN.value, Syntax.POWER.value):
            return "eval"
        return paths.pop() if len(paths) == 1 and "" not in paths else name


def builtin_indexes(source: Amalgamation) -> dict[str, int]:
    found = re.findall(rb"#define DUK_BIDX_(\w+) +(\d+)", source.files["duktape.c"])
    return {name.decode(): int(number) for name, number in found}


def _texts(target: Object) -> Iterator[bytes]:
    """The strings that an object of a library holds as data."""
    own = (b"name", b"fileName") if is_function(target) else ()
    values = [entry.value for entry in target.properties if entry.key.data not in own]
    return (value.data for value in (*values, *target.items, *target.bound) if isinstance(value, String))


class Stripper:
    """Puts back the members that the image needs.

    `indexes` are the numbers of the engine's own objects, by their names in duktape.c after DUK_BIDX_.
    """

    def __init__(self, heap: Heap, flash: FlashScripts, options: StripOptions, indexes: Mapping[str, int]) -> None:
        self._heap, self._options = heap, options
        self._builtins = {name: heap.builtins[index] for name, index in indexes.items()}
        self._loaded = [heap.scripts.pop(script) for script in options.loaded]
        unshipped = (script for script in options.stand_ins if script not in flash.scripts)
        self._stand_ins = [heap.scripts.pop(script) for script in unshipped if script in heap.scripts]
        self.members = Members(heap)
        self.result = Stripped()
        self._names: dict[bytes, str] = {}
        self._given_text: dict[bytes, str] = {}
        self._seen: set[Object | Code] = set()
        self._waiting: dict[bytes, list[Member]] = defaultdict(list)
        # Names for built-ins that need a part if they are given text.
        self._aliases: set[tuple[bytes, str]] = set()
        self._wanted: list[tuple[Value | Accessor, str]] = []
        self._is_done = False
        for member in self.members:
            member.leave_out()
        self._start(flash)

    @property
    def roots(self) -> list[Object]:
        """The engine's own objects that it cannot do without."""
        optional = {self._builtins.get(name) for name in _ON_REQUEST}
        optional |= {each for name, each in self._builtins.items() if name.endswith("_CONSTRUCTOR")}
        return [builtin for builtin in self._heap.builtins if builtin not in optional]

    def _start(self, flash: FlashScripts) -> None:
        names = [*ENGINE_NAMES.split(), *(part for native in flash.natives for part in native.name.split("."))]
        duktape = self._builtins.get("DUKTAPE")
        hooks = [hook.decode() for hook in _HOOKS if duktape and duktape.find(hook)]
        names += [*hooks, "Duktape"] if hooks or flash.modules else []
        self._mention(Mention(name.encode(), ENGINE) for name in names)
        for name in self._options.keep:
            way, meant = self.members.meant_by(name)
            self._mention([Mention(name.encode(), f"--keep {name}")])
            self._given_text.update((member.name, f"--keep {name}") for member in meant)
            for member in (*way, *meant):
                self._keep(member, f"--keep {name}")
        for script in self._options.loaded[:1]:
            self._need(COMPILER, f"--loaded {script.name}")
        for source in self._options.c_sources:
            self._read_c(source.name, source.text)
        for template in self._stand_ins:
            for code in codes_in(template):
                self._read_code(code)

    def _read_code(self, code: Code) -> None:
        self._mention(mentions_in(code))
        for syntax, place in syntax_in(code):
            self._need(syntax.value, place)

    def _read_c(self, file: str, text: str) -> None:
        line, counted = 1, 0
        for found in _C_COMMENT_OR_STRING.finditer(text):
            line, counted = line + text.count("\n", counted, found.start()), found.start()
            literal, word = found.groups()
            if literal is not None:
                self._mention([Mention(re.sub(r"\\[nt]", " ", literal).encode(errors="replace"), f"{file}:{line}")])
            elif word is not None and _C_COMPILES.fullmatch(word):
                self._need(COMPILER, f"{file}:{line}")
            elif word is not None and word.startswith("DUK_BUFOBJ_"):
                self._note_views(word, f"{file}:{line}")
            elif word == "duk_pool_push_promise":
                self._mention([Mention(b"Promise", f"{file}:{line}")])

    def _note_views(self, word: str, place: str) -> None:
        for name, sign in _VIEWS.items():
            if word == sign:
                self._want_builtin(name, place)

    def _want_builtin(self, name: str, place: str) -> None:
        if name in self._builtins and self._builtins[name] not in self._seen:
            self._wanted.append((self._builtins[name], place))
            self.result.reasons.setdefault(self._builtins[name].native, place)

    def _mention(self, mentions: Iterable[Mention]) -> None:
        for name, place, role, may_compile, _ in mentions:
            self._names.setdefault(name, place)
            # A variable is no method of a string.
            if may_compile and (role in (Role.PROPERTY, Role.TEXT) or name not in _TAKE_PATTERNS):
                self._given_text.setdefault(name, place)

    def _need(self, part: str, place: str) -> None:
        if part in self.result.reasons:
            return
        self.result.reasons[part] = place
        if part == COMPILER:
            for other in (REGEXP_COMPILER, *(syntax.value for syntax in Syntax)):
                self._need(other, place)
        elif part == REGEXP_COMPILER:
            self._want_builtin("REGEXP_CONSTRUCTOR", place)
        elif part == Syntax.REGEXP.value:
            self._want_builtin("REGEXP_PROTOTYPE", place)

    def _keep(self, member: Member, place: str) -> None:
        if member.is_left_out:
            member.put_back()
            if member.native in _NEEDS_FOR_TEXT and member.name != b"constructor":
                self._aliases.add((member.name, _NEEDS_FOR_TEXT[member.native]))
            self._wanted.append((member.value, member.path or f"{place}: {member.entry.key}"))
            if self.result.reasons.get(member.native, ENGINE) == ENGINE:
                self.result.reasons[member.native] = place
            if member.native in _NEEDS:
                self._need(_NEEDS[member.native], place)

    def _look_at(self, target: Object, path: str) -> None:
        is_new = target not in self._seen
        self._seen.add(target)
        members = self.members.of.get(target)
        for member in members.values() if members and is_new else ():
            self._waiting[member.name].append(member)
        # A scope gains variables as the image grows. The engine's own objects hold no names but their own.
        if (is_new or target.kind == "scope") and not self._is_the_engines(target):
            names = list(_texts(target))
            if members is None and target.kind == "plain":
                names += [entry.key.data for entry in target.properties]
            self._mention(Mention(name, path) for name in names)
            self._note_held_built_ins(target, members or {}, path)
        if target.native in _NEEDS:
            self._need(_NEEDS[target.native], self.result.reasons.get(target.native, path))
        if target.code is not None and target.code not in self._seen:
            self._seen.add(target.code)
            self._read_code(target.code)

    def _note_held_built_ins(self, target: Object, members: Container[bytes], path: str) -> None:
        """Set-up may have stored a built-in that takes text. If in a variable, the uses of that decide."""
        held = [(entry.key.data, entry.value) for entry in target.properties if entry.key.data not in members]
        for name, value in (*held, *((b"", each) for each in (*target.items, *target.bound))):
            part = _NEEDS_FOR_TEXT.get(value.native) if isinstance(value, Object) else None
            if part and target.kind == "scope" and name not in _TAKE_PATTERNS:
                self._aliases.add((name, part))
            elif part and name != b"constructor":
                self._need(part, path)

    def _is_the_engines(self, target: Object) -> bool:
        own = (*self._heap.builtins[1:], self._heap.out_of_memory)
        return target.kind == "native" or target in own

    def _place_of_name(self, member: Member) -> str | None:
        joined = _DATE_METHOD.fullmatch(member.name) if member.holder is self._builtins.get("DATE_PROTOTYPE") else None
        if joined and member.name not in self._names and {joined[1], joined[1] + b"UTC"} & self._names.keys():
            return self._names.get(joined[2])
        # console.log() shows the class of an object that a library made.
        if member.name == b"constructor" and b"console" in self._names and member.holder not in self._heap.builtins:
            return self._names[b"console"]
        return self._names.get(member.name)

    def _follow_names(self) -> None:
        if b"require" in self._names:
            self._names.setdefault(b"Duktape", ENGINE)
        # require() compiles the text that this function returns.
        if b"modSearch" in self._names:
            self._need(COMPILER, self._names[b"modSearch"])
        for name in sorted(_VIEWS.keys() & self._builtins.keys()):
            for key in self.members.of.get(self._builtins[name], ()):
                if key in self._names and _FIELD_METHOD.search(key):
                    self._want_builtin(name, self._names[key])
        if COMPILER in self.result.reasons:
            for text, place in list(self._names.items()):
                self._mention(Mention(word, place) for word in re.findall(rb"[\w$]+", text) if word != text)

    def _keep_what_is_named(self) -> None:
        for members in self._waiting.values():
            for member in members:
                if member.is_left_out and (place := self._place_of_name(member)):
                    self._keep(member, place)
        for name, part in sorted(self._aliases):
            if name in self._given_text:
                self._need(part, self._given_text[name])

    def wanted(self, objects: Mapping[Object, str]) -> list[tuple[Value | Accessor, str]]:
        """What the image must add, now that it has `objects`, each with its path. When nothing, the work is done."""
        if self._is_done:
            return []
        for target, path in objects.items():
            self._look_at(target, path)
        known = -1
        while not self._wanted and known < len(self.result.reasons):
            known = len(self.result.reasons)
            self._follow_names()
            self._keep_what_is_named()
        if not self._wanted:
            self._finish(objects)
        wanted, self._wanted = self._wanted, []
        return wanted

    def _finish(self, objects: Mapping[Object, str]) -> None:
        self._is_done = True
        for member in self.members:
            if isinstance(member.value, Object) and member.value in objects and member.holder in objects:
                member.put_back()
        left_out = [member for member in self.members if member.is_left_out]
        self.result.left_out = [member for member in left_out if member.holder in objects]
        check_loaded(self._loaded, self._heap, objects, self.members)
        for builtin in self._heap.builtins:
            part, substitute = _STRIPPED_NATIVES.get(builtin.native, ("", ""))
            if part and part not in self.result.reasons:
                builtin.native = substitute
