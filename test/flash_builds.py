"""Builds test/programs/flash_run.c with scripts in flash, or with everything in RAM to compare with."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import builds
from duk_pool import sources, toolchain
from duk_pool.engine import options
from duk_pool.engine.configure import configured_files
from duk_pool.engine.targets import Target
from duk_pool.files import write_files
from duk_pool.flash import Script

PROFILES = ("low_memory", "ptrcomp", "rom", "flash")
IN_RAM = ("-DUK_USE_ROM_OBJECTS", "-DUK_USE_ROM_STRINGS", "-DUK_USE_ROM_GLOBAL_INHERIT")
UNDERSCORE = Path("/usr/share/javascript/underscore/underscore.js")
PROGRAM = builds.ROOT / "test/programs/flash_run.c"


def script_of(path: Path) -> Script:
    return Script(path.name, path.read_text(encoding="utf-8"))


def _layer(name: str) -> options.Options:
    if name.startswith("-"):
        return {name[1:]: options.Option(False, "-U")}
    return options.from_define(name) if name.startswith("DUK_") else options.read_option_file(Path(name))


def configure(profiles: Sequence[str], source: Path | None = None, **contents: Any) -> dict[str, bytes]:
    """A profile is an option file's name, a definition, or "-NAME" to turn an option off."""
    chosen = options.merged(map(_layer, [*profiles, "DUK_ALLOC_POOL_ARENA"]))
    return configured_files(sources.find_duktape(source), chosen, **contents)


def compile_folder(
    target: Target, folder: Path, files: dict[str, bytes], flags: Sequence[str], programs: Sequence[Path] = (PROGRAM,)
) -> Path:
    """All but the generated files comes from the cache. Those must compile without a warning."""
    write_files({folder / name: content for name, content in files.items()})
    generated = [name for name in files if name in ("duk_pool_image.c", "duk_pool_positions.c")]
    headers = [folder / name for name in files if name.endswith(".h") and name != "duk_pool_positions.h"]
    objects = [
        toolchain.build_cached(
            f"{name}.o", [*target.compiler, *flags, "-c", name], [folder / name, *headers], "", folder
        )
        for name in files
        if name.endswith(".c") and name not in generated
    ]
    for name in generated:
        command = [*target.compiler, "-std=c99", *builds.WARNINGS, "-Wcast-qual", "-c", name]
        toolchain.compile_to(folder / f"{name}.o", command, "", folder)
        objects.append(folder / f"{name}.o")
    return builds.compile_program(target, folder / "flash-run", [*flags, *programs, *objects])
