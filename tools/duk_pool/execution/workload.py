"""What the user asks to run, and what one heap then runs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..scripts.modules import Link
from ..scripts.reader import Reader
from ..scripts.source import Source


@dataclass(frozen=True)
class Request:
    """Each script runs in a heap of its own, after the stand-ins and the preloads."""

    scripts: Sequence[Source]
    preloads: tuple[Source, ...] = ()
    stand_ins: tuple[Source, ...] = ()
    run_for_seconds: float | None = None
    reader: Reader = field(default_factory=lambda: Reader(None, Path()))


@dataclass(frozen=True)
class Workload:
    """What runs in one heap: stand-ins, then `programs`, the last of which is the script, then timers.

    `support` comes before them all, unless it is in flash.
    """

    stand_ins: tuple[Source, ...]
    programs: tuple[Source, ...]
    run_for_seconds: float | None
    modules: tuple[Source, ...] = ()
    links: tuple[Link, ...] = ()
    globals: frozenset[str] = frozenset()
    support: tuple[Source, ...] = ()

    @property
    def script(self) -> Path:
        return self.programs[-1].path

    @property
    def sources(self) -> tuple[Source, ...]:
        return (*self.stand_ins, *self.programs, *self.modules)
