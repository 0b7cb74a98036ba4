"""What the user named on the command line of tune, build or profile."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..duktape.configured import EngineConfig
from ..duktape.locate import Duktape
from ..errors import PoolError
from ..harness.workspace import RunSettings
from ..scripts.modules import FROM_SCRIPTS, Modules
from ..scripts.programs import Prerun, Program
from ..scripts.reader import Reader
from ..scripts.source import Source


@dataclass(frozen=True)
class Project:
    """The user's scripts, the engine to run them on, and how to run them.

    Each of `scripts` runs in a heap of its own, after the stand-ins and the preloads, and before `loaded`.
    `config_files` are the option files and fixup files that `engine` was read from.
    """

    reader: Reader
    scripts: tuple[Source, ...]
    preloads: tuple[Source, ...]
    stand_ins: tuple[Source, ...]
    duktape: Duktape
    engine: EngineConfig
    config_files: Sequence[Path]
    settings: RunSettings
    run_for_seconds: float | None = None
    prerun: tuple[Prerun, ...] = ()
    loaded: tuple[Source, ...] = ()
    strips: bool = False
    keep: Sequence[str] = ()
    compacts: bool = False

    def inputs(self, programs: Sequence[Program] = ()) -> list[Path]:
        """The files that the user named, and the modules of `programs`."""
        prerun = (each.source for each in self.prerun if not each.module_id)
        modules = (module for program in programs for module in program.modules)
        sources = (*prerun, *self.stand_ins, *self.preloads, *self.scripts, *self.loaded, *modules)
        natives = self.settings.user_code.natives
        return list(dict.fromkeys([*(each.path for each in sources), *(n.path for n in natives), *self.config_files]))


def prerun_of(names: Sequence[str], project: Project) -> tuple[Prerun, ...]:
    """Reads what --prerun names: a module's id, or a file's path. A file that the scripts require is that module."""
    if not names:
        return ()
    modules, first = Modules([*project.scripts, *project.preloads], project.reader), project.scripts[0].path
    links = (link for link in modules.links if link.origin == FROM_SCRIPTS)
    required = {modules.sources[link.module - 1].path.resolve(): link.id for link in links}

    def prerun(name: str) -> Prerun:
        if Path(name).is_file() and Path(name).resolve() not in required:
            return Prerun(project.reader.plain_script(Path(name)))
        module_id = required.get(Path(name).resolve(), name)
        if modules.number_of(module_id) is None:
            raise PoolError(f"--prerun {name}: there is no such file, and no module that {first} can require.")
        return Prerun.of_module(module_id, first.parent)

    return tuple(map(prerun, dict.fromkeys(names)))
