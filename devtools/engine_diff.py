"""Prints what the changes do to Duktape as a unified diff against the stock sources. `make engine-diff` runs it."""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Collection
from pathlib import Path

from duk_pool.duktape.locate import find_duktape
from duk_pool.duktape.series import changed_engine
from duk_pool.files import write_files
from duk_pool.formats.option_checks import NO_SPEED_CHANGES


def engine_diff(traits: Collection[str], switches: Collection[str]) -> bytes:
    """`switches` are the options that are on. Only those that choose changes matter."""
    stock = find_duktape(None).files
    config = stock["duk_config.h"] + "".join(f"#define {name}\n" for name in switches).encode()
    changed = changed_engine({**stock, "duk_config.h": config}, traits)
    with tempfile.TemporaryDirectory() as scratch:
        for side, files in (("stock", stock), ("changed", changed)):
            write_files({Path(scratch, side, name): files[name] for name in ("duktape.c", "duktape.h")})
        # difflib takes minutes for a file of this size.
        command = ["diff", "--unified", "--show-c-function", "stock", "changed"]
        return subprocess.run(command, cwd=scratch, stdout=subprocess.PIPE, check=False).stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rom", action="store_true", help="show the engine of `configure --option-file rom`")
    parser.add_argument("--no-speed-changes", action="store_true", help=f"as with -D{NO_SPEED_CHANGES}")
    args = parser.parse_args()
    traits = ["image"] if args.rom else ["image", "runtime", "build"]
    switches = [] if args.rom else ["DUK_ALLOC_POOL_COLLECT_EARLY"]
    if args.no_speed_changes:
        switches.append(NO_SPEED_CHANGES)
    sys.stdout.buffer.write(engine_diff(traits, switches))


if __name__ == "__main__":
    main()
