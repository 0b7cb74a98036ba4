"""Runs every formatter, linter and type checker over all code. Use `make lint`."""

import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import builds
import flash_builds
import freertos_builds
from builds import ARENA, ROOT, STANDALONE
from duk_pool import sources
from duk_pool.engine.probes import probed_engine
from duk_pool.files import write_files
from duk_pool.table import Machine, arena_table

FOLDERS = ("modules", "tools", "test", "bench", "examples")
# The allocator and its suites are linted twice, to reach both sides of their switches.
PLAIN = [STANDALONE, ARENA, "-DTEST_LARGE_REGION"]
FULL = [STANDALONE, ARENA, "-DDUK_ALLOC_POOL_CHECKED", "-DDUK_USE_HEAPPTR16", "-DDUK_USE_ROM_OBJECTS"]
TRIAL_OF_A_BUILD = ["-DTRIAL_PROBED", "-DTRIAL_FLASH", "-DTRIAL_HEADER", "-DTRIAL_NATIVES", "-DTRIAL_STACK_BYTES=65536"]
COLLECTING = [ARENA, "-DDUK_ALLOC_POOL_COLLECT_EARLY", "-DDUK_ALLOC_POOL_TRACK_HIGHWATER"]
OWN_SWITCHES = {
    "capped_run.c": [ARENA, f"-I{sources.APP}"],
    "collect_early.c": COLLECTING,
    "duk_alloc_collect.c": COLLECTING,
    "small_int.c": [STANDALONE, ARENA, "--target=avr", "-mmcu=atmega1284p", "-isystem/usr/lib/avr/include"],
}


def c_files(*suffixes):
    paths = [*ROOT.glob("*"), *(path for folder in FOLDERS for path in (ROOT / folder).rglob("*"))]
    return sorted(path for path in paths if path.suffix in suffixes and path.parent.name != "stored")


def switch_sets(path):
    if path.parent.name == "freertos" or path.name == "m3_kernel_heap.c":
        if not freertos_builds.has_cargo():
            print(f"clang-tidy skips {path.name}: {freertos_builds.NO_KERNEL}")
            return []
        return [[ARENA, *freertos_builds.include_flags("portable/ThirdParty/GCC/Posix")]]
    if path.name in OWN_SWITCHES:
        return [OWN_SWITCHES[path.name]]
    if path.parent in (ROOT, sources.MODULES, ROOT / "test/c"):
        return [PLAIN, FULL]
    if sources.TRIAL in path.parents:
        is_switched = "TRIAL_FLASH" in path.read_text() or "TRIAL_STACK_BYTES" in path.read_text()
        return [["-DTRIAL_PROBED"], *[TRIAL_OF_A_BUILD] * is_switched]
    return [[] if path.parent == sources.NATIVE else [ARENA, "-DDUK_ALLOC_POOL_DIAGNOSTICS"]]


def needs_flash(path):
    folders = {sources.TRIAL, sources.APP, ROOT / "examples/device"}
    return path.name.startswith(("flash_", "app_")) or folders & {*path.parents}


def commands(scratch):
    builds.write_header(arena_table(4096, Machine(8, 8)), scratch)
    folders = (ROOT, sources.MODULES, sources.NATIVE, sources.RUNNER, ROOT / "test/c", scratch)
    includes = [*(f"-I{folder}" for folder in folders), f"-isystem{sources.find_duktape(None).place}"]
    in_flash = scratch / "flash"
    in_flash.mkdir()
    files = flash_builds.configure(positions=True)
    write_files({in_flash / name: content for name, content in {**files, "duktape.c": probed_engine(files)}.items()})
    flash_includes = [f"-isystem{in_flash}", f"-I{sources.APP}", f"-I{ROOT / 'tools'}", f"-I{sources.TRIAL}"]
    flash_includes += [f"-I{scratch}", f"-I{sources.MODULES}", f"-I{sources.RUNNER}"]
    yield [sys.executable, "-m", "mypy"]
    yield [sys.executable, "-m", "mypy", "--platform=win32", f"--cache-dir={scratch / 'mypy'}", "tools"]
    yield [sys.executable, "-m", "ruff", "check"]
    yield [sys.executable, "-m", "ruff", "format", "--check"]
    yield ["clang-format", "--dry-run", "--Werror", *c_files(".c", ".h", ".cpp", ".hpp")]
    for path in c_files(".c", ".cpp"):
        standard = "-std=gnu99" if path.suffix == ".c" else "-std=c++17"
        own_includes = flash_includes if needs_flash(path) else includes
        for switches in switch_sets(path):
            yield ["clang-tidy", "--quiet", path, "--", standard, *own_includes, *switches]


def failure_of(command):
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    return f"{done.stdout}{done.stderr}" if done.returncode else None


def main():
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(4) as pool:
        outcomes = list(pool.map(failure_of, commands(Path(scratch))))
    failures = [text for text in outcomes if text is not None]
    print(*failures, f"lint: {len(outcomes) - len(failures)} of {len(outcomes)} checks are clean", sep="\n")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
