"""Finds the modules and globals that scripts use, by compiling and running their text."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import PoolError
from ..firmware.folder import text_folder
from ..firmware.runtime import GLOBALS, globals_mentioned
from ..formats.options import Option
from ..harness.engines import UNCOMPRESSED, quick_engine, switched
from ..harness.runner import Engine, RunOptions
from ..harness.runs import Run
from ..harness.workspace import Workspace
from ..scripts import console_parts
from ..scripts.modules import Missing, Modules
from ..scripts.programs import Prerun, Program
from ..scripts.source import Source
from .project import Project

OUTPUT_FILE = "discovery.txt"

_MAX_COMPUTED_MODULES = 256
_REQUIRE_WITHOUT_LITERAL = re.compile(r"""(?<![\w$.])require\b(?!\s*\(\s*["'][^"']*["']\s*\))""")
_EVAL = re.compile(r"\beval\b|\bFunction\s*\(")
_IN_RAM = {
    **UNCOMPRESSED,
    **switched(False, "DUK_USE_ROM_STRINGS DUK_USE_ROM_OBJECTS DUK_USE_ROM_GLOBAL_INHERIT DUK_USE_ROM_GLOBAL_CLONE"),
    # Duktape's defaults, which scripts for flash are compiled with.
    "DUK_USE_COMPILER_RECLIMIT": Option("2500", "duk-pool"),
    "DUK_USE_REGEXP_COMPILER_RECLIMIT": Option("10000", "duk-pool"),
}


class DiscoveredProgram(NamedTuple):
    """A program with all its modules and globals, and the run that found them.

    `engine` compiled the text in that run, so `run` lists the names and the functions of the scripts.
    """

    program: Program
    run: Run
    engine: Engine
    missing_modules: tuple[Missing, ...]


def run_from_text(engine: Engine, program: Program, time_limit: float) -> Run:
    """A run that lists names and functions. What it prints stays in OUTPUT_FILE, in the engine's folder."""
    return engine.run(program, engine.largest, RunOptions(time_limit, lists_names=True, output=OUTPUT_FILE))


def _globals_used(draft: Program, run: Run) -> frozenset[str]:
    return draft.globals & (run.words("name") | run.words("stand_in_name")) if run.finished else draft.globals


def _modules_of(project: Project, scripts: Sequence[Source]) -> Modules:
    prerun = (each.source for each in project.prerun if not each.module_id)
    modules = Modules([*scripts, *project.preloads, *project.stand_ins, *prerun], project.reader)
    # A package may have one file for import and another for require(). The one that the scripts get is prerun.
    for module_id in filter(None, (each.module_id for each in project.prerun)):
        modules.number_of(module_id)
    return modules


def _draft_of(project: Project, script: Source, modules: Modules, is_for_flash: bool) -> Program:
    """The program with the modules that are known so far, and with every global that its text mentions."""
    program = Program(project.stand_ins, (*project.preloads, modules.entry(script)), project.run_for_seconds)
    data = [Prerun.of_module(each, script.path.parent) for each in modules.data_ids()] if is_for_flash else []
    program = dataclasses.replace(
        program,
        modules=tuple(modules.sources),
        links=modules.links,
        support=modules.support,
        prerun=(*data, *project.prerun),
    )
    return dataclasses.replace(program, globals=globals_mentioned([*program.sources, *modules.support]) | {"print"})


@dataclass(frozen=True)
class _Discovery:
    project: Project
    engine: Engine
    is_for_flash: bool
    avoids_running: bool = False

    def _run(self, program: Program) -> Run:
        return run_from_text(self.engine, program, self.project.settings.time_limit)

    def _draft(self, script: Source, modules: Modules) -> Program:
        return _draft_of(self.project, script, modules, self.is_for_flash)

    def _compile_only(self, script: Source, modules: Modules) -> Run | None:
        """None if that is not enough: a script may compute a module's id, or use a global through eval alone."""
        sources = (*modules.support, *self._draft(script, modules).sources)
        uncalled = tuple(dataclasses.replace(each, text=f"(function () {{{each.text}\n}});") for each in sources)
        run = self._run(Program((), uncalled, None))
        text = "\n".join(source.text for source in sources)
        may_hide_a_name = _EVAL.search(text) and globals_mentioned(sources) - run.words("name")
        may_hide_a_module = "require" in run.words("name") and _REQUIRE_WITHOUT_LITERAL.search(text)
        return None if may_hide_a_name or may_hide_a_module else run

    def _complete_run(self, script: Source, modules: Modules) -> Run:
        """Adds each module whose id the script computes to `modules`, and runs again until none is missing."""
        if self.avoids_running and (run := self._compile_only(script, modules)):
            return run
        for _ in range(_MAX_COMPUTED_MODULES):
            run = self._run(self._draft(script, modules))
            added = [modules.add(int(origin), name) for origin, name in run.records.get("missing_module", [])]
            if not any(added):
                return run
        raise PoolError(
            f"{script.path}: computes the ids of more than {_MAX_COMPUTED_MODULES} modules. Write each require() out."
        )

    def programs(self, scripts: Sequence[Source], always: frozenset[str] = frozenset()) -> list[DiscoveredProgram]:
        """The scripts share their modules and globals. A global that only a comment names is left out."""
        modules = _modules_of(self.project, scripts)
        runs = [self._complete_run(script, modules) for script in scripts]
        drafts = [self._draft(script, modules) for script in scripts]
        used = always.union(*map(_globals_used, drafts, runs))
        console = console_parts.reached_by([source for draft in drafts for source in draft.sources])
        drafts = [dataclasses.replace(draft, globals=used, console=console) for draft in drafts]
        pairs = map(self._with_loaded, drafts, runs)
        is_searched = any("modSearch" in source.text for draft in drafts for source in draft.sources)
        missing = () if is_searched else tuple(modules.missing)
        return [DiscoveredProgram(program, run, self.engine, missing) for program, run in pairs]

    def _with_loaded(self, program: Program, run: Run) -> tuple[Program, Run]:
        """Any text may arrive at run time, so it gets all globals. It brings no module into the folder."""
        if not self.project.loaded:
            return program, run
        console = frozenset(console_parts.PARTS)
        program = dataclasses.replace(program, loaded=self.project.loaded, globals=GLOBALS, console=console)
        return program, self._run(program) if run.finished and not self.avoids_running else run


def discover(project: Project, workspace: Workspace, avoids_running: bool = False) -> list[DiscoveredProgram]:
    """One program for each script, for one image that holds them all.

    The scripts run from text with the built-ins in RAM. With `avoids_running`, a script is only compiled
    where that tells enough.
    """
    engine = quick_engine(text_folder(project.engine.with_options(_IN_RAM), is_standard=True), workspace)
    workspace.progress("running the scripts", 0)
    return _Discovery(project, engine, True, avoids_running).programs(list(dict.fromkeys(project.scripts)))


def discover_quickly(project: Project, workspace: Workspace) -> list[Program]:
    """Programs for a run whose memory is not measured, so a global that only a comment names does no harm.

    Their text is enough for that, unless a script may compute the id of a module or be loaded later.
    """
    scripts = list(dict.fromkeys(project.scripts))
    modules = _modules_of(project, scripts)
    drafts = [_draft_of(project, script, modules, is_for_flash=True) for script in scripts]
    sources = [source for draft in drafts for source in draft.sources]
    if project.loaded or any(_REQUIRE_WITHOUT_LITERAL.search(source.text) for source in sources):
        return [each.program for each in discover(project, workspace, avoids_running=True)]
    used, console = frozenset().union(*(draft.globals for draft in drafts)), console_parts.reached_by(sources)
    return [dataclasses.replace(draft, globals=used, console=console) for draft in drafts]


def discover_each(project: Project, engine: Engine, workspace: Workspace) -> list[DiscoveredProgram]:
    """One program for each script, with only its own modules. Firmware that runs text always has `print`."""
    workspace.progress("running the scripts", 0)
    discovery, always = _Discovery(project, engine, is_for_flash=False), frozenset({"print"})
    return [each for script in dict.fromkeys(project.scripts) for each in discovery.programs([script], always)]
