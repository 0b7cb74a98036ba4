"""Runs scripts as `tune` or `build` would in the largest region, with further runs left to the caller."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from duk_pool import cli, pipeline, processes
from duk_pool.commands.common import Context
from duk_pool.commands.script_flags import flash_project, text_project, work_on
from duk_pool.commands.tune import size_goal
from duk_pool.firmware.folder import text_folder
from duk_pool.harness.engines import Engines, compile_engines
from duk_pool.harness.workspace import Workspace
from duk_pool.program import discovery
from duk_pool.program.discovery import DiscoveredProgram, discover, discover_each
from duk_pool.program.images import folder_to_prove
from duk_pool.program.project import Project
from duk_pool.progress import no_progress
from duk_pool.sizing.measurements import Sizing
from duk_pool.sizing.reference import OUTPUT_FILE, reference_of
from duk_pool.sizing.table_search import FOR_FOLDER, FOR_HEADER
from duk_pool.sizing.tester import Tester


def parsed(command: str, *arguments: object) -> tuple[Context, Project]:
    words = [command, *map(str, arguments), *(["--output-directory=unused"] if command == "build" else [])]
    context = Context(cli.new_parser().parse_args(words), no_progress, [])
    return context, text_project(context) if command == "tune" else flash_project(context)


@contextlib.contextmanager
def engines_of(command: str, *arguments: object) -> Iterator[tuple[Engines, list[DiscoveredProgram]]]:
    """The command's engines on its target itself, and its programs.

    Runs on wasm32 need `processes.on_worker` or `in_parallel` around them.
    """
    _, project = parsed(command, *arguments)

    def prepare(workspace: Workspace) -> tuple[Engines, list[DiscoveredProgram]]:
        if command == "tune":
            engines = compile_engines(text_folder(project.engine), workspace)
            return engines, discover_each(project, engines.search, workspace)
        programs = discover(project, workspace)
        return compile_engines(folder_to_prove(project, programs, workspace), workspace), programs

    with tempfile.TemporaryDirectory() as scratch:
        workspace = Workspace(project.settings, project.settings.target, Path(scratch), no_progress, [])
        yield processes.on_worker(lambda: prepare(workspace))


@contextlib.contextmanager
def tester_of(command: str, *arguments: object) -> Iterator[Tester]:
    with engines_of(command, *arguments) as (engines, programs):
        yield processes.on_worker(lambda: Tester(engines, [reference_of(engines, each) for each in programs]))


def sizing_of(command: str, *arguments: object) -> Sizing:
    context, project = parsed(command, *arguments)
    goal = size_goal(context, project, FOR_HEADER if command == "tune" else FOR_FOLDER)
    if command == "tune":
        return work_on(context, project, lambda workspace: pipeline.tune(project, goal, workspace))
    return work_on(context, project, lambda each: pipeline.build(project, goal, each.scratch / "js", each)).sizing


def output_of(command: str, *arguments: object) -> str:
    with tester_of(command, *arguments) as tester:
        return (tester.engine.folder / OUTPUT_FILE).read_text(encoding="utf-8")


def first_output_of(*arguments: object) -> str:
    """What one script prints in the first run of `build`, from text. That needs no image, and is quick."""
    _, project = parsed("build", *arguments)
    with tempfile.TemporaryDirectory() as scratch:
        workspace = Workspace(project.settings, project.settings.target, Path(scratch), no_progress, [])
        [found] = processes.on_worker(lambda: discovery.discover(project, workspace))
        printed = (found.engine.folder / discovery.OUTPUT_FILE).read_text(encoding="utf-8")
    return printed if found.run.finished else f"{printed}{found.run.events('uncaught')}"


def workload_flags(paths: Sequence[Path]) -> list[str]:
    *preloads, script = paths
    return [str(script), *(f"--preload={path}" for path in preloads)]
