"""Builds and runs tools/c/heap_dump, which compiles the scripts and runs the set-up of those that are prerun."""

from __future__ import annotations

import json
import re
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from .. import paths, processes, toolchain
from ..duktape.amalgamation import Amalgamation
from ..duktape.series import instrumented
from ..errors import PoolError
from ..scripts.modules import FROM_SCRIPTS
from ..scripts.source import as_function, without_line
from .dump_reader import DumpReader, Record
from .heap import Heap, Object
from .script import REQUIRE, App, Native, Script, ScriptError, looks_at_module
from .settings import Settings

SET_UP_SECONDS = 60

_LATER = "Do that in a function that is called later, or let the file run on the device: drop its --prerun"


class Dump(NamedTuple):
    heap: Heap
    notes: list[str]


class _Request(NamedTuple):
    """See tools/c/heap_dump/set_up.h."""

    kind: str
    name: str
    text: str = ""
    first: int = 0
    second: int = 0

    def encoded(self) -> bytes:
        text = re.sub("^\ufeff?#!", "//", self.text)
        name, source = (
            part.encode(errors="surrogatepass")
            for part in (self.name, f"({as_function(text)})" if self.kind == "m" else text)
        )
        return f"{self.kind} {len(name)} {len(source)} {self.first} {self.second}\n".encode() + name + source


def _found(pattern: str, engine: str) -> str:
    match = re.search(pattern, engine)
    if match is None:
        raise PoolError("duktape.c lacks the tables of its built-ins. Use an unmodified Duktape release, such as 2.7.0")
    return match[1]


def _build(source: Amalgamation, settings: Settings, folder: Path) -> Path:
    overrides = "\n".join([*settings.for_heap_dump(), '#include "heap_dump_options.h"'])
    files = {**source.files, "duk_config.h": source.config_without_overrides(overrides)}
    files["duktape.c"] = instrumented(files["duktape.c"], "line_directives")
    ours = (*paths.c_files(paths.HEAP_DUMP), paths.APP / "duk_pool_require.c", paths.APP / "duk_pool_require.h")
    files.update((path.name, path.read_bytes()) for path in ours)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    command = [*toolchain.host_compiler(), "-O0", "-w", "heap_dump.c", *toolchain.HOST_LINK_FLAGS]
    remedy = "Data for flash is taken from a Duktape that runs on this machine, so duk_config.h must suit it too"
    program = f"heap_dump{toolchain.PROGRAM_SUFFIX}"
    return toolchain.build_cached(program, command, [folder / name for name in files], remedy, folder)


def _requests(app: App, natives: Sequence[Native]) -> list[_Request]:
    """The scripts come first, then an empty module."""
    is_described = any(looks_at_module(module.text) for module in app.modules.values())
    requests = [
        _Request("m" if each.is_module else "s", each.name, each.text, int(is_described)) for each in app.scripts
    ]
    requests.append(_Request("m", ""))
    requests += [_Request("n", native.name, "", native.nargs, native.magic) for native in natives]
    requests += [_Request("l", link.id, "", link.origin, link.module) for link in app.links]
    for each in app.prerun:
        if isinstance(each, Script):
            requests.append(_Request("p", each.name, each.text))
        else:
            # No script has an id with a control character.
            requests += [_Request("l", f"\n{each}", "", FROM_SCRIPTS, each), _Request("r", f"\n{each}")]
    return requests


def _text(record: Record, key: str) -> str:
    return bytes.fromhex(record.get(key, "")).decode(errors="replace")


def _script_error(record: Record, request: _Request, app: App) -> ScriptError:
    name = app.modules[int(request.name)].name if request.kind == "r" else request.name
    file, line, reason = _text(record, "file"), record.get("line"), without_line(_text(record, "reason"))
    advice = ""
    if "calls" in record:
        reason, advice = f"calls {record['calls']}() while it is prerun, at build time, where there is no board", _LATER
    elif request.kind in "pr" and reason.startswith("ReferenceError"):
        advice = f"It is prerun, at build time, where the firmware's globals and stand-ins do not exist. {_LATER}"
    if line is None or file.endswith(".c"):
        return ScriptError(name, None, reason, advice)
    if request.kind == "m" and file == name:
        # The wrapper ends on a line of its own.
        line = min(line, len(re.split("\r\n|[\r\n\u2028\u2029]", request.text)))
    return ScriptError(file, line, reason, advice)


def _notes(records: Sequence[Record]) -> list[str]:
    notes = (
        f"{_text(record, 'file')}:{record['line']}: reads {record['reads']} while it is prerun, "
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


def _run(
    program: Path, seed: str, requests: Sequence[_Request], folder: Path, time_limit: float | None
) -> list[Record]:
    (folder / "input").write_bytes(b"".join(request.encoded() for request in requests))
    done = processes.run([str(program), seed, "input", "output"], folder, time_limit)
    if done.returncode:
        raise PoolError(f"Duktape ended with status {done.returncode} while it compiled the scripts for flash")
    return [json.loads(line) for line in (folder / "output").read_bytes().splitlines()]


def _drop_unkept(global_object: Object, natives: Mapping[Native, Object]) -> None:
    """Removes each global that is as it was defined, and has no function that is to be kept."""
    for name in dict.fromkeys(native.name.partition(".")[0] for native in natives):
        own = {native: made for native, made in natives.items() if native.name.partition(".")[0] == name}
        found = global_object.child(name.encode())
        is_function = any(native.name == name for native in own)
        values = [found] if is_function or found is None else [entry.value for entry in found.properties]
        if values == list(own.values()) and not any(native.is_kept for native in own):
            global_object.remove(name.encode())


def dump(source: Amalgamation, settings: Settings, app: App) -> Dump:
    """The heap as set-up leaves it."""
    engine = source.files["duktape.c"].decode("latin-1")
    seed = _found(r"#define DUK__FIXED_HASH_SEED\s+(\w+)", engine)
    built_in = re.findall(r"\w+", _found(r"duk_bi_native_functions\[\d+\] = \{([^}]*)\}", engine))
    natives = list({native.name: native for native in (REQUIRE, *app.natives)}.values())
    requests = _requests(app, natives)
    with tempfile.TemporaryDirectory(prefix="duk-pool-") as scratch:
        program = _build(source, settings, Path(scratch))
        try:
            records = _run(program, seed, requests, Path(scratch), SET_UP_SECONDS if app.prerun else None)
        except subprocess.TimeoutExpired as error:
            names = ", ".join((app.modules[each] if isinstance(each, int) else each).name for each in app.prerun)
            raise PoolError(
                f"{names}: still running after {SET_UP_SECONDS} seconds; what is prerun must end"
            ) from error
    if "failed" in records[-1]:
        raise _script_error(records[-1], requests[records[-1]["failed"]], app)

    reader = DumpReader(records, built_in, {native.name: native.symbol for native in natives})
    *made, loaded, out_of_memory = reader.roots("made")
    empty_module, *functions = made[len(app.scripts) :]
    scripts = {
        script: _unwrapped(template, script, empty_module) if script.is_module else template
        for script, template in zip(app.scripts, made)
    }
    # A long array with few items keeps them as properties.
    has_run = {**dict(enumerate(loaded.items)), **{entry.key.array_index: entry.value for entry in loaded.properties}}
    scripts.update((each, has_run[n]) for n, each in app.modules.items() if isinstance(has_run.get(n), Object))
    heap = Heap(reader.roots("strings"), reader.roots("builtins"), out_of_memory, scripts, records[-1]["name_binding"])
    _drop_unkept(heap.global_object, dict(zip(natives, functions)))
    return Dump(heap, _notes(records))
