"""The modules that scripts require."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import PoolError
from .json_modules import is_json
from .reader import Reader
from .remedies import for_missing_module
from .resolution import EMPTY_MODULE, PACKAGES, TYPESCRIPT_SUFFIXES, Found
from .source import Source
from .tokens import STRING, text_at, tokens_of, variables

# As the `origin` of a link: any script, as opposed to a module.
FROM_SCRIPTS = 0


@dataclass(frozen=True)
class Link:
    origin: int
    id: str
    module: int


@dataclass(frozen=True)
class Missing:
    """A literal id that has no file. `line` is the engine's."""

    source: Source
    line: int
    id: str

    @property
    def note(self) -> str:
        path, line = self.source.place(self.line) or (self.source.path, self.line)
        return f"{path}:{line}: cannot find module '{self.id}', so this line throws. {for_missing_module(self.id)}"


def _literal_ids(source: Source) -> Iterator[tuple[str, int]]:
    """The id and line of each require('id')."""
    tokens = tokens_of(source.text) if "require" in source.text else ()
    for index in variables(tokens):
        is_call = [text_at(tokens, index + offset) for offset in (0, 1, 3)] == ["require", "(", ")"]
        if is_call and tokens[index + 2].kind == STRING:
            yield tokens[index + 2].text[1:-1], tokens[index + 2].line


class Modules:
    """The modules that some scripts require, numbered from 1.

    Names are paths from the first script's folder, or from node_modules, wherever that is. Without a `reader`, files
    are taken as they are.
    """

    def __init__(self, scripts: Sequence[Source], reader: Reader | None = None) -> None:
        self._scripts = scripts
        self._root = scripts[0].path.parent
        self._reader = reader or Reader(None, self._root)
        self.sources: list[Source] = []
        self.missing: list[Missing] = []
        self._numbers: dict[Path, int] = {}
        self._in_packages: set[int] = set()
        self._links: dict[tuple[int, str], int] = {}
        for script in scripts:
            self._scan(script, FROM_SCRIPTS)

    @property
    def links(self) -> tuple[Link, ...]:
        """Which module each id means. Paths are included, with and without .js or .ts, for text loaded later."""
        links = {}
        for number, source in enumerate(self.sources, 1):
            if number not in self._in_packages:
                relative = source.name if source.name.startswith("../") else f"./{source.name}"
                suffix = source.path.suffix if source.path.suffix in TYPESCRIPT_SUFFIXES else ".js"
                links[FROM_SCRIPTS, relative] = links[FROM_SCRIPTS, relative.removesuffix(suffix)] = number
        return tuple(Link(*key, module) for key, module in {**links, **self._links}.items())

    @property
    def support(self) -> tuple[Source, ...]:
        """What must run before the scripts, if any of them or of the modules was transpiled."""
        return self._reader.support([*self._scripts, *self.sources])

    def data_ids(self) -> list[str]:
        """An id by which a script can require each module that is a file of JSON."""
        ids = {f"./{source.name}": number for number, source in enumerate(self.sources, 1) if is_json(source)}
        self._links.update(((FROM_SCRIPTS, module_id), number) for module_id, number in ids.items())
        return list(ids)

    def entry(self, script: Source) -> Source:
        """What starts a script. If its own modules import it, it must run only once, so it runs as that module."""
        own = self._numbers.get(script.path.resolve())
        reached = {module for (origin, _), module in self._links.items() if origin == own != FROM_SCRIPTS}
        while more := {module for (origin, _), module in self._links.items() if origin in reached} - reached:
            reached |= more
        if own not in reached:
            return script
        module_id = f"./{self.sources[own - 1].name}"
        self._links[FROM_SCRIPTS, module_id] = own
        return replace(
            script, text=f"require({json.dumps(module_id, ensure_ascii=False)});", originals=script.typed, origins=()
        )

    def _find(self, origin: int, module_id: str, asker: Source) -> Found | None:
        return self._reader.resolver.find(module_id, asker.path, origin in self._in_packages)

    def _scan(self, source: Source, origin: int) -> None:
        for module_id, line in _literal_ids(source):
            if found := self._find(origin, module_id, source):
                self._link(origin, module_id, found)
            elif Missing(source, line, module_id) not in self.missing:
                self.missing.append(Missing(source, line, module_id))

    def _name_of(self, path: Path, is_in_package: bool) -> str:
        if path == EMPTY_MODULE:
            return f"{PACKAGES}/{path.name}"
        if not is_in_package:
            return Path(os.path.relpath(path, self._root)).as_posix()
        name = "/".join(path.parts[path.parts.index(PACKAGES) :])
        # Folders at two levels can both have a package of this name.
        while any(source.name == name for source in self.sources):
            name = f"../{name}"
        return name

    def _number_of(self, found: Found, origin: int) -> int:
        real = found.path.resolve()
        if real not in self._numbers:
            is_in_package = (found.is_by_name or origin in self._in_packages) and PACKAGES in found.path.parts
            source = self._reader.module(found.path, self._name_of(found.path, is_in_package))
            self.sources.append(source)
            number = self._numbers[real] = len(self.sources)
            if is_in_package or found.path == EMPTY_MODULE:
                self._in_packages.add(number)
            self._scan(source, number)
        return self._numbers[real]

    def _link(self, origin: int, module_id: str, found: Found) -> None:
        number = self._number_of(found, origin)
        if self._links.setdefault((origin, module_id), number) != number:
            raise PoolError(
                f"require('{module_id}') means {self.sources[self._links[origin, module_id] - 1].path} in one script "
                f"and {found.path} in another. Scripts share one require(): put them in one folder, or rename a module"
            )

    def add(self, origin: int, module_id: str) -> bool:
        """Links an id that a script computed as it ran. False if it was linked already, or there is no such file."""
        askers = self._scripts if origin == FROM_SCRIPTS else [self.sources[origin - 1]]
        found = next(filter(None, (self._find(origin, module_id, asker) for asker in askers)), None)
        if found is None or (origin, module_id) in self._links:
            return False
        self._link(origin, module_id, found)
        return True

    def number_of(self, module_id: str) -> int | None:
        """The module that a script gets for this id. It is added if no script requires it."""
        self.add(FROM_SCRIPTS, module_id)
        return self._links.get((FROM_SCRIPTS, module_id))
