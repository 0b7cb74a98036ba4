"""The engines for scripts that run from flash."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Sequence

from .. import image
from ..errors import PoolError
from ..formats.options import Option, Options
from ..scripts.modules import FROM_SCRIPTS
from ..scripts.source import Source
from . import app, flash_size, runtime, stripping
from .compiler import Compiler, Recipe
from .discovery import Discovery, Listing
from .engines import UNCOMPRESSED, Engines, switched
from .runs import Place, Run
from .script_errors import quoted_error, script_error
from .targets import SHIPPED_OPTIMISATION
from .workload import Workload

_IN_RAM = {
    **UNCOMPRESSED,
    **switched(False, "DUK_USE_ROM_STRINGS DUK_USE_ROM_OBJECTS DUK_USE_ROM_GLOBAL_INHERIT DUK_USE_ROM_GLOBAL_CLONE"),
    # Duktape's defaults, which scripts for flash are compiled with.
    "DUK_USE_COMPILER_RECLIMIT": Option("2500", "duk-pool"),
    "DUK_USE_REGEXP_COMPILER_RECLIMIT": Option("10000", "duk-pool"),
}
_LEAST_SET_UP_BYTES, _LEAST_SET_UP_SHARE = 1024, 1 / 5


def _for_flash(source: Source, is_module: bool = False) -> image.Script:
    return image.Script(source.name, source.text, is_module)


def _explained(error: image.ScriptError, workloads: Sequence[Workload]) -> PoolError:
    for workload in workloads:
        for source in workload.sources:
            if source.name == error.file and (typed := error.line and source.place(error.line)):
                place = Place(*typed, "")
                if error.advice:
                    return PoolError(f"{quoted_error(place, error.reason, workload)}\n{error.advice}")
                return script_error(place, error.reason, workload)
    return error


class FlashEngines(Engines):
    ships_engine = True

    @functools.cached_property
    def discovery(self) -> Discovery:
        """Its engine has the built-ins in RAM and compiles from text, as stock Duktape does."""
        setup, engine = self.setup, self._quick_engine(super()._files(_IN_RAM, True))
        return Discovery(engine, setup.request, setup.seconds, setup.is_brief)

    @functools.cached_property
    def listings(self) -> list[Listing]:
        discovery = self.discovery
        self.progress("running the scripts", 0)
        return discovery.listings(self.scripts)

    @functools.cached_property
    def _app(self) -> image.App:
        workloads = [listing.workload for listing in self.listings]
        first, programs = workloads[0], (source for workload in workloads for source in workload.programs)
        scripts = dict.fromkeys([*map(_for_flash, programs), *(_for_flash(module, True) for module in first.modules)])
        numbers = {link.id: link.module for link in first.links if link.origin == FROM_SCRIPTS}
        prerun = [numbers[each.module_id] if each.module_id else _for_flash(each.source) for each in first.prerun]
        natives = runtime.natives(first.globals)
        return image.App(list(scripts), [*map(_for_flash, first.support), *prerun], first.links, natives)

    def _image(self, contents: image.App, changes: Options, with_positions: bool) -> image.AppFiles:
        settings = {**self.setup.options, **changes}
        traits = ["runtime", "build"]
        return image.app_files(self.setup.duktape, settings, self._fixups, contents, with_positions, traits=traits)

    @functools.cached_property
    def _strip(self) -> image.Strip:
        """What --strip asks for, or would: a guess of the saving refuses no file."""
        strip = stripping.request_for(self.setup.request, self.setup.natives, self.setup.keep)
        return dataclasses.replace(strip, keep=["eval"], loaded=()) if strip.loaded and not self.setup.strips else strip

    def _for_proof(self, changes: Options, with_positions: bool) -> image.AppFiles:
        strip = dataclasses.replace(self._strip, lends=bool(self._strip.stand_ins)) if self.setup.strips else None
        return self._with_image(changes, with_positions, strip)

    def _with_image(self, changes: Options, with_positions: bool, strip: image.Strip | None) -> image.AppFiles:
        workloads = [listing.workload for listing in self.listings]
        self.progress("compiling the scripts for flash (slow once)", 0)
        try:
            made = self._image(dataclasses.replace(self._app, strip=strip), changes, with_positions)
        except image.ScriptError as error:
            raise _explained(error, workloads) from error
        generated = {**runtime.uses_header(workloads[0].globals), **app.module_files(workloads[0])}
        return made._replace(files={**runtime.with_runtime(made.files), **generated})

    @functools.cached_property
    def _shipped(self) -> image.AppFiles:
        return self._for_proof({}, with_positions=False)

    @functools.cached_property
    def _stripped(self) -> image.AppFiles:
        is_proved = self.setup.strips and not self._strip.stand_ins
        return self._shipped if is_proved else self._with_image({}, with_positions=False, strip=self._strip)

    def _files(self, changes: Options, is_probed: bool) -> dict[str, bytes]:
        return (self._for_proof(changes, is_probed) if changes or is_probed else self._shipped).files

    def _can_prerun(self, library: image.Script | int) -> bool:
        try:
            self._image(dataclasses.replace(self._app, prerun=[*self._app.prerun, library]), {}, with_positions=False)
        except PoolError:
            return False
        return True

    def notes(self, profile_run: Run, workload: Workload, peak_bytes: int) -> list[str]:
        """Those of the image, and advice on each library whose set-up holds much of the heap."""
        notes = list(self._shipped.notes)
        ids = {link.module: link.id for link in workload.links if link.origin == FROM_SCRIPTS}
        preloads = {source.name: source for source in workload.programs[:-1]}
        large = [
            (name, int(module), int(size))
            for name, module, size in profile_run.records.get("set_up", [])
            if int(size) >= max(_LEAST_SET_UP_BYTES, peak_bytes * _LEAST_SET_UP_SHARE)
        ]
        for name, module, size in large:
            if module in ids and self._can_prerun(module):
                path, flag = workload.modules[module - 1].path, f"add --prerun {ids[module]}"
            elif name in preloads and self._can_prerun(_for_flash(preloads[name])):
                path, flag = preloads[name].path, f"pass --prerun {preloads[name].path} in place of its --preload"
            else:
                continue
            notes.append(f"the set-up of {path} holds {size} bytes of heap. To keep that in flash, {flag}")
        return notes

    def shipped_files(self, header: str, is_probed: bool = False) -> dict[str, bytes]:
        return {**super().shipped_files(header, is_probed), **runtime.heap_files()}

    def folder_files(self, header: str) -> dict[str, bytes]:
        return {**self.shipped_files(header), **(self._stripped.files if self.setup.strips else {})}

    def flash(self, header: str) -> flash_size.Flash:
        def compiler(files: dict[str, bytes]) -> Compiler:
            recipe = Recipe(self.setup.target, files, False, SHIPPED_OPTIMISATION)
            return Compiler(recipe, self._firmware, self._scratch)

        files, stripped = self.folder_files(header), self._stripped
        assert stripped.stripped is not None
        with_strip = None if self.setup.strips else compiler({**files, **stripped.files})
        return flash_size.measure(compiler(files), with_strip, stripped.stripped, files["duktape.c"])

    def check_stripped(self, workload: Workload, run: Run) -> None:
        if self.setup.strips and self._shipped.stripped:
            stripping.check_run(self._shipped.stripped, workload, run)

    def check_output(self, listing: Listing, run: Run) -> None:
        # Set-up that read the clock or drew a number got another value in RAM, and has a note.
        if listing.run.output == run.output or self._shipped.notes:
            return
        self.discovery.run(listing.workload)
        in_ram, in_flash = (
            [*path.read_text("utf-8", "replace").splitlines(), "(nothing)"]
            for path in (self.discovery.engine.folder / "listing.txt", self.search.folder / "reference.txt")
        )
        pairs = (f"\n  in RAM:   {old}\n  in flash: {new}" for old, new in zip(in_ram, in_flash) if old != new)
        raise PoolError(
            f"{listing.workload.script}: prints something else with the built-ins in flash than in RAM, so its work "
            f"may differ.{next(pairs, '')}\nThe manual lists what differs in flash. 'tune' keeps the built-ins in RAM"
        )
