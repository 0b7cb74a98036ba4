"""Turns the files of a configured Duktape into those of one that runs from flash."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from .. import sources
from ..errors import PoolError
from . import contents, engine_changes, limits, positions, walker
from .image import Image
from .script import Script
from .settings import Settings

_VERSIONS = ((2, 5), (2, 6), (2, 7))
_HEADERS = ("duk_pool_flash.h", "duk_pool_flash_engine.h", "duk_pool_flash_internal.h", "duk_pool_flash_layout.h")
_NO_ROM_DATA = b"#error ROM support not enabled"


def _check_version(source: sources.Duktape) -> None:
    found = re.search(rb"#define DUK_VERSION\s+(\d+)", source.files["duktape.h"])
    number = int(found[1]) if found else 0
    version = (number // 10000, number // 100 % 100)
    if version not in _VERSIONS:
        raise PoolError(
            f"{source.place}: Duktape {version[0]}.{version[1]}.{number % 100} cannot be put in flash; "
            "that needs 2.5 to 2.7. Name such a release with --source-directory"
        )


def with_image(
    files: Mapping[str, bytes],
    source: sources.Duktape,
    *,
    scripts: Sequence[Script],
    polyfills: Sequence[Script],
    with_positions: bool,
) -> dict[str, bytes]:
    """`files` stay as they are if their options keep the built-ins in RAM, or `source` has ROM data of its own.

    Only duk_pool_image.c and duk_pool_positions.c depend on the scripts and polyfills.
    """
    settings = Settings(files["duk_config.h"].decode("latin-1"))
    has_rom_data = _NO_ROM_DATA not in source.files["duktape.c"]
    if has_rom_data or not settings.is_on("ROM_OBJECTS"):
        if (scripts or polyfills) and has_rom_data:
            raise PoolError(f"{source.place}: has ROM data already, so it cannot take scripts; use the stock release")
        if scripts or polyfills:
            raise PoolError("scripts in flash need DUK_USE_ROM_OBJECTS and DUK_USE_ROM_STRINGS, which 'rom' turns on")
        return dict(files)
    _check_version(source)
    if (scripts or polyfills) and settings.is_on("NONSTD_FUNC_CALLER_PROPERTY"):
        raise PoolError("DUK_USE_NONSTD_FUNC_CALLER_PROPERTY writes to functions, which are in flash; turn it off")
    limits.check_names(scripts)
    added = {name: (sources.FLASH / name).read_bytes() for name in _HEADERS}
    added["duktape.c"] = engine_changes.applied_to(files["duktape.c"])

    heap = walker.walk(source.files, settings, scripts, polyfills)
    chosen = contents.choose(heap, settings)
    limits.check_sizes(chosen, settings)
    image = Image(heap, chosen)
    limits.check_codes(len(image.places), settings)
    checks = [*settings.guards(), *limits.as_c(chosen, len(image.places))]
    added["duk_pool_image.c"] = image.as_c(scripts, checks).encode()
    if with_positions:
        added["duk_pool_positions.h"] = (sources.FLASH / "duk_pool_positions.h").read_bytes()
        added["duk_pool_positions.c"] = positions.as_c(heap, chosen, image).encode()
    return {**files, **added}
