"""Finds the modules and globals that scripts use, by compiling and running their text."""

from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..errors import PoolError
from ..scripts.modules import FROM_SCRIPTS, Missing, Modules
from ..scripts.source import Source, as_function
from .runner import Engine, RunOptions
from .runs import Run
from .runtime import GLOBALS, globals_mentioned
from .workload import Prerun, Request, Workload

_MAX_COMPUTED_MODULES = 256
_REQUIRE_WITHOUT_LITERAL = re.compile(r"""(?<![\w$.])require\b(?!\s*\(\s*["'][^"']*["']\s*\))""")
_EVAL = re.compile(r"\beval\b|\bFunction\s*\(")


class Listing(NamedTuple):
    """`run` compiled the text, so it has the names and the functions."""

    workload: Workload
    run: Run
    missing_modules: tuple[Missing, ...] = ()


def prerun_of(names: Sequence[str], request: Request) -> tuple[Prerun, ...]:
    """A name is a module's id, or a file's path. A file that the scripts require is that module."""
    if not names:
        return ()
    modules, root = Modules([*request.scripts, *request.preloads], request.reader), request.scripts[0].path.parent
    links = (link for link in modules.links if link.origin == FROM_SCRIPTS)
    required = {modules.sources[link.module - 1].path.resolve(): link.id for link in links}

    def prerun(name: str) -> Prerun:
        if Path(name).is_file() and Path(name).resolve() not in required:
            return Prerun(request.reader.script(Path(name)))
        module_id = required.get(Path(name).resolve(), name)
        if modules.number_of(module_id) is None:
            raise PoolError(f"--prerun {name}: no such file, and no module that {request.scripts[0].path} can require")
        return Prerun(
            Source(root / "--prerun", "--prerun", f"require({json.dumps(module_id, ensure_ascii=False)});"), module_id
        )

    return tuple(map(prerun, dict.fromkeys(names)))


def _used(draft: Workload, run: Run) -> frozenset[str]:
    return draft.globals & (run.words("name") | run.words("stand_in_name")) if run.finished else draft.globals


@dataclass(frozen=True)
class Discovery:
    """With `is_brief`, scripts are only compiled where that tells enough."""

    engine: Engine
    request: Request
    seconds: float
    is_brief: bool = False

    def _draft(self, script: Source, modules: Modules) -> Workload:
        request, programs = self.request, (*self.request.preloads, script)
        workload = Workload(request.stand_ins, programs, request.run_for_seconds, tuple(modules.sources), modules.links)
        workload = dataclasses.replace(workload, support=modules.support, prerun=request.prerun)
        return dataclasses.replace(
            workload, globals=globals_mentioned([*workload.sources, *modules.support]) | {"print"}
        )

    def run(self, workload: Workload) -> Run:
        """Its output stays in the engine's file listing.txt."""
        options = RunOptions(self.seconds, lists_names=True, output="listing.txt")
        return self.engine.run(workload, self.engine.largest, options)

    def _compile(self, script: Source, modules: Modules) -> Run | None:
        """None if a script may compute a module's id, or use a global through eval alone."""
        sources = (*modules.support, *self._draft(script, modules).sources)
        uncalled = tuple(dataclasses.replace(source, text=f"({as_function(source.text)});") for source in sources)
        options = RunOptions(self.seconds, lists_names=True)
        run = self.engine.run(Workload((), uncalled, None), self.engine.largest, options)
        text = "\n".join(source.text for source in sources)
        may_hide_a_name = _EVAL.search(text) and globals_mentioned(sources) - run.words("name")
        may_hide_a_module = "require" in run.words("name") and _REQUIRE_WITHOUT_LITERAL.search(text)
        return None if may_hide_a_name or may_hide_a_module else run

    def _list(self, script: Source, modules: Modules) -> Run:
        """Runs again for each module whose id a script computed."""
        if self.is_brief and (run := self._compile(script, modules)):
            return run
        for _ in range(_MAX_COMPUTED_MODULES):
            run = self.run(self._draft(script, modules))
            added = [modules.add(int(origin), name) for origin, name in run.records.get("missing_module", [])]
            if not any(added):
                return run
        raise PoolError(f"{script.path}: computes the ids of more than {_MAX_COMPUTED_MODULES} modules; write them out")

    def listings(self, scripts: Sequence[Source], always: frozenset[str] = frozenset()) -> list[Listing]:
        """The scripts share their modules and globals. One that only a comment names is left out, unless `always`."""
        request, prerun = self.request, (each.source for each in self.request.prerun)
        modules = Modules([*scripts, *request.preloads, *request.stand_ins, *prerun], request.reader)
        runs = [self._list(script, modules) for script in scripts]
        drafts = [self._draft(script, modules) for script in scripts]
        used = frozenset().union(*(_used(draft, run) | always for draft, run in zip(drafts, runs)))
        pairs = (self._with_loaded(dataclasses.replace(draft, globals=used), run) for draft, run in zip(drafts, runs))
        is_searched = any("modSearch" in source.text for draft in drafts for source in draft.sources)
        return [Listing(workload, run, () if is_searched else tuple(modules.missing)) for workload, run in pairs]

    def _with_loaded(self, workload: Workload, run: Run) -> tuple[Workload, Run]:
        """Any text may arrive, so it gets all globals. It brings no module into the folder."""
        if not self.request.loaded:
            return workload, run
        workload = dataclasses.replace(workload, loaded=self.request.loaded, globals=GLOBALS)
        return workload, self.run(workload) if run.finished and not self.is_brief else run
