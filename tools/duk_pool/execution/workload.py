"""What the user asks to run, and what one heap then runs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..scripts.modules import FROM_SCRIPTS, Link
from ..scripts.reader import Reader
from ..scripts.source import Source

MAX_RUN_SECONDS = 400 * 86400


@dataclass(frozen=True)
class Prerun:
    """Runs at build time. For a module, `source` only requires it."""

    source: Source
    module_id: str = ""


@dataclass(frozen=True)
class Request:
    """Each script runs in a heap of its own, after the stand-ins and the preloads, and before `loaded`."""

    scripts: Sequence[Source]
    preloads: tuple[Source, ...] = ()
    stand_ins: tuple[Source, ...] = ()
    run_for_seconds: float | None = None
    reader: Reader = field(default_factory=lambda: Reader(None, Path()))
    prerun: tuple[Prerun, ...] = ()
    loaded: tuple[Source, ...] = ()


@dataclass(frozen=True)
class Workload:
    """What runs in one heap: stand-ins, then `programs`, the last of which is the script, `loaded`, timers.

    `support` and `prerun` come first, unless they are in flash. Timers end at `run_for_seconds`, and in a short
    run also after 60 seconds and 1,000 callbacks. `time_scale` multiplies the limit on CPU time.
    """

    stand_ins: tuple[Source, ...]
    programs: tuple[Source, ...]
    run_for_seconds: float | None
    modules: tuple[Source, ...] = ()
    links: tuple[Link, ...] = ()
    globals: frozenset[str] = frozenset()
    support: tuple[Source, ...] = ()
    prerun: tuple[Prerun, ...] = ()
    loaded: tuple[Source, ...] = ()
    is_short: bool = True
    time_scale: float = 1

    @property
    def script(self) -> Path:
        return self.programs[-1].path

    @property
    def sources(self) -> tuple[Source, ...]:
        return (*self.stand_ins, *self.programs, *self.loaded, *self.modules, *(each.source for each in self.prerun))

    @property
    def prerun_modules(self) -> set[int]:
        """The numbers of those that are prerun, and of all that they can require."""
        ids = {each.module_id for each in self.prerun}
        found = {link.module for link in self.links if link.origin == FROM_SCRIPTS and link.id in ids}
        while more := {link.module for link in self.links if link.origin in found} - found:
            found |= more
        return found
