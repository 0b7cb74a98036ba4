"""Joins modules of the user's core-js into one script, without what it has for engines other than Duktape."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ..errors import PoolError
from ..files import read_text
from .core_js_changes import CONSTANTS, EDITS, REPLACEMENTS
from .resolution import Resolver

_OLDEST = (3, 33)
_REQUIRE = re.compile(r"require\('\.\./((?:internals|modules)/[\w.-]+)'\)")
_EXPORTS = re.compile(r"\bmodule\.exports\b")


class CoreJs:
    """Builds a script of polyfills from an installed core-js. `inputs` are the files that were read."""

    def __init__(self, package: Path, resolver: Resolver) -> None:
        self._package = package
        self._version = str(resolver.manifest(package).get("version"))
        numbers = tuple(map(int, re.findall(r"\d+", self._version)))
        if not _OLDEST <= numbers < (_OLDEST[0] + 1,):
            raise self._outdated("is not supported")
        self.inputs = [package / "LICENSE"]
        self.licence = read_text(self.inputs[0])
        self._variables: dict[str, str] = {}
        self._statements: list[str] = []

    def _outdated(self, problem: str) -> PoolError:
        return PoolError(f"{self._package}: core-js {self._version} {problem}. Run: npm install --save-dev core-js@3")

    def _text_of(self, module: str) -> str:
        name = module.partition("/")[2]
        if name in REPLACEMENTS:
            return f"module.exports = {REPLACEMENTS[name]};"
        path = self._package / f"{module}.js"
        if not os.path.isfile(path):
            raise self._outdated(f"lacks {name}")
        self.inputs.append(path)
        text = read_text(path)
        for old, new in EDITS.get(name, {}).items():
            text = text.replace(old, new)
        return text

    def _value_of(self, module: str) -> str:
        """Adds the module if it is new. Constants are written in place, so the minifier drops what they rule out."""
        name = module.partition("/")[2]
        if name in CONSTANTS:
            return CONSTANTS[name]
        if module not in self._variables:
            variable = self._variables[module] = f"$m{len(self._variables)}"
            body = _REQUIRE.sub(lambda found: self._value_of(found[1]), self._text_of(module))
            body = _EXPORTS.sub("exports", body)
            start = "var exports;" if "exports = " in body else "var exports = {};"
            self._statements.append(f"var {variable} = (function () {{ {start}\n{body}\nreturn exports; }})();")
        return self._variables[module]

    def script(self, modules: Sequence[str]) -> str:
        """Returns a script that runs each of these modules once, in the order given."""
        for module in modules:
            self._value_of(f"modules/{module}")
        return "\n".join(["(function ($global) {", '"use strict";', *self._statements, "})(this);"])
