"""Compiles the scripts in a live heap, runs those that are prerun, and reads that heap."""

from __future__ import annotations

import re
import subprocess
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..duktape.amalgamation import Amalgamation
from ..duktape.dump_program import DumpRequest, Record, compile_dump_program, run_dump_program, text_in
from ..errors import PoolError
from ..scripts.modules import FROM_SCRIPTS
from ..scripts.source import as_function, without_line
from .dump_reader import DumpReader
from .heap import Heap, Object
from .script import REQUIRE, FlashScripts, RuntimeFunction, Script, ScriptError, looks_at_module
from .settings import Settings

SET_UP_SECONDS = 60

_LATER = "Do that in a function that is called later, or let the file run on the device: drop its --prerun"


class Dump(NamedTuple):
    heap: Heap
    notes: list[str]


def _found(pattern: str, engine: str) -> str:
    match = re.search(pattern, engine)
    if match is None:
        raise PoolError("duktape.c lacks the tables of its built-ins. Use an unmodified Duktape release, such as 2.7.0")
    return match[1]


def _source_request(kind: str, script: Script, is_described: bool = False) -> DumpRequest:
    text = re.sub("^\ufeff?#!", "//", script.text)
    return DumpRequest(kind, script.name, f"({as_function(text)})" if kind == "m" else text, int(is_described))


def _requests(flash: FlashScripts, natives: Sequence[RuntimeFunction]) -> list[DumpRequest]:
    """What the dump program is to do. The scripts come first, and then an empty module to compare modules with."""
    is_described = any(looks_at_module(module.text) for module in flash.modules.values())
    requests = [_source_request("m" if each.is_module else "s", each, is_described) for each in flash.scripts]
    requests.append(_source_request("m", Script("", "")))
    requests += [DumpRequest("n", native.name, "", native.nargs, native.magic) for native in natives]
    requests += [DumpRequest("l", link.id, "", link.origin, link.module) for link in flash.links]
    for each in flash.prerun:
        if isinstance(each, Script):
            requests.append(_source_request("p", each))
        else:
            # No script has an id with a control character.
            requests += [DumpRequest("l", f"\n{each}", "", FROM_SCRIPTS, each), DumpRequest("r", f"\n{each}")]
    return requests


def _script_error(record: Record, request: DumpRequest, flash: FlashScripts) -> ScriptError:
    name = flash.modules[int(request.name)].name if request.kind == "r" else request.name
    file, line, reason = text_in(record, "file"), record.get("line"), without_line(text_in(record, "reason"))
    advice = ""
    if "calls" in record:
        reason, advice = f"calls {record['calls']}() while it is prerun, at build time, where there is no board", _LATER
    elif request.kind in "pr" and reason.startswith("ReferenceError"):
        advice = f"It is prerun, at build time, where the firmware's globals and stand-ins do not exist. {_LATER}"
    if line is None or file.endswith(".c"):
        return ScriptError(name, None, reason, advice)
    if request.kind == "m" and file == name:
        # The wrapper ends on a line of its own.
        line = min(line, len(re.split("\r\n|[\r\n\u2028\u2029]", request.text)) - 1)
    return ScriptError(file, line, reason, advice)


def _notes(records: Sequence[Record]) -> list[str]:
    notes = (
        f"{text_in(record, 'file')}:{record['line']}: reads {record['reads']} while it is prerun, "
        "so every device will have the same value"
        for record in records
        if "reads" in record
    )
    return list(dict.fromkeys(notes))


def _unwrapped(program: Object, module: Script, empty_module: Object) -> Object:
    """The wrapper function, unless the module's text closed it early and went on."""
    assert program.code is not None
    assert empty_module.code is not None
    if len(program.code.inner) != 1 or len(program.code.instructions) != len(empty_module.code.instructions):
        raise ScriptError(module.name, None, "SyntaxError: a closing brace has no opening one")
    return program.code.inner[0]


def _drop_unkept(global_object: Object, natives: Mapping[RuntimeFunction, Object]) -> None:
    """Removes each global that is as it was defined, and has no function that is to be kept."""
    for name in dict.fromkeys(native.name.partition(".")[0] for native in natives):
        own = {native: made for native, made in natives.items() if native.name.partition(".")[0] == name}
        found = global_object.child(name.encode())
        is_function = any(native.name == name for native in own)
        values = [found] if is_function or found is None else [entry.value for entry in found.properties]
        if values == list(own.values()) and not any(native.is_kept for native in own):
            global_object.remove(name.encode())


def dump(source: Amalgamation, settings: Settings, flash: FlashScripts) -> Dump:
    """The heap as set-up leaves it."""
    engine = source.files["duktape.c"].decode("latin-1")
    seed = _found(r"#define DUK__FIXED_HASH_SEED\s+(\w+)", engine)
    built_in = re.findall(r"\w+", _found(r"duk_bi_native_functions\[\d+\] = \{([^}]*)\}", engine))
    natives = list({native.name: native for native in (REQUIRE, *flash.natives)}.values())
    requests = _requests(flash, natives)
    program = compile_dump_program(
        source, settings.for_heap_dump(), ["standard"] if flash.scripts or flash.prerun else []
    )
    try:
        records = run_dump_program(program, requests, seed, SET_UP_SECONDS if flash.prerun else None)
    except subprocess.TimeoutExpired as error:
        names = ", ".join((flash.modules[each] if isinstance(each, int) else each).name for each in flash.prerun)
        raise PoolError(
            f"{names}: still running after {SET_UP_SECONDS} seconds. Code that is prerun must end."
        ) from error
    if "failed" in records[-1]:
        raise _script_error(records[-1], requests[records[-1]["failed"]], flash)

    reader = DumpReader(records, built_in, {native.name: native.symbol for native in natives})
    *made, loaded, out_of_memory = reader.roots("made")
    empty_module, *functions = made[len(flash.scripts) :]
    scripts = {
        script: _unwrapped(template, script, empty_module) if script.is_module else template
        for script, template in zip(flash.scripts, made)
    }
    # A long array with few items keeps them as properties.
    has_run = {**dict(enumerate(loaded.items)), **{entry.key.array_index: entry.value for entry in loaded.properties}}
    scripts.update((each, has_run[n]) for n, each in flash.modules.items() if isinstance(has_run.get(n), Object))
    heap = Heap(reader.roots("strings"), reader.roots("builtins"), out_of_memory, scripts, records[-1]["name_binding"])
    _drop_unkept(heap.global_object, dict(zip(natives, functions)))
    return Dump(heap, _notes(records))
