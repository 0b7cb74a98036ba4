"""Turns a file of JSON into a module."""

from __future__ import annotations

import json
from dataclasses import replace

from .source import Source, error_at


def is_json(module: Source) -> bool:
    return module.path.suffix == ".json"


def json_module(typed: Source) -> Source:
    """The module parses the text, since a literal would differ in some details and is limited in size."""

    def refuse(word: str) -> None:
        raise json.JSONDecodeError(f"{word} is not allowed", typed.text, typed.text.find(word))

    try:
        json.loads(typed.text, parse_constant=refuse, parse_int=float)
    except json.JSONDecodeError as error:
        raise error_at(typed, error.lineno, f"not valid JSON: {error.msg}") from error
    except RecursionError as error:
        raise error_at(typed, 1, "the JSON is nested too deeply") from error
    text = "".join(line.strip(" \t\r") for line in typed.text.split("\n"))
    return replace(typed, text=f"module.exports = JSON.parse({json.dumps(text)});", originals=(typed,))
