"""The steps of `build` and `tune`, in the order in which they happen."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from .firmware import output_folder
from .firmware.folder import Folder, files_of, text_folder
from .harness.engines import compile_engines
from .harness.workspace import Workspace
from .program.discovery import discover, discover_each
from .program.images import make_image
from .program.project import Project
from .sizing.budgets import Budget, check_budget
from .sizing.flash_size import Flash, measure_flash
from .sizing.measurements import Sizing, measure
from .sizing.proof import prove
from .sizing.size import SizeGoal, find_size


class Built(NamedTuple):
    """The figures of a folder that was written, and the names of its files."""

    sizing: Sizing
    file_names: list[str]


def build(
    project: Project, goal: SizeGoal, directory: Path, workspace: Workspace, budget: Budget | None = None
) -> Built:
    """Puts the scripts in flash, proves a heap for them, and writes the folder."""
    programs = discover(project, workspace)
    folders = make_image(project, programs, workspace)
    size = find_size(project, programs, compile_engines(folders.shipped, workspace), goal)
    proof = prove(size)
    sizing = measure(size, proof, measure_flash(folders, size.header, workspace))
    if budget:
        check_budget(sizing, budget)
    return _write(folders.shipped, sizing, directory, workspace.notes)


def tune(project: Project, goal: SizeGoal, workspace: Workspace) -> Sizing:
    """Proves a heap for scripts that the device compiles from text. The firmware brings its own engine."""
    engines = compile_engines(text_folder(project.engine), workspace)
    programs = discover_each(project, engines.search, workspace)
    size = find_size(project, programs, engines, goal)
    return measure(size, prove(size), Flash())


def _write(folder: Folder, sizing: Sizing, directory: Path, notes: list[str]) -> Built:
    files = files_of(folder.with_header(sizing.header))
    inputs = [*sizing.inputs, *sizing.project.duktape.paths]
    return Built(sizing, output_folder.write(directory, files, inputs, notes))
