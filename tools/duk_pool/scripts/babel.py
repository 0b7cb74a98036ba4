"""Transpiles with Babel 7 or 8. The work is done by node/babel.cjs."""

from __future__ import annotations

from pathlib import Path

from .node_jobs import NodeJobs, find_package, installed
from .refusals import REASONS
from .resolution import Resolver
from .source_maps import SourceMap
from .syntax import Mistake
from .transpiler import InputFile, Transpiled, Transpiler

_TYPESCRIPT = "@babel/preset-typescript"
_OUTDATED = (
    "this project has an earlier Babel, which silently changes the meaning of some code, such as "
    "`slots[cursor] = await sample()`, or a closure in the head of a loop. Update it and its plugins: npm update"
)


class Babel(Transpiler):
    """A project without TypeScript does not need its preset."""

    def __init__(self, root: Path, resolver: Resolver) -> None:
        self._root = root
        packages = [installed("@babel/core", root), installed("@babel/preset-env", root)]
        super().__init__(NodeJobs("babel", [*packages, *filter(None, [find_package(_TYPESCRIPT, root)])], resolver))

    def warning(self) -> str | None:
        return None if self._jobs.result({"action": "probe"}).get("isRight") else _OUTDATED

    def transpile(self, file: InputFile) -> Transpiled:
        if file.is_typescript:
            installed(_TYPESCRIPT, self._root)
        result = self._result(file, suffix=file.suffix if file.is_script else None)
        missing = sorted(Mistake(each["line"], REASONS[each["name"]]) for each in result["missing"])
        source_map = SourceMap(result["mappings"], 1)
        return Transpiled(result["code"], source_map, {}, result["helpers"], result["hasModuleSyntax"], missing)
