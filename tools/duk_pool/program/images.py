"""Compiles the programs of a project into the image that `build` puts in flash."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .. import image
from ..diagnosis.script_errors import image_error
from ..duktape.configured import EngineConfig
from ..files import read_text
from ..firmware import runtime
from ..firmware.folder import Folder
from ..formats import options
from ..harness.workspace import Workspace
from ..scripts.modules import FROM_SCRIPTS
from ..scripts.programs import Program
from ..scripts.source import Source
from .discovery import DiscoveredProgram
from .project import Project

_FIRST_CODE = "DUK_USE_ROM_PTRCOMP_FIRST"


class Folders(NamedTuple):
    """The folder of `build`, still without its heap. `stripped` is what --strip gives, or would give."""

    shipped: Folder
    stripped: Folder


def _script(source: Source, is_module: bool = False) -> image.Script:
    return image.Script(source.name, source.text, is_module)


def _flash_scripts(programs: Sequence[Program]) -> image.FlashScripts:
    first = programs[0]
    scripts = [_script(source) for program in programs for source in program.scripts]
    scripts += [_script(module, is_module=True) for module in first.modules]
    numbers = {link.id: link.module for link in first.links if link.origin == FROM_SCRIPTS}
    prerun = [numbers[each.module_id] if each.module_id else _script(each.source) for each in first.prerun]
    functions = runtime.functions_of(first.globals)
    return image.FlashScripts(
        list(dict.fromkeys(scripts)), [*map(_script, first.support), *prerun], first.links, functions
    )


def _with_headers(path: Path, text: str, seen: set[Path]) -> Iterator[image.Script]:
    """A file of C, and those that it includes from its own folder, since a built-in's name may be in a macro."""
    yield image.Script(path.name, text)
    for name in re.findall(r'#\s*include\s*"([^"]+)"', text):
        header = (path.parent / name).resolve()
        if header.is_file() and header not in seen and not header.name.startswith("duk"):
            seen.add(header)
            yield from _with_headers(header, read_text(header, keep_bytes=True), seen)


def _strip_options(project: Project) -> image.StripOptions:
    natives = project.settings.user_code.natives
    c_sources = [each for file in natives for each in _with_headers(file.path, file.source.decode("latin-1"), set())]
    stand_ins, loaded = list(map(_script, project.stand_ins)), list(map(_script, project.loaded))
    if loaded and not project.strips:
        # This image only shows what --strip would save, so it must refuse no loaded file.
        return image.StripOptions(["eval"], c_sources, stand_ins)
    return image.StripOptions(project.keep, c_sources, stand_ins, loaded)


def _fitted_image(engine: EngineConfig, flash: image.FlashScripts) -> tuple[EngineConfig, image.Image | None]:
    """A large image takes 16-bit codes from the heap, unless the user has chosen how to divide them."""
    try:
        return engine, image.image_of(engine, flash)
    except image.TooManyObjectsError as error:
        if not error.first_code or engine.options[_FIRST_CODE].origin != str(options.preset("flash")):
            raise
        engine = engine.with_options(options.from_define(f"{_FIRST_CODE}={error.first_code}"))
    return engine, image.image_of(engine, flash)


def _folder(project: Project, programs: Sequence[Program], strip: image.StripOptions | None) -> Folder:
    try:
        engine, made = _fitted_image(project.engine, dataclasses.replace(_flash_scripts(programs), strip=strip))
    except image.ScriptError as error:
        raise image_error(error, programs) from error
    licence = project.reader.core_js_licence
    return Folder(
        engine, made, has_runtime=True, program=programs[0], core_js_licence=licence, compacts=project.compacts
    )


def folder_to_run(project: Project, programs: Sequence[Program], workspace: Workspace) -> Folder:
    """The folder that ships, still without its heap."""
    workspace.progress("compiling the scripts for flash (slow the first time)", 0)
    return _folder(project, programs, _strip_options(project) if project.strips else None)


def folder_to_prove(project: Project, found: Sequence[DiscoveredProgram], workspace: Workspace) -> Folder:
    return folder_to_run(project, [each.program for each in found], workspace)


def make_image(project: Project, found: Sequence[DiscoveredProgram], workspace: Workspace) -> Folders:
    programs = [each.program for each in found]
    shipped = folder_to_run(project, programs, workspace)
    return Folders(shipped, shipped if project.strips else _folder(project, programs, _strip_options(project)))
