"""The engines that one command needs, each built when it is first asked for."""

from __future__ import annotations

import functools
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from .. import image, processes
from ..duktape.locate import Duktape
from ..errors import PoolError
from ..files import read_text, write_files
from ..formats import options
from ..formats.defines import Setting
from ..formats.options import Option, Options
from ..progress import Progress
from ..toolchain import CompileError
from . import natives, preset_limits, runtime
from .compiler import Compiler, Firmware, Recipe
from .discovery import Discovery, Listing
from .flash_size import Flash
from .natives import Native
from .runner import Engine
from .runs import Run
from .targets import SHIPPED_OPTIMISATION, Target
from .workload import Request, Workload

T = TypeVar("T")

# Without compression, more than this could hold enough references to overflow a 16-bit count.
_UNCOMPRESSED_REGION_BYTES = 2 << 20


def switched(is_on: bool, names: str) -> Options:
    return {name: Option(is_on, "duk-pool") for name in names.split()}


# The harness moves the region, which this would pin.
_MOVABLE = switched(False, "DUK_ALLOC_POOL_PTRCOMP_REGION")
UNCOMPRESSED = {
    **_MOVABLE,
    **switched(False, "DUK_USE_HEAPPTR16 DUK_USE_HEAPPTR_ENC16 DUK_USE_HEAPPTR_DEC16 DUK_USE_STRTAB_PTRCOMP"),
}
_TEXTS = {**switched(True, "DUK_USE_VERBOSE_ERRORS"), **switched(False, "DUK_USE_PARANOID_ERRORS")}


class TargetError(PoolError):
    """The harness died, or ran otherwise than on the user's target. The machine that it ran on may be at fault."""


@dataclass(frozen=True)
class Setup:
    """What the user asked for. `kind` decides where scripts are. `seconds` limits a run in the largest region."""

    kind: type[Engines]
    request: Request
    duktape: Duktape
    option_files: Sequence[Path]
    options: Options
    fixups: Sequence[Path]
    natives: Sequence[Native]
    target: Target
    seconds: float
    is_brief: bool = False
    strips: bool = False
    keep: Sequence[str] = ()

    def inputs(self, workloads: Sequence[Workload] = ()) -> list[Path]:
        """Only workloads know the modules."""
        request, modules = self.request, (module for workload in workloads for module in workload.modules)
        prerun = (each.source for each in request.prerun if not each.module_id)
        scripts = (*prerun, *request.stand_ins, *request.preloads, *request.scripts, *request.loaded, *modules)
        files = [each.path for each in scripts] + [each.path for each in self.natives]
        return list(dict.fromkeys([*files, *self.option_files, *self.fixups]))


class Engines:
    """For scripts that the device compiles from text. All but the final engine run on `search_target`."""

    # Whether the firmware gets the engine, and the code that creates its heap, from us.
    ships_engine = False

    def __init__(self, setup: Setup, search_target: Target, scratch: Path, progress: Progress) -> None:
        self.setup, self.search_target, self.progress = setup, search_target, progress
        self.scripts = list(dict.fromkeys(setup.request.scripts))
        self._scratch = scratch
        option_text = "\n".join([*options.as_c(setup.options), *map(read_text, setup.fixups)])
        folders = dict.fromkeys(path.parent for path in (*setup.option_files, *setup.fixups))
        self._firmware = Firmware(setup.natives, option_text, list(folders))
        self._fixups = [*setup.fixups, runtime.OPTIONS]
        if prototypes := natives.declarations(setup.natives, option_text):
            self._fixups.append(scratch / "prototypes.h")
            write_files({self._fixups[-1]: prototypes})

    def _files(self, changes: Options, is_probed: bool) -> dict[str, bytes]:
        settings = {**self.setup.options, **changes}
        return runtime.with_runtime(image.engine_files(self.setup.duktape, settings, self._fixups, ["runtime"]))

    def _engine(self, recipe: Recipe) -> Engine:
        self.progress(f"compiling Duktape for {recipe.target.name} (slow, and then cached)", 0)
        return Engine(recipe, self._firmware, self._scratch)

    def _quick_engine(self, files: Mapping[str, bytes]) -> Engine:
        """For a run or two, without compression."""
        engine = self._engine(Recipe(self.search_target, files, True, "-O0"))
        engine.largest_region = _UNCOMPRESSED_REGION_BYTES
        return engine

    @functools.cached_property
    def discovery(self) -> Discovery:
        return Discovery(self.search, self.setup.request, self.setup.seconds)

    @functools.cached_property
    def listings(self) -> list[Listing]:
        """One for each script. Firmware that runs text always has `print`."""
        discovery, always = self.discovery, frozenset({"print"})
        self.progress("running the scripts", 0)
        return [listing for script in self.scripts for listing in discovery.listings([script], always)]

    @functools.cached_property
    def search(self) -> Engine:
        """Makes the same calls of the allocator as the engine that ships, and sees which failures are final."""
        files = self._files({name: option for name, option in _MOVABLE.items() if name in self.setup.options}, True)
        return self._engine(Recipe(self.search_target, files, True, self.search_target.search_optimisation))

    @functools.cached_property
    def verbose(self) -> Engine:
        """Has texts for its errors, and Duktape's own limits on recursion, with room to reach them."""
        return self._quick_engine(self._files({**UNCOMPRESSED, **_TEXTS, **preset_limits.DEFAULT_RECURSION}, True))

    @functools.cached_property
    def macros(self) -> Mapping[str, Setting]:
        """The options as the target's compiler sees them."""
        recipe = Recipe(self.setup.target, self.search.recipe.files, False, SHIPPED_OPTIMISATION)
        return Compiler(recipe, self._firmware, self._scratch).macros()

    def shipped_files(self, header: str, is_probed: bool = False) -> dict[str, bytes]:
        return {**self._files({}, is_probed), "pool_config.h": header.encode()}

    def final(self, header: str, is_probed: bool) -> Engine:
        """On the target, with the table of the header."""
        files = self.shipped_files(header, is_probed)
        return self._engine(Recipe(self.setup.target, files, is_probed, SHIPPED_OPTIMISATION))

    def folder_files(self, header: str) -> dict[str, bytes]:
        """Those of the final engine, without anything that is there for the stand-ins."""
        return self.shipped_files(header)

    def flash(self, header: str) -> Flash:
        """It has no figures where the firmware brings its own engine."""
        return Flash()

    def check_stripped(self, workload: Workload, run: Run) -> None:
        """Raises if the run reached for something that this engine lacks."""

    def notes(self, profile_run: Run, workload: Workload, peak_bytes: int) -> list[str]:
        """On what is particular to this kind of engine."""
        return []

    def check_output(self, listing: Listing, run: Run) -> None:
        """Raises if `run`, whose output is in the search engine's file reference.txt, printed the wrong thing."""


def with_engines(setup: Setup, progress: Progress, notes: list[str], work: Callable[[Engines], T]) -> T:
    """Does `work` on the fast target if that succeeds, else on the target. The engines' files are gone afterwards."""

    def work_on(target: Target) -> T:
        with tempfile.TemporaryDirectory(prefix="duk-pool-") as scratch:
            try:
                return processes.on_worker(lambda: work(setup.kind(setup, target, Path(scratch), progress)))
            finally:
                notes.extend(setup.request.reader.notes)

    fast, earlier_notes = setup.target.fast_target(), len(notes)
    if fast is None:
        return work_on(setup.target)
    try:
        return work_on(fast)
    except (TargetError, CompileError):
        del notes[earlier_notes:]
    result = work_on(setup.target)
    notes.append(
        f"ran on {setup.target.name} itself, which is slow: on {fast.name}, the engine does not build, "
        "does not run, or makes other calls of the allocator"
    )
    return result
