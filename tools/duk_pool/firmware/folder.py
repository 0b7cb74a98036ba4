"""The one list of the files in a folder. `configure` and `build` write them, and the harness compiles them."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from pathlib import Path

from ..duktape.configured import EngineConfig
from ..duktape.series import changed_engine
from ..files import explaining
from ..formats.options import Options
from ..image import FlashScripts, Image, image_of
from ..paths import APP, COMPACT, FLASH, MODULES, ROOT
from ..scripts.programs import Program
from . import manifests, runtime
from .module_table import module_table


@dataclass(frozen=True)
class Folder:
    """What a folder is made from. Each field that is set adds files; `configure` sets only the first two.

    There is an `image` if the built-ins are in flash, and a `program` if scripts are in that image too.
    """

    config: EngineConfig
    image: Image | None
    has_runtime: bool = False
    program: Program | None = None
    pool_header: str = ""
    core_js_licence: str = ""
    # The built-ins are corrected as those of `build` are, although there is no `program`.
    is_standard: bool = False
    compacts: bool = False

    def with_header(self, pool_header: str) -> Folder:
        return dataclasses.replace(self, pool_header=pool_header)

    def with_options(self, changes: Options) -> Folder:
        """The same scripts in an engine with other options, for which the image is made again."""
        config = self.config.with_options(changes)
        return dataclasses.replace(self, config=config, image=self.image and image_of(config, self.image.scripts))


def text_folder(config: EngineConfig, is_standard: bool = False) -> Folder:
    """A folder with the runtime and no scripts, for an engine that compiles them from text."""
    return Folder(config, image_of(config, FlashScripts()), has_runtime=True, is_standard=is_standard)


def _copies(directory: Path, *names: str) -> dict[str, bytes]:
    with explaining("read", directory):
        return {name: (directory / name).read_bytes() for name in names}


def _engine_traits(folder: Folder) -> list[str]:
    """These choose among the changes to Duktape, as duktape/changes/series explains."""
    traits = {
        "image": folder.image,
        "runtime": folder.has_runtime,
        "standard": folder.is_standard,
        "build": folder.program,
        "compact": folder.compacts,
    }
    return [name for name, is_present in traits.items() if is_present]


def files_of(folder: Folder) -> dict[str, bytes]:
    """Every file of the folder, by name."""
    config, program = folder.config, folder.program

    # The engine, which is duktape.c, duktape.h and duk_config.h, and the allocator.
    files = changed_engine(config.files(), _engine_traits(folder))
    files |= _copies(ROOT, "duk_alloc_pool.c", "duk_alloc_pool.h", "ptrcomp_fixup.h")
    files |= _copies(MODULES, "duk_alloc_arena.c", "duk_alloc_arena.h", "duk_alloc_arena_by_address.h")
    files |= _copies(MODULES, "duk_alloc_arena_layout.h", "duk_alloc_arena_marks.h", "duk_alloc_words.h")
    if config.is_on("DUK_ALLOC_POOL_COLLECT_EARLY"):
        files |= _copies(MODULES, "duk_alloc_collect.c", "duk_alloc_collect.h")
    if config.is_on("DUK_ALLOC_POOL_DIAGNOSTICS") or config.is_on("DUK_ALLOC_POOL_CHECKED"):
        files |= _copies(MODULES, "duk_alloc_diagnostics.c", "duk_alloc_diagnostics.h", "duk_alloc_pool_layout.h")
    if config.is_on("DUK_ALLOC_POOL_CHECKED"):
        files |= _copies(MODULES, "duk_alloc_checked.c", "duk_alloc_checked.h", "duk_alloc_arena_verify.h")

    # The built-ins, and any scripts, as constant data.
    if folder.image:
        files |= _copies(FLASH, "duk_pool_flash.h", "duk_pool_flash_copies.h", "duk_pool_flash_engine.h")
        files |= _copies(FLASH, "duk_pool_flash_internal.h", "duk_pool_flash_layout.h", "duk_pool_flash_stripped.h")
        files["duk_pool_image.c"] = folder.image.c_text.encode()

    # The runtime: timers, console, clock and require().
    if folder.has_runtime:
        files |= _copies(APP, "duk_pool_app.h", "duk_pool_runtime.h", "duk_pool_calls.c", "duk_pool_clock.c")
        files |= _copies(APP, "duk_pool_console.c", "duk_pool_globals.c", "duk_pool_require.c", "duk_pool_require.h")
        files |= _copies(APP, "duk_pool_inspect.c", "duk_pool_layout.c", "duk_pool_timers.c")
        files |= _copies(APP, "duk_pool_events.c", "duk_pool_nano_format.c", "duk_pool_nano_zone.c")
        files |= _copies(MODULES, "duk_alloc_recorder.c", "duk_alloc_recorder.h", "duk_alloc_wrapper.h")
    if folder.compacts:
        files |= _copies(COMPACT, "duk_alloc_compact.c", "duk_alloc_compact.h", "duk_pool_compact.h")
    if program:
        files["duk_pool_uses.h"] = runtime.uses_header(program)
        files["duk_pool_modules.c"] = module_table(program)

    # The heap. With it, the folder of `build` is complete, and gets what editors and build systems read.
    if folder.pool_header:
        files["pool_config.h"] = folder.pool_header.encode()
    if folder.pool_header and program:
        files |= _copies(APP, "duk_pool_app.c", "duk_pool.d.ts")
        c_files = sorted(name for name in files if name.endswith(".c"))
        files["CMakeLists.txt"] = manifests.cmake_lists(c_files)
        files["idf_component.yml"] = manifests.idf_component()
        files["library.json"] = manifests.platformio_library(c_files)
        files["LICENSE.duktape.txt"] = manifests.duktape_licence(config.sources)
        files["LICENSE.duk-alloc-pool.txt"] = manifests.our_licence()
        if folder.core_js_licence:
            files["LICENSE.core-js.txt"] = folder.core_js_licence.encode()
    return files
