"""Spells a path of references as a script's author would: global.seen.id42."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence

from ..scripts.source import Source

PROMISE_HANDLERS = "(what waits for this promise)"

_INSIDE_A_PROMISE = re.compile(r'(\[Symbol\("core-js state"\)\]|\.\(closure\)\.[\w$]+)\.reactions\.(head|tail)\b')
_SHOWN_KEY_LENGTH = 40
# A symbol begins with a byte that is not UTF-8.
_SYMBOL = "\ufffd"


def _step(step_type: str, label: str) -> str:
    """Writes one step of a path. The types are those of step_type in blocks.h."""
    if step_type == "[":
        return f"[{label}]"
    if step_type != ".":
        return f".({label})" if step_type == "(" and label else ""
    key = label if len(label) <= _SHOWN_KEY_LENGTH else f"{label[:_SHOWN_KEY_LENGTH]}..."
    if key.startswith(_SYMBOL):
        return f"[Symbol({json.dumps(key[1:].partition(_SYMBOL)[0])})]"
    return f".{key}" if re.fullmatch(r"[A-Za-z_$][\w$]*", key, re.ASCII) else f"[{json.dumps(key)}]"


def spelled(record: Sequence[str], modules: Sequence[Source]) -> str:
    """Writes a whole path. `record` has a type and a label for each step, from the block back to its root."""
    path = "".join(reversed(list(map(_step, record[::2], record[1::2]))))[1:]
    path = re.sub(r"^\(global\)", "global", path)
    # require() keeps its values in the heap stash.
    path = re.sub(r'^\(engine\)\[Symbol\("Value"\)\]', "(stash)", path)
    path = re.sub(r"^\(call stack\)\.(?=\(local variable\))", "", path)
    if inside := _INSIDE_A_PROMISE.search(path):
        path = f"{path[: inside.start()]}.{PROMISE_HANDLERS}"
    for number, module in enumerate(modules, 1):
        if path.startswith(exports := f"(stash).require[{number}].exports"):
            return f"require({json.dumps('./' + module.name)}){path.removeprefix(exports)}"
    return path
