"""Gives an engine the changes that changes/series lists for it, and says so at the top of each changed file."""

from __future__ import annotations

import hashlib
import textwrap
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from .. import __version__, cache, paths
from ..errors import PoolError
from ..formats.defines import settings_in
from ..formats.option_checks import NO_SPEED_CHANGES, engine_number
from . import patching

CHANGES = Path(__file__).with_name("changes")

_ADMISSION = "This file is not as Duktape's authors released it"
_RECORD = "/* Added by duk-alloc-pool, so that pool_config.h can check the engine. */\n#define DUK_POOL_ENGINE {}\n"


def changes_for(traits: Collection[str]) -> list[Path]:
    """The changes of an engine with these traits, in order. changes/series explains the traits."""
    lines = (line.partition("#")[0].split() for line in (CHANGES / "series").read_text(encoding="ascii").splitlines())
    return [
        CHANGES / name
        for name, *conditions in filter(None, lines)
        if all((word.lstrip("!") in traits) != word.startswith("!") for word in conditions)
    ]


def _with_changes(source: bytes, changes: Sequence[Path]) -> bytes:
    def make(draft: Path) -> None:
        text = source.decode("latin-1").replace("\r\n", "\n")
        for change in changes:
            text = patching.with_change(text, change)
        draft.write_bytes(text.encode("latin-1"))

    # Each edit searches and copies megabytes, which adds up to seconds in one command.
    key = hashlib.sha256(source).hexdigest(), [cache.digest_of(path) for path in (Path(patching.__file__), *changes)]
    return cache.made("changed.c", key, make).read_bytes()


def _banner(changes: Sequence[Path]) -> bytes:
    names = ", ".join(f"{change.parent.name}/{change.stem}" for change in changes)
    lines = [
        f"{_ADMISSION}: duk-alloc-pool {__version__} made these changes to it.",
        *textwrap.wrap(names, 100, initial_indent="  ", subsequent_indent="  "),
        'The page "Configuring the engine" of duk-alloc-pool\'s manual describes them.',
    ]
    return "/* {}\n */\n".format("\n * ".join(lines)).encode()


def changed_engine(configured: Mapping[str, bytes], traits: Collection[str]) -> dict[str, bytes]:
    """The files with duktape.c and duktape.h as they ship. `configured` has those two as Duktape released them.

    `traits` may have "image", "runtime", "standard", "build" and "compact". duk_config.h decides the others.
    """
    if configured["duktape.c"].startswith(f"/* {_ADMISSION}".encode()):
        raise PoolError("duktape.c was already changed by duk-pool. Name Duktape's own sources with --source-directory")
    options = settings_in(configured["duk_config.h"].decode("latin-1"), -1)
    traits = set(traits)
    if options.get("DUK_ALLOC_POOL_COLLECT_EARLY"):
        traits.add("collect_early")
    if "image" in traits and not options.get(NO_SPEED_CHANGES):
        traits.add("speed")
    if "build" in traits:
        traits.add("standard")
    files = dict(configured)
    for name in ("duktape.c", "duktape.h"):
        if changes := [change for change in changes_for(traits) if name.endswith(change.suffix)]:
            files[name] = _banner(changes) + _with_changes(files[name], changes)
    if "image" in traits:
        number = engine_number(is_build="build" in traits, has_speed_changes="speed" in traits)
        files["duktape.h"] = _RECORD.format(number).encode() + files["duktape.h"]
    if {"speed", "build"} <= traits:
        files |= {path.name: path.read_bytes() for path in paths.c_files(paths.MODULES / "speed")}
    if "standard" in traits:
        files |= {path.name: path.read_bytes() for path in paths.c_files(paths.MODULES / "standard")}
    return files


def instrumented(source: bytes, *traits: str) -> bytes:
    """A finished duktape.c with changes that never ship. They get no banner, which would move the lines of errors."""
    return _with_changes(source, changes_for(traits))
