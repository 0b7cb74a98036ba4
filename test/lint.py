"""Runs every formatter, linter and type checker over all code, or over the files named. Use `make lint`."""

import argparse
import dataclasses
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import builds
import flash_builds
import freertos_builds
from builds import ARENA, ROOT, STANDALONE
from duk_pool import paths
from duk_pool.duktape.locate import find_duktape
from duk_pool.duktape.series import CHANGES
from duk_pool.files import write_files
from duk_pool.firmware import runtime
from duk_pool.formats.table import Machine, arena_table
from duk_pool.harness.compiler import probed_files
from duk_pool.scripts.programs import Program

FOLDERS = ("modules", "tools", "devtools", "test", "bench", "examples")
TYPED = ("tools", "devtools", "bench")
# Released files, and fragments of the engine.
LEFT_OUT = {ROOT / "test/stored", CHANGES}
C_SUFFIXES = (".c", ".h", ".cpp", ".hpp")
RELEASED_FIRMWARE = ROOT / "test/stored/firmware_085d7e5"
SUITES = ROOT / "test/allocator/suites"

# The allocator and its suites are linted twice, to reach both sides of their switches.
PLAIN = [STANDALONE, ARENA, "-DTEST_LARGE_REGION"]
FULL = [STANDALONE, ARENA, "-DDUK_ALLOC_POOL_CHECKED", "-DDUK_USE_HEAPPTR16", "-DDUK_USE_ROM_OBJECTS"]
CACHING = ["-DDUK_ALLOC_POOL_BY_ADDRESS", "-DDUK_ALLOC_POOL_CACHE", "-DDUK_ALLOC_POOL_BOUNDED_CACHE"]
COLLECTING = [ARENA, "-DDUK_ALLOC_POOL_COLLECT_EARLY", "-DDUK_ALLOC_POOL_TRACK_HIGHWATER"]
NEWLIB_NANO = ["--target=thumbv7m-none-eabi", "-isystem/usr/include/newlib/nano", "-isystem/usr/include/newlib"]
OWN_SWITCHES = {
    **dict.fromkeys(("duk_pool_nano_format.c", "duk_pool_nano_zone.c"), NEWLIB_NANO),
    "nano_device.c": [*NEWLIB_NANO, "-DUSES_LIBRARY"],
    "collect_early.c": COLLECTING,
    "duk_alloc_collect.c": COLLECTING,
    "m3_any_call.c": COLLECTING,
    "m3_cache.c": [*COLLECTING, *CACHING],
    "test_cache.c": [*PLAIN, *CACHING],
    "small_int.c": [STANDALONE, ARENA, "--target=avr", "-mmcu=atmega1284p", "-isystem/usr/lib/avr/include"],
}


def is_our_c(path):
    return path.suffix in C_SUFFIXES and not LEFT_OUT & {*path.parents} and "node_modules" not in path.parts


def all_c_files():
    found = [*ROOT.glob("*"), *(path for folder in FOLDERS for path in (ROOT / folder).rglob("*"))]
    return sorted(filter(is_our_c, found))


def switch_sets(path):
    text = path.read_text()
    if path.parent.name == "freertos" or re.search(r'#include "(FreeRTOS|board)\.h"', text):
        return [[ARENA, *freertos_builds.include_flags("portable/ThirdParty/GCC/Posix")]]
    if path.name in OWN_SWITCHES:
        return [OWN_SWITCHES[path.name]]
    if path.parent in (ROOT, paths.MODULES, SUITES):
        return [PLAIN, FULL, [*COLLECTING, *CACHING]] if "CACHE" in text and path.parent != SUITES else [PLAIN, FULL]
    if paths.HARNESS in path.parents:
        # Once more with each switch that the file asks for. One of them is a size.
        asked = sorted(set(re.findall(r"defined\((HARNESS_\w+)(?<!_INCLUDED)\)", text)) - {"HARNESS_PROBED"})
        probed = ["-DHARNESS_PROBED"]
        return [probed, [*probed, *(f"-D{name}=65536" for name in asked)]] if asked else [probed]
    return [[] if path.parent == paths.REPLAY else [ARENA, "-DDUK_ALLOC_POOL_DIAGNOSTICS"]]


def needs_flash(path):
    folders = {paths.HARNESS, paths.APP, paths.COMPACT, paths.FLASH, ROOT / "examples/device"}
    return folders & {*path.parents} or re.search(r'#include "duk_pool_(app|flash)', path.read_text())


def write_flash_engine(folder):
    """With every switch that adds to the runtime."""
    presets = [*flash_builds.PRESETS, "watchdog", "DUK_ALLOC_POOL_COLLECT_EARLY"]
    plain = builds.folder_of(builds.options_of([*presets, "DUK_ALLOC_POOL_ARENA"]))
    program = Program((), (), None, globals=runtime.GLOBALS)
    files = probed_files(dataclasses.replace(plain, has_runtime=True, program=program, compacts=True))
    files["duk_config.h"] += runtime.OPTIONS.read_bytes()
    write_files({folder / name: content for name, content in files.items() if "/" not in name})


def c_commands(files, scratch):
    yield ["clang-format", "--dry-run", "--Werror", *files]
    units = [path for path in files if path.suffix in (".c", ".cpp")]
    builds.write_header(arena_table(4096, Machine(8, 8)), scratch)
    if any(map(needs_flash, units)):
        write_flash_engine(scratch / "flash")
    # A file's own folder comes first by itself, and the kernel's before these.
    headers = sorted({path.parent for path in all_c_files() if path.suffix == ".h"})
    includes = [
        f"-iquote{folder}"
        for folder in (scratch, *headers, ROOT / "tools/c", RELEASED_FIRMWARE)
        if folder.name != "freertos"
    ]
    for path in units:
        standard = "-std=gnu99" if path.suffix == ".c" else "-std=c++17"
        engine = scratch / "flash" if needs_flash(path) else find_duktape(None).place
        for switches in switch_sets(path):
            yield ["clang-tidy", "--quiet", path, "--", standard, *switches, *includes, f"-isystem{engine}"]


def commands(named, scratch):
    """With no file named, the Python tools take their files from pyproject.toml."""
    python = [path for path in named if path.suffix == ".py"]
    typed = [path for path in python if any(ROOT / folder in path.parents for folder in TYPED)]
    if typed or not named:
        yield [sys.executable, "-m", "mypy", *typed]
    if not named:
        yield [sys.executable, "-m", "mypy", "--platform=win32", f"--cache-dir={scratch / 'mypy'}", "tools"]
    if python or not named:
        yield [sys.executable, "-m", "ruff", "check", *python]
        yield [sys.executable, "-m", "ruff", "format", "--check", *python]
    if c_files := list(filter(is_our_c, named)) if named else all_c_files():
        yield from c_commands(c_files, scratch)


def failure_of(command):
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    return f"{done.stdout}{done.stderr}" if done.returncode else None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE", type=Path)
    named = [path.resolve() for path in parser.parse_args().files]
    if missing := [path for path in named if not path.is_file()]:
        parser.error(f"{missing[0]} is not a file")
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(1 if named else 4) as pool:
        outcomes = list(pool.map(failure_of, commands(named, Path(scratch))))
    failures = [text for text in outcomes if text is not None]
    print(*failures, f"lint: {len(outcomes) - len(failures)} of {len(outcomes)} checks are clean", sep="\n")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
