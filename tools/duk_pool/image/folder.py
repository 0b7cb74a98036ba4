"""Gives the files of a configured Duktape, with the image if it runs from flash."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from .. import paths
from ..duktape.amalgamation import Amalgamation
from ..duktape.configured import configured_files
from ..duktape.locate import Duktape
from ..duktape.series import changed_engine
from ..errors import PoolError
from ..formats.options import Options
from . import contents, heap_dump, limits
from .c_image import Image
from .positions import positions_as_c
from .script import REQUIRE, App
from .settings import Settings
from .strip import Stripped, Stripper, builtin_indexes

_VERSIONS = ((2, 5), (2, 6), (2, 7))


class AppFiles(NamedTuple):
    files: dict[str, bytes]
    notes: list[str]
    stripped: Stripped | None = None


def engine_files(
    duktape: Duktape, options: Options, fixups: Sequence[Path] = (), traits: Collection[str] = ()
) -> dict[str, bytes]:
    """For an engine with no scripts in flash."""
    return app_files(duktape, options, fixups, App(), traits=traits).files


def app_files(  # noqa: PLR0913
    duktape: Duktape,
    options: Options,
    fixups: Sequence[Path],
    app: App,
    positions: bool = False,
    *,
    traits: Collection[str] = (),
) -> AppFiles:
    """There is no image if the options keep the built-ins in RAM, or `duktape` has ROM data of its own.

    Only duk_pool_image.c and duk_pool_positions.c depend on `app`. `traits` may have "runtime" and "build".
    """
    has_scripts = bool(app.scripts or app.prerun)
    source = Amalgamation(duktape)
    files = configured_files(source, options, fixups)
    settings = Settings(files["duk_config.h"].decode("latin-1"))
    if source.has_rom or not settings.is_on("ROM_OBJECTS"):
        if has_scripts and source.has_rom:
            raise PoolError(f"{source.place}: has ROM data already, so it cannot take scripts; use the stock release")
        if has_scripts:
            raise PoolError("scripts in flash need DUK_USE_ROM_OBJECTS and DUK_USE_ROM_STRINGS, which 'rom' turns on")
        return AppFiles(changed_engine(files, traits), [])
    if source.version[:2] not in _VERSIONS:
        raise PoolError(
            f"{source.place}: Duktape {source.release} cannot be put in flash; "
            "that needs 2.5 to 2.7. Name such a release with --source-directory"
        )
    if has_scripts and settings.is_on("NONSTD_FUNC_CALLER_PROPERTY"):
        raise PoolError("DUK_USE_NONSTD_FUNC_CALLER_PROPERTY writes to functions, which are in flash; turn it off")
    limits.check_names(app.scripts)
    added = {path.name: path.read_bytes() for path in paths.c_files(paths.FLASH)}
    files = changed_engine(files, ["image", *traits])

    loaded = app.strip.loaded if app.strip else ()
    heap, notes = heap_dump.dump(source, settings, dataclasses.replace(app, scripts=[*app.scripts, *loaded]))
    stripper = Stripper(heap, app, app.strip, builtin_indexes(source)) if app.strip else None
    chosen = contents.choose(heap, app, settings, stripper)
    stripped = stripper.result if stripper else None
    limits.check_sizes(chosen, settings)
    image = Image(heap, chosen, stripped)
    limits.check_codes(len(image.places), settings)
    checks = [*settings.guards(), *limits.as_c(chosen, len(image.places))]
    runtime = {native.symbol for native in (REQUIRE, *app.natives)} & {target.native for target in chosen.objects}
    added["duk_pool_image.c"] = image.as_c(sorted(runtime), checks).encode()
    if positions:
        added["duk_pool_positions.h"] = (paths.HARNESS / "duk_pool_positions.h").read_bytes()
        added["duk_pool_positions.c"] = positions_as_c(chosen, image).encode()
    return AppFiles({**files, **added}, notes, stripped)
