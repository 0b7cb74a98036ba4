"""A script together with everything else that runs in its heap."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path

from . import console_parts
from .modules import FROM_SCRIPTS, Link
from .source import Source

MAX_RUN_SECONDS = 400 * 86400


@dataclass(frozen=True)
class Prerun:
    """Code that runs at build time. For a module, `source` is a script that only requires it."""

    source: Source
    module_id: str = ""

    @staticmethod
    def of_module(module_id: str, folder: Path) -> Prerun:
        text = f"require({json.dumps(module_id, ensure_ascii=False)});"
        return Prerun(Source(folder / "--prerun", "--prerun", text), module_id)


@dataclass(frozen=True)
class Program:
    """All that runs in one heap, in this order: `stand_ins`, `scripts`, `loaded`, and then the timers.

    The last of `scripts` is the main one. `support` (polyfills and helpers) and `prerun` come first, unless they are
    in flash. Timers end at `run_for_seconds`, and in a short run also after 60 seconds and 1,000 callbacks.
    `time_scale` multiplies the limit on CPU time. `console` has the parts of that global which the runtime keeps.
    """

    stand_ins: tuple[Source, ...]
    scripts: tuple[Source, ...]
    run_for_seconds: float | None
    modules: tuple[Source, ...] = ()
    links: tuple[Link, ...] = ()
    globals: frozenset[str] = frozenset()
    support: tuple[Source, ...] = ()
    prerun: tuple[Prerun, ...] = ()
    loaded: tuple[Source, ...] = ()
    is_short: bool = True
    time_scale: float = 1
    console: frozenset[str] = frozenset(console_parts.PARTS)

    @property
    def script(self) -> Path:
        return self.scripts[-1].path

    @property
    def sources(self) -> tuple[Source, ...]:
        return (*self.stand_ins, *self.scripts, *self.loaded, *self.modules, *(each.source for each in self.prerun))

    @property
    def prerun_modules(self) -> set[int]:
        """The numbers of the modules that are prerun, and of all that they can require."""
        ids = {each.module_id for each in self.prerun}
        found = {link.module for link in self.links if link.origin == FROM_SCRIPTS and link.id in ids}
        while more := {link.module for link in self.links if link.origin in found} - found:
            found |= more
        return found
