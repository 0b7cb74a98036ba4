"""Joins the records that tools/c/heap_dump writes, by their addresses."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..duktape.dump_program import Record
from .heap import REGISTER_NAMES, Accessor, Buffer, Code, Immediate, Instruction, Object, Property, String, Value


class DumpReader:
    """`natives` are the C names of the built-ins' functions by number, and `runtime` those of the others by name."""

    def __init__(self, records: Sequence[Record], natives: Sequence[str], runtime: Mapping[str, str]) -> None:
        self._natives, self._runtime = natives, runtime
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
        for record in records:
            if "data" in record:
                self._add_code(self._at[record["object"]], record)
        self._roots = records[-1]

    def roots(self, name: str) -> list[Any]:
        return [self._value(listed) for listed in self._roots[name]]

    def _value(self, listed: Any) -> Value:
        if isinstance(listed, int):
            value: Value = self._at[listed]
            return value
        kind, *numbers = listed
        native = self._natives[numbers.pop(0)] if kind == "lightfunc" else ""
        return Immediate(kind, tuple(numbers), native)

    def _fill(self, target: Object, record: Record) -> None:
        for key, attributes, *slot in record["properties"]:
            value = Accessor(*(self._at[half] for half in slot)) if slot[1:] else self._value(slot[0])
            target.properties.append(Property(self._at[key], attributes, value))
        target.prototype = self._at[record["prototype"]]
        target.items = [self._value(item) for item in record.get("items", [])]
        while target.items[-1:] == [Immediate("unused")]:
            target.items.pop()
        target.links = [self._at[address] for address in record.get("links", [])]
        target.numbers = record.get("numbers", [])
        target.bound = [self._value(value) for value in record.get("bound", [])]
        if "native" in record or "runtime" in record:
            target.native = self._natives[record["native"]] if "native" in record else self._runtime[record["runtime"]]

    def _add_code(self, function: Object, record: Record) -> None:
        if record["data"] not in self._codes:
            self._codes[record["data"]] = self._code(record, function)
        function.code = self._codes[record["data"]]

    def _code(self, record: Record, function: Object) -> Code:
        instructions = [
            Instruction(word, plain, line, self._at[record["constants"][name]].data if name >= 0 else None)
            for word, plain, line, name in record["instructions"]
        ]
        constants = [self._value(constant) for constant in record["constants"]]
        inner = [self._at[address] for address in record["inner"]]
        first, last = record.get("line_range", (0, 0))
        file, name = (function.text(key) for key in (b"fileName", b"name"))
        registers, arguments, calls_eval = (record[key] for key in ("registers", "arguments", "calls_eval"))
        named = function.child(REGISTER_NAMES)
        entries = named.properties if named else []
        own = {entry.key.data: int(entry.value.as_number()) for entry in entries if isinstance(entry.value, Immediate)}
        code = Code(constants, inner, instructions, registers, arguments, (first, last), calls_eval, file, name, own)
        code.is_strict, code.makes_arguments = record["is_strict"], record["makes_arguments"]
        return code
