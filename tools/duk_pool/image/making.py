"""Makes an image: dumps a live heap, chooses what goes to flash, and writes that as C."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass

from ..duktape.configured import EngineConfig
from ..errors import PoolError
from ..formats.option_checks import NO_SPEED_CHANGES
from . import contents, heap_dump, limits
from .c_image import CImage
from .hints import Hints, hints_for
from .jumps import simplify_jumps
from .positions import positions_as_c
from .script import REQUIRE, FlashScripts
from .settings import Settings
from .shares import Shares, shares_of
from .strip.stripper import Stripped, Stripper, builtin_indexes

_VERSIONS = ((2, 5), (2, 6), (2, 7))


@dataclass(frozen=True)
class Image:
    """The built-ins and `scripts` as constant C data. `stripped` says what was left out, if that was asked for.

    `positions_c_text` gives the harness the line of each instruction, and never ships.
    """

    scripts: FlashScripts
    c_text: str
    positions_c_text: str
    notes: list[str]
    stripped: Stripped | None
    shares: Shares


def image_of(config: EngineConfig, flash: FlashScripts) -> Image | None:
    """There is no image if the options keep the built-ins in RAM, or if the sources have ROM data of their own."""
    has_scripts = bool(flash.scripts or flash.prerun)
    source, settings = config.sources, Settings(config.files()["duk_config.h"].decode("latin-1"))
    if source.has_rom or not settings.is_on("ROM_OBJECTS"):
        if has_scripts and source.has_rom:
            raise PoolError(f"{source.place}: has ROM data already, so it cannot take scripts. Use the stock release.")
        if has_scripts:
            raise PoolError("scripts in flash need DUK_USE_ROM_OBJECTS and DUK_USE_ROM_STRINGS, which 'rom' turns on.")
        return None
    if source.version[:2] not in _VERSIONS:
        raise PoolError(
            f"{source.place}: Duktape {source.release} cannot be put in flash; "
            "that needs 2.5 to 2.7. Name such a release with --source-directory."
        )
    if has_scripts and settings.is_on("NONSTD_FUNC_CALLER_PROPERTY"):
        raise PoolError("DUK_USE_NONSTD_FUNC_CALLER_PROPERTY writes to functions, which are in flash. Turn it off.")
    limits.check_names(flash.scripts)

    unshipped = [*flash.strip.loaded, *flash.strip.stand_ins] if flash.strip else []
    heap, notes = heap_dump.dump(source, settings, dataclasses.replace(flash, scripts=[*flash.scripts, *unshipped]))
    stripper = Stripper(heap, flash, flash.strip, builtin_indexes(source)) if flash.strip else None
    chosen = contents.choose(heap, flash, settings, stripper)
    stripped = stripper.result if stripper else None
    hints = Hints()
    if not settings.is_on(NO_SPEED_CHANGES):
        for code in chosen.codes:
            simplify_jumps(code)
        hints = hints_for(heap, chosen)
    limits.check_sizes(chosen, settings)
    data = CImage(heap, chosen, hints, stripped)
    limits.check_codes(len(data.places), settings)
    checks = [*settings.guards(), *limits.as_c(chosen, len(data.places))]
    runtime = {native.symbol for native in (REQUIRE, *flash.natives)} & {target.native for target in chosen.objects}
    c_text, shares = data.as_c(sorted(runtime), checks), shares_of(heap, chosen, data)
    return Image(flash, c_text, positions_as_c(chosen, data), notes, stripped, shares)
