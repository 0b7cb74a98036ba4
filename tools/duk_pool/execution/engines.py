"""Builds each engine that sizing needs, when it is first needed."""

from __future__ import annotations

import functools
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from .. import image, processes
from ..duktape.configured import configured_files
from ..files import read_text, write_files
from ..formats import options
from ..formats.options import Option, Options
from ..paths import Duktape
from ..progress import Progress
from ..scripts.source import Source, Workload
from . import app, natives, targets
from .compiler import Compiler, Firmware, Recipe
from .natives import Native
from .runner import Engine
from .targets import Target

T = TypeVar("T")

SHIPPED_OPTIMISATION = "-Os"
# For engines that run once or twice.
_QUICK_TO_COMPILE = "-O0"
_QUICK_TO_RUN = "-O2"
# Without compression, more than this could hold enough references to overflow a 16-bit count.
_SIDE_REGION_BYTES = 2 << 20


def _switched(is_on: bool, *names: str) -> Options:
    return {name: Option(is_on, "duk-pool") for name in names}


# A trial moves the region, which this would pin.
_MOVABLE = _switched(False, "DUK_ALLOC_POOL_PTRCOMP_REGION")
_UNCOMPRESSED = {
    **_MOVABLE,
    **_switched(
        False, *(f"DUK_USE_{name}" for name in ("HEAPPTR16", "HEAPPTR_ENC16", "HEAPPTR_DEC16", "STRTAB_PTRCOMP"))
    ),
}
_TEXTS = {**_switched(True, "DUK_USE_VERBOSE_ERRORS"), **_switched(False, "DUK_USE_PARANOID_ERRORS")}
_IN_RAM = {
    **_switched(False, *(f"DUK_USE_ROM_{name}" for name in ("STRINGS", "OBJECTS", "GLOBAL_INHERIT", "GLOBAL_CLONE"))),
    # Duktape's defaults, which scripts for flash are compiled with.
    "DUK_USE_COMPILER_RECLIMIT": Option("2500", "duk-pool"),
    "DUK_USE_REGEXP_COMPILER_RECLIMIT": Option("10000", "duk-pool"),
}


@dataclass(frozen=True)
class Setup:
    """The engine that the user asked for. `seconds` is the time limit of a run in a roomy region."""

    duktape: Duktape
    option_files: Sequence[Path]
    options: Options
    fixups: Sequence[Path]
    natives: Sequence[Native]
    target: Target
    seconds: float
    has_scripts_in_flash: bool = False
    polyfills: tuple[Source, ...] = ()


def _for_flash(source: Source, is_module: bool = False) -> image.Script:
    return image.Script(source.name, source.text, is_module)


class Workshop:
    """All engines but the one that ships run on `bench`: the target itself, or its twin."""

    def __init__(self, setup: Setup, bench: Target, scratch: Path, progress: Progress) -> None:
        self.setup, self.bench, self.progress = setup, bench, progress
        self._scratch = scratch
        self._in_flash: Sequence[Workload] = ()
        option_text = "\n".join([*options.as_c(setup.options), *map(read_text, setup.fixups)])
        folders = dict.fromkeys(path.parent for path in (*setup.option_files, *setup.fixups))
        self._firmware = Firmware(setup.natives, option_text, list(folders))
        self._fixups = list(setup.fixups)
        if prototypes := natives.declarations(setup.natives, option_text):
            self._fixups.append(scratch / "prototypes.h")
            write_files({self._fixups[-1]: prototypes})
        self._files: dict[tuple[object, ...], dict[str, bytes]] = {}

    @property
    def is_twin(self) -> bool:
        return self.bench.name != self.setup.target.name

    def load(self, workloads: Sequence[Workload]) -> None:
        """Says what goes to flash, if scripts do. Call it before asking for any engine but `reference`."""
        if self.setup.has_scripts_in_flash:
            self._in_flash = workloads

    def _configured(self, changes: Options, with_positions: bool) -> dict[str, bytes]:
        setup, workloads = self.setup, self._in_flash
        scripts = [_for_flash(source) for workload in workloads for source in workload.programs]
        scripts += [_for_flash(source, is_module=True) for workload in workloads for source in workload.modules]
        settings = {**setup.options, **changes}
        key = repr(sorted(settings.items())), with_positions, *dict.fromkeys(scripts)
        if key not in self._files:
            self.progress("preparing the engine (slow once, for flash)", 0)
            polyfills = list(map(_for_flash, setup.polyfills))
            self._files[key] = configured_files(
                setup.duktape, settings, self._fixups, list(dict.fromkeys(scripts)), polyfills, with_positions
            )
        return {**self._files[key], **(app.module_files(workloads[0]) if workloads else {})}

    def _probed(self, changes: Options, optimisation: str) -> Engine:
        files = self._configured(changes, with_positions=bool(self._in_flash))
        return Engine(Recipe(self.bench, files, True, optimisation), self._firmware, self._scratch, self.progress)

    @functools.cached_property
    def searcher(self) -> Engine:
        """Makes the same calls of the allocator as the engine that ships, and sees which failures are final."""
        changes = {name: option for name, option in _MOVABLE.items() if name in self.setup.options}
        return self._probed(changes, _QUICK_TO_RUN if self.bench.name == targets.WASM32 else SHIPPED_OPTIMISATION)

    @functools.cached_property
    def explainer(self) -> Engine:
        """Has texts for its errors, and room to reach Duktape's own limits."""
        engine = self._probed({**_UNCOMPRESSED, **_TEXTS}, _QUICK_TO_COMPILE)
        engine.largest_region = _SIDE_REGION_BYTES
        return engine

    @functools.cached_property
    def reference(self) -> Engine:
        """Has its built-ins in RAM and compiles from text, as stock Duktape does."""
        files = configured_files(self.setup.duktape, {**self.setup.options, **_UNCOMPRESSED, **_IN_RAM}, self._fixups)
        engine = Engine(
            Recipe(self.bench, files, True, _QUICK_TO_COMPILE), self._firmware, self._scratch, self.progress
        )
        engine.largest_region = _SIDE_REGION_BYTES
        return engine

    @functools.cached_property
    def macros(self) -> Mapping[str, str]:
        """The options as the target's compiler sees them."""
        recipe = Recipe(self.setup.target, self.searcher.recipe.files, False, SHIPPED_OPTIMISATION)
        return Compiler(recipe, self._firmware, self._scratch, self.progress).macros()

    def shipped_files(self, header: str, with_positions: bool = False) -> dict[str, bytes]:
        files = {**self._configured({}, with_positions), "pool_config.h": header.encode()}
        return {**files, **(app.heap_files() if self._in_flash else {})}

    def shipped_compiler(self, header: str) -> Compiler:
        recipe = Recipe(self.setup.target, self.shipped_files(header), False, SHIPPED_OPTIMISATION)
        return Compiler(recipe, self._firmware, self._scratch, self.progress)

    def prover(self, header: str, is_probed: bool) -> Engine:
        """On the target, with the table of the header."""
        files = self.shipped_files(header, with_positions=is_probed and bool(self._in_flash))
        recipe = Recipe(self.setup.target, files, is_probed, SHIPPED_OPTIMISATION)
        return Engine(recipe, self._firmware, self._scratch, self.progress)


def in_workshop(setup: Setup, bench: Target, progress: Progress, work: Callable[[Workshop], T]) -> T:
    """Does `work` on a thread that can run wasm32. The workshop's files are gone afterwards."""
    with tempfile.TemporaryDirectory(prefix="duk-pool-") as scratch:
        return processes.on_worker(lambda: work(Workshop(setup, bench, Path(scratch), progress)))


def twin_of(target: Target) -> Target | None:
    """A faster machine that makes the same calls of the allocator, if one is installed."""
    return targets.wasm32() if target.name == targets.CORTEX_M3 and targets.has_wasm32() else None
