"""Advice for the errors that come from what ES5 and a device lack."""

from __future__ import annotations

import re

from .polyfills import GLOBALS, METHODS, STATICS
from .resolution import is_node_module

_POLYFILLS = "Duktape lacks {}. Pass --transpile, which adds a polyfill for it if its name appears in a script"


def for_missing_module(module_id: str) -> str:
    if is_node_module(module_id):
        name = module_id.removeprefix("node:")
        return f"It is part of node, which a device lacks. Supply your own as {name}.js beside the first script"
    if module_id.startswith((".", "/", "#")):
        return "require() takes the path of a file, such as './lib/sensor' or './settings.json'"
    return "If it is a package, install it with npm, and check that its package.json exports this path"


def remedy_for(reason: str) -> str | None:
    """Advice for the text of an error that a script threw, or None if there is none to give."""
    if found := re.match(r"Error: cannot find module '(.*)'", reason):
        return for_missing_module(found[1])
    found = re.match(r"ReferenceError: identifier '(.*)' undefined", reason)
    if found and found[1] in GLOBALS:
        return _POLYFILLS.format(found[1])
    found = re.match(r"TypeError: undefined not callable \(property '(\w+)'", reason)
    if found and any(found[1] in members.split() for members in (*STATICS.values(), *METHODS.values())):
        return _POLYFILLS.format(f"{found[1]}() for some kinds of value")
    return None
