"""Finds the modules and globals that scripts use, by compiling and running their text."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import PoolError
from ..scripts.modules import Modules
from ..scripts.source import Source, as_function
from .runner import Engine, RunOptions
from .runs import Run
from .workload import Request, Workload

# The globals that the harness can define itself.
_SUPPLIED = frozenset(("print", "console", "require", "setTimeout", "setInterval", "clearTimeout", "clearInterval"))
_MAX_COMPUTED_MODULES = 256
_REQUIRE_WITHOUT_LITERAL = re.compile(r"""(?<![\w$.])require\b(?!\s*\(\s*["'][^"']*["']\s*\))""")
_EVAL = re.compile(r"\beval\b|\bFunction\s*\(")


class Listing(NamedTuple):
    """`run` compiled the text, so it has the names and the functions."""

    workload: Workload
    run: Run


def _mentioned(sources: Sequence[Source]) -> frozenset[str]:
    return _SUPPLIED & {word for source in sources for word in re.findall(r"[\w$]+", source.text)}


@dataclass(frozen=True)
class Discovery:
    """`polyfills` run before all else. With `is_brief`, scripts are only compiled where that tells enough."""

    engine: Engine
    request: Request
    seconds: float
    polyfills: tuple[Source, ...] = ()
    is_brief: bool = False

    def _draft(self, script: Source, modules: Modules) -> Workload:
        request, programs = self.request, (*self.request.preloads, script)
        workload = Workload(request.stand_ins, programs, request.run_for_seconds, tuple(modules.sources), modules.links)
        named = _mentioned([*workload.sources, *self.polyfills, *modules.support]) | {"print"}
        return dataclasses.replace(workload, globals=named, support=modules.support)

    def run(self, workload: Workload) -> Run:
        """Its output stays in the engine's file listing.txt."""
        workload = dataclasses.replace(workload, stand_ins=self.polyfills + workload.stand_ins)
        options = RunOptions(self.seconds, lists_names=True, output="listing.txt")
        return self.engine.run(workload, self.engine.largest, options)

    def _compile(self, script: Source, modules: Modules) -> Run | None:
        """None if a script may compute a module's id, or use a global through eval alone."""
        sources = (*modules.support, *self.polyfills, *self._draft(script, modules).sources)
        uncalled = tuple(dataclasses.replace(source, text=f"({as_function(source.text)});") for source in sources)
        options = RunOptions(self.seconds, lists_names=True)
        run = self.engine.run(Workload((), uncalled, None), self.engine.largest, options)
        text = "\n".join(source.text for source in sources)
        may_hide_a_name = _EVAL.search(text) and _mentioned(sources) - run.words("name")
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
        """The scripts share one table of modules. A global that only a comment names is left out, unless `always`."""
        modules = Modules(
            [*scripts, *self.request.preloads, *self.request.stand_ins, *self.polyfills], self.request.reader
        )
        runs = [self._list(script, modules) for script in scripts]
        drafts = [self._draft(script, modules) for script in scripts]
        used = [
            draft.globals & (run.words("name") | run.words("stand_in_name") | always) if run.finished else draft.globals
            for draft, run in zip(drafts, runs)
        ]
        shared = frozenset().union(*used) & {"require"}
        return [
            Listing(dataclasses.replace(draft, globals=names | shared), run)
            for draft, names, run in zip(drafts, used, runs)
        ]
