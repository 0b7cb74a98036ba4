"""Turns the files of a configured Duktape into those of one that runs from flash."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .. import paths
from ..duktape.amalgamation import Amalgamation
from ..errors import PoolError
from . import contents, engine_changes, heap_dump, limits, positions
from .c_image import Image
from .script import Script
from .settings import Settings

_VERSIONS = ((2, 5), (2, 6), (2, 7))
_HEADERS = ("duk_pool_flash.h", "duk_pool_flash_engine.h", "duk_pool_flash_internal.h", "duk_pool_flash_layout.h")


def with_image(
    files: Mapping[str, bytes],
    source: Amalgamation,
    *,
    scripts: Sequence[Script],
    polyfills: Sequence[Script],
    with_positions: bool,
) -> dict[str, bytes]:
    """`files` stay as they are if their options keep the built-ins in RAM, or `source` has ROM data of its own.

    Only duk_pool_image.c and duk_pool_positions.c depend on the scripts and polyfills.
    """
    settings = Settings(files["duk_config.h"].decode("latin-1"))
    if source.has_rom or not settings.is_on("ROM_OBJECTS"):
        if (scripts or polyfills) and source.has_rom:
            raise PoolError(f"{source.place}: has ROM data already, so it cannot take scripts; use the stock release")
        if scripts or polyfills:
            raise PoolError("scripts in flash need DUK_USE_ROM_OBJECTS and DUK_USE_ROM_STRINGS, which 'rom' turns on")
        return dict(files)
    if source.version[:2] not in _VERSIONS:
        raise PoolError(
            f"{source.place}: Duktape {source.release} cannot be put in flash; "
            "that needs 2.5 to 2.7. Name such a release with --source-directory"
        )
    if (scripts or polyfills) and settings.is_on("NONSTD_FUNC_CALLER_PROPERTY"):
        raise PoolError("DUK_USE_NONSTD_FUNC_CALLER_PROPERTY writes to functions, which are in flash; turn it off")
    limits.check_names(scripts)
    added = {name: (paths.FLASH / name).read_bytes() for name in _HEADERS}
    added["duktape.c"] = engine_changes.applied_to(files["duktape.c"])

    heap = heap_dump.walk(source.files, settings, scripts, polyfills)
    chosen = contents.choose(heap, settings)
    limits.check_sizes(chosen, settings)
    image = Image(heap, chosen)
    limits.check_codes(len(image.places), settings)
    checks = [*settings.guards(), *limits.as_c(chosen, len(image.places))]
    added["duk_pool_image.c"] = image.as_c(scripts, checks).encode()
    if with_positions:
        added["duk_pool_positions.h"] = (paths.FLASH / "duk_pool_positions.h").read_bytes()
        added["duk_pool_positions.c"] = positions.as_c(heap, chosen, image).encode()
    return {**files, **added}
