"""The engines for scripts that run from flash."""

from __future__ import annotations

import dataclasses
import functools

from .. import image
from ..errors import PoolError
from ..formats.options import Option, Options
from ..scripts.source import Source
from . import app, flash_size
from .compiler import Compiler, Recipe
from .discovery import Discovery, Listing
from .engines import UNCOMPRESSED, Engines, switched
from .runs import Place, Run
from .script_errors import script_error
from .targets import SHIPPED_OPTIMISATION

_IN_RAM = {
    **UNCOMPRESSED,
    **switched(False, "DUK_USE_ROM_STRINGS DUK_USE_ROM_OBJECTS DUK_USE_ROM_GLOBAL_INHERIT DUK_USE_ROM_GLOBAL_CLONE"),
    # Duktape's defaults, which scripts for flash are compiled with.
    "DUK_USE_COMPILER_RECLIMIT": Option("2500", "duk-pool"),
    "DUK_USE_REGEXP_COMPILER_RECLIMIT": Option("10000", "duk-pool"),
}


def _for_flash(source: Source, is_module: bool = False) -> image.Script:
    return image.Script(source.name, source.text, is_module)


class FlashEngines(Engines):
    ships_engine = True

    @functools.cached_property
    def _discovery(self) -> Discovery:
        """Its engine has the built-ins in RAM and compiles from text, as stock Duktape does."""
        setup, engine = self.setup, self._quick_engine(super()._files(_IN_RAM, True))
        return Discovery(engine, setup.request, setup.seconds, setup.polyfills, setup.is_brief)

    @functools.cached_property
    def listings(self) -> list[Listing]:
        discovery = self._discovery
        self.progress("running the scripts", 0)
        return discovery.listings(self.scripts)

    @functools.cached_property
    def _shipped(self) -> dict[str, bytes]:
        return self._with_image({}, with_positions=False)

    def _with_image(self, changes: Options, with_positions: bool) -> dict[str, bytes]:
        setup, workloads = self.setup, [listing.workload for listing in self.listings]
        programs = tuple(dict.fromkeys(source for workload in workloads for source in workload.programs))
        modules = workloads[0].modules
        scripts = list(dict.fromkeys([*map(_for_flash, programs), *(_for_flash(module, True) for module in modules)]))
        polyfills, settings = (
            list(map(_for_flash, workloads[0].support + setup.polyfills)),
            {**setup.options, **changes},
        )
        self.progress("compiling the scripts for flash (slow once)", 0)
        try:
            files = image.engine_files(setup.duktape, settings, self._fixups, scripts, polyfills, with_positions)
        except image.ScriptError as error:
            for source in (*programs, *modules, *setup.polyfills):
                if source.name == error.file and error.line:
                    holder = dataclasses.replace(workloads[0], programs=(source,))
                    raise script_error(Place(source.path, error.line, ""), error.reason, holder) from error
            raise
        return {**files, **app.module_files(workloads[0])}

    def _files(self, changes: Options, is_probed: bool) -> dict[str, bytes]:
        return self._with_image(changes, is_probed) if changes or is_probed else self._shipped

    def shipped_files(self, header: str, is_probed: bool = False) -> dict[str, bytes]:
        return {**super().shipped_files(header, is_probed), **app.shipped_files()}

    def flash_bytes(self, header: str) -> int | None:
        recipe = Recipe(self.setup.target, self.shipped_files(header), False, SHIPPED_OPTIMISATION)
        return flash_size.measure(Compiler(recipe, self._firmware, self._scratch))

    def check_errors(self, run: Run) -> None:
        lines = [
            f"{place}: changes {f'the property {key!r} of ' * bool(key)}a built-in, which is read-only in flash"
            for place, (key,) in run.events("flash_write")
        ]
        if lines:
            remedy = "Move that code to a file of --polyfill, which runs at build time, or change an object of your own"
            raise PoolError("\n".join([*lines, remedy]))

    def check_output(self, listing: Listing, run: Run) -> None:
        if listing.run.output == run.output:
            return
        self._discovery.run(listing.workload)
        in_ram, in_flash = (
            [*path.read_text("utf-8", "replace").splitlines(), "(nothing)"]
            for path in (self._discovery.engine.folder / "listing.txt", self.search.folder / "reference.txt")
        )
        pairs = (f"\n  in RAM:   {old}\n  in flash: {new}" for old, new in zip(in_ram, in_flash) if old != new)
        raise PoolError(
            f"{listing.workload.script}: prints something else with the built-ins in flash than in RAM, so its work "
            f"may differ.{next(pairs, '')}\nThe manual lists what differs in flash. 'tune' keeps the built-ins in RAM"
        )
