"""Builds and runs tools/c/heap_dump, and reads the heap that it lists."""

from __future__ import annotations

import json
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import paths, processes, toolchain
from ..duktape.amalgamation import Amalgamation
from ..errors import PoolError
from ..scripts.source import as_function, without_line
from .heap import Accessor, Buffer, Code, Heap, Immediate, Instruction, Object, Property, String, Value
from .script import Script, ScriptError
from .settings import Settings

POLYFILL_SECONDS = 60

Record = dict[str, Any]


def _found(pattern: str, engine: str) -> str:
    match = re.search(pattern, engine)
    if match is None:
        raise PoolError("duktape.c lacks the tables of its built-ins. Use an unmodified Duktape release, such as 2.7.0")
    return match[1]


def _build(source: Amalgamation, settings: Settings, folder: Path) -> Path:
    overrides = "\n".join([*settings.for_heap_dump(), '#include "heap_dump_options.h"'])
    files = {**source.files, "duk_config.h": source.config_without_overrides(overrides)}
    files.update((path.name, path.read_bytes()) for path in paths.c_files(paths.HEAP_DUMP))
    for name, content in files.items():
        (folder / name).write_bytes(content)
    command = [*toolchain.host_compiler(), "-O0", "-w", "heap_dump.c", *toolchain.HOST_LINK_FLAGS]
    remedy = "Data for flash is taken from a Duktape that runs on this machine, so duk_config.h must suit it too"
    program = f"heap_dump{toolchain.PROGRAM_SUFFIX}"
    return toolchain.build_cached(program, command, [folder / name for name in files], remedy, folder)


def _request(kind: str, script: Script) -> bytes:
    text = re.sub("^\ufeff?#!", "//", script.text)
    if script.is_module:
        text = f"({as_function(text)})"
    name, source = (part.encode(errors="surrogatepass") for part in (script.name, text))
    return f"{kind} {len(name)} {len(source)}\n".encode() + name + source


def _script_error(record: Record, script: Script) -> ScriptError:
    file, line, reason = (
        bytes.fromhex(record.get(key, "")).decode(errors="replace") for key in ("fileName", "lineNumber", "reason")
    )
    reason = without_line(reason)
    if not line.isdigit() or file.endswith(".c"):
        return ScriptError(script.name, None, reason)
    # A module's wrapper ends on a line of its own.
    last_line = len(re.split("\r\n|[\r\n\u2028\u2029]", script.text)) if file == script.name else int(line)
    return ScriptError(file, min(int(line), last_line), reason)


class _Reader:
    """Joins the dump's records by their addresses."""

    def __init__(self, records: Sequence[Record], natives: Sequence[str]) -> None:
        self._natives = natives
        self._at: dict[int, Any] = {0: None}
        self._codes: dict[int, Code] = {}
        for record in records:
            if "string" in record:
                numbers = (record[key] for key in ("flags", "hash", "characters", "index"))
                self._at[record["string"]] = String(bytes.fromhex(record["bytes"]), *numbers)
            elif "buffer" in record:
                self._at[record["buffer"]] = Buffer(record["words"], bytes.fromhex(record["bytes"]))
            elif "object" in record:
                self._at[record["object"]] = Object(record["kind"], record["class"], record["flags"])
        for record in records:
            if "object" in record:
                self._fill(self._at[record["object"]], record)
        roots = ([self._at[address] for address in records[-1][key]] for key in ("strings", "builtins", "scripts"))
        self.heap = Heap(next(roots), next(roots), next(roots), records[-1]["name_binding"])

    def _value(self, listed: Any) -> Value:
        if isinstance(listed, int):
            value: Value = self._at[listed]
            return value
        kind, *numbers = listed
        native = self._natives[numbers.pop(0)] if kind == "lightfunc" else ""
        return Immediate(kind, tuple(numbers), native)

    def _fill(self, target: Object, record: Record) -> None:
        for key, attributes, *slot in record["properties"]:
            if target.kind == "template" and self._at[key].data == b"prototype":
                # Each closure makes its own when it is first needed.
                value: Value | Accessor = Immediate("undefined")
            else:
                value = Accessor(*(self._at[half] for half in slot)) if slot[1:] else self._value(slot[0])
            target.properties.append(Property(self._at[key], attributes, value))
        target.prototype = self._at[record["prototype"]]
        target.items = [self._value(item) for item in record.get("items", [])]
        while target.items[-1:] == [Immediate("unused")]:
            target.items.pop()
        target.links = [self._at[address] for address in record.get("links", [])]
        target.numbers = record.get("numbers", [])
        target.native = self._natives[record["native"]] if "native" in record else ""
        if "data" in record:
            if record["data"] not in self._codes:
                self._codes[record["data"]] = self._code(record, target)
            target.code = self._codes[record["data"]]

    def _code(self, record: Record, function: Object) -> Code:
        instructions = [
            Instruction(word, plain, line, self._at[record["constants"][name]].data if name >= 0 else None)
            for word, plain, line, name in record["instructions"]
        ]
        constants = [self._value(constant) for constant in record["constants"]]
        inner = [self._at[address] for address in record["inner"]]
        first, last = record.get("line_range", (0, 0))
        file, name = (str(entry.value) if entry else "" for entry in map(function.find, (b"fileName", b"name")))
        registers, arguments, calls_eval = (record[key] for key in ("registers", "arguments", "calls_eval"))
        return Code(constants, inner, instructions, registers, arguments, (first, last), calls_eval, file, name)


def _unwrapped(program: Object, module: Script, empty_module: Object) -> Object:
    """The wrapper function, unless the module's text closed it early and went on."""
    assert program.code is not None
    assert empty_module.code is not None
    if len(program.code.inner) != 1 or len(program.code.instructions) != len(empty_module.code.instructions):
        raise ScriptError(module.name, None, "SyntaxError: a closing brace has no opening one")
    return program.code.inner[0]


def _run(program: Path, seed: str, requests: Sequence[bytes], folder: Path, time_limit: float | None) -> list[Record]:
    (folder / "input").write_bytes(b"".join(requests))
    done = processes.run([str(program), seed, "input", "output"], folder, time_limit)
    if done.returncode:
        raise PoolError(f"Duktape ended with status {done.returncode} while it compiled the scripts for flash")
    return [json.loads(line) for line in (folder / "output").read_bytes().splitlines()]


def dump(source: Amalgamation, settings: Settings, scripts: Sequence[Script], polyfills: Sequence[Script]) -> Heap:
    """The heap after the polyfills have run. Its `scripts` match those given."""
    engine = source.files["duktape.c"].decode("latin-1")
    seed = _found(r"#define DUK__FIXED_HASH_SEED\s+(\w+)", engine)
    natives = re.findall(r"\w+", _found(r"duk_bi_native_functions\[\d+\] = \{([^}]*)\}", engine))
    compiled = [*scripts, Script("", "", is_module=True)]
    requests = [*(_request("p", script) for script in polyfills), *(_request("s", script) for script in compiled)]
    with tempfile.TemporaryDirectory(prefix="duk-pool-") as scratch:
        program = _build(source, settings, Path(scratch))
        try:
            records = _run(program, seed, requests, Path(scratch), POLYFILL_SECONDS if polyfills else None)
        except subprocess.TimeoutExpired as error:
            names = ", ".join(script.name for script in polyfills)
            raise PoolError(f"{names}: still running after {POLYFILL_SECONDS} seconds; a polyfill must end") from error
    if "failed" in records[-1]:
        raise _script_error(records[-1], [*polyfills, *compiled][records[-1]["failed"]])
    heap = _Reader(records, natives).heap
    empty_module = heap.scripts.pop()
    heap.scripts = [
        _unwrapped(template, script, empty_module) if script.is_module else template
        for template, script in zip(heap.scripts, scripts)
    ]
    return heap
