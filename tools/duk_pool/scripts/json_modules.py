"""Turns a file of JSON into a module."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from .source import Source, error_at

# In bytes. With 16-bit lengths, a string has less than 64 KiB, and an escape can take three bytes for two.
_LONGEST_TEXT = 32000
# Gives the object the properties of another. An assignment would take "__proto__" for the prototype.
_MERGE = """function merge(object, more) {
    Object.keys(more).forEach(function (key) {
        Object.defineProperty(object, key, Object.getOwnPropertyDescriptor(more, key));
    });
    return object;
}""".replace("\n", "")


class _Number(NamedTuple):
    """Keeps a number as it was typed."""

    text: str


def is_json(module: Source) -> bool:
    return module.path.suffix == ".json"


def _text_of(value: object) -> str:
    if isinstance(value, _Number):
        return value.text
    if isinstance(value, list):
        return f"[{','.join(map(_text_of, value))}]"
    if isinstance(value, dict):
        return "{" + ",".join(f"{json.dumps(key)}:{_text_of(each)}" for key, each in value.items()) + "}"
    return json.dumps(value)


def _halves(items: Sequence[object]) -> Iterator[Sequence[object]]:
    yield items[: len(items) // 2]
    yield items[len(items) // 2 :]


def _expression(value: object) -> str:
    """Code that makes the value. It parses text, since a literal differs in some details and is limited in size."""
    text = _text_of(value)
    if len(text) <= _LONGEST_TEXT or not isinstance(value, (list, dict)):
        return f"JSON.parse({json.dumps(text)})"
    if isinstance(value, list):
        if len(value) == 1:
            return f"[{_expression(value[0])}]"
        return "{}.concat({})".format(*map(_expression, _halves(value)))
    if len(value) == 1:
        [(key, only)] = value.items()
        return f"{{[{json.dumps(key)}]: {_expression(only)}}}"
    return "merge({}, {})".format(*(_expression({key: value[key] for key in keys}) for keys in _halves(list(value))))


def json_module(typed: Source) -> Source:
    def refuse(word: str) -> None:
        raise json.JSONDecodeError(f"{word} is not allowed", typed.text, typed.text.find(word))

    try:
        code = _expression(json.loads(typed.text, parse_constant=refuse, parse_int=_Number, parse_float=_Number))
    except json.JSONDecodeError as error:
        raise error_at(typed, error.lineno, f"not valid JSON: {error.msg}") from error
    except RecursionError as error:
        raise error_at(typed, 1, "the JSON is nested too deeply") from error
    return replace(typed, text=f"module.exports = {code};{_MERGE if 'merge(' in code else ''}", originals=(typed,))
