"""Compiles a folder into the engines that the tool runs scripts on."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Mapping
from dataclasses import dataclass

from ..firmware.folder import Folder
from ..formats.defines import Setting
from ..formats.options import Option, Options
from .compiler import probed_files
from .runner import Engine
from .workspace import Workspace

# Without compression, more than this could hold enough references to overflow a 16-bit count.
_UNCOMPRESSED_REGION_BYTES = 2 << 20
# The harness moves the region, and this option would fix its address.
_FIXED_REGION = "DUK_ALLOC_POOL_PTRCOMP_REGION"
_COMPRESSION = f"{_FIXED_REGION} DUK_USE_HEAPPTR16 DUK_USE_HEAPPTR_ENC16 DUK_USE_HEAPPTR_DEC16 DUK_USE_STRTAB_PTRCOMP"


def switched(is_on: bool, names: str) -> Options:
    return {name: Option(is_on, "duk-pool") for name in names.split()}


UNCOMPRESSED = switched(False, _COMPRESSION)


@dataclass(frozen=True, eq=False)
class Engines:
    """A folder that is ready to run scripts, with what is needed to compile more engines from it.

    `search` makes the same calls of the allocator as the engine that ships, and has probes that see which failures are
    final. `files` are those that it was compiled from.
    """

    folder: Folder
    search: Engine
    files: Mapping[str, bytes]
    workspace: Workspace

    @functools.cached_property
    def macros(self) -> Mapping[str, Setting]:
        """Duktape's options, as the compiler for the user's target sees them."""
        return self.workspace.compiler(self.workspace.settings.target, self.files).macros()

    @property
    def time_limit(self) -> float:
        return self.workspace.settings.time_limit


def compile_engines(folder: Folder, workspace: Workspace) -> Engines:
    config, target = folder.config, workspace.search_target
    if _FIXED_REGION in config.options:
        config = config.with_options(switched(False, _FIXED_REGION))
    # So one engine serves with and without --compact, and can show what that flag would save.
    can_compact = bool(folder.program) and not config.obstacle_to_compaction()
    files = probed_files(dataclasses.replace(folder, config=config, compacts=can_compact))
    search = workspace.engine(target, files, target.search_optimisation)
    search.compacts = folder.compacts
    return Engines(folder, search, files, workspace)


def quick_engine(folder: Folder, workspace: Workspace) -> Engine:
    """An engine for one or two runs, which is quick to compile. The folder must have the options UNCOMPRESSED."""
    engine = workspace.engine(workspace.search_target, probed_files(folder), "-O0")
    engine.largest_region = _UNCOMPRESSED_REGION_BYTES
    return engine
