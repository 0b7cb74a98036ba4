"""Finds the modules that scripts require."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import PoolError
from .source import Source, read_source

# As the `origin` of a link: any script, as opposed to a module.
FROM_SCRIPTS = 0

_STRING = r"""(?:"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')"""
# Comments and strings are matched only so that calls inside them are not.
_REQUIRE = re.compile(rf"(?<![\w$.])require\s*\(\s*({_STRING})\s*\)|/\*.*?\*/|//[^\n]*|{_STRING}", re.DOTALL)


@dataclass(frozen=True)
class Link:
    origin: int
    id: str
    module: int


class Modules:
    """The modules that some scripts require, numbered from 1. Names are paths from the first script's folder."""

    def __init__(self, scripts: Sequence[Source]) -> None:
        self._scripts = scripts
        self.sources: list[Source] = []
        self._links: dict[tuple[int, str], int] = {}
        for script in scripts:
            self._scan(script, FROM_SCRIPTS)

    @property
    def links(self) -> tuple[Link, ...]:
        """Scripts that arrive at run time may also name any module by its path, with or without .js."""
        links = {}
        for number, source in enumerate(self.sources, 1):
            relative = source.name if source.name.startswith("../") else f"./{source.name}"
            links[FROM_SCRIPTS, relative] = links[FROM_SCRIPTS, relative.removesuffix(".js")] = number
        return tuple(Link(*key, module) for key, module in {**links, **self._links}.items())

    def _scan(self, source: Source, origin: int) -> None:
        for literal in filter(None, _REQUIRE.findall(source.text)):
            self._link(origin, literal[1:-1], source.path.parent)

    def _candidates(self, module_id: str, folder: Path) -> Iterator[Path]:
        # As in Duktape's own loader, an id that is not relative starts at the root.
        base = folder if module_id.startswith(("./", "../")) else self._scripts[0].path.parent
        for suffix in ("", ".js", ".json", "/index.js"):
            yield Path(os.path.normpath(base / f"{module_id}{suffix}"))

    def _number_of(self, path: Path) -> int:
        for number, source in enumerate(self.sources, 1):
            if source.path.resolve() == path.resolve():
                return number
        source = read_source(path, Path(os.path.relpath(path, self._scripts[0].path.parent)).as_posix())
        if path.suffix == ".json":
            source = replace(source, text=f"module.exports = {source.text};")
        self.sources.append(source)
        number = len(self.sources)
        self._scan(source, number)
        return number

    def _link(self, origin: int, module_id: str, folder: Path) -> bool:
        path = next(filter(os.path.isfile, self._candidates(module_id, folder)), None)
        if path is None or re.search(r"[\x00-\x1f]", module_id):
            return False
        number = self._number_of(path)
        if self._links.setdefault((origin, module_id), number) != number:
            raise PoolError(
                f"require('{module_id}') means {self.sources[self._links[origin, module_id] - 1].path} in one script "
                f"and {path} in another. Scripts share one require: put them in one folder, or rename a module"
            )
        return True

    def add(self, origin: int, module_id: str) -> bool:
        """Links an id that a script computed as it ran. False if there is no such file."""
        askers = self._scripts if origin == FROM_SCRIPTS else [self.sources[origin - 1]]
        is_new = (origin, module_id) not in self._links
        return is_new and any(self._link(origin, module_id, asker.path.parent) for asker in askers)
