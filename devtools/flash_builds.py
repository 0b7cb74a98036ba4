"""Builds c/flash_run.c with scripts in flash, or with everything in RAM to compare with."""

from __future__ import annotations

import functools
import os
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import builds
from duk_pool import processes, toolchain
from duk_pool.files import write_files
from duk_pool.harness import targets
from duk_pool.harness.targets import Target
from duk_pool.image import Script

PRESETS = ("low_memory", "ptrcomp", "rom", "flash", "fast")
UNCOMPRESSED = ("low_memory", "rom", "flash", "fast")
LIBRARIES = {
    "mustache": [builds.MUSTACHE, builds.ROOT / "devtools/js/uses_mustache.js"],
    "underscore": [
        Path("/usr/share/javascript/underscore/underscore.js"),
        builds.ROOT / "devtools/js/uses_underscore.js",
    ],
}
IS_WIDE = bool(os.environ.get("DUK_POOL_FLASH_MATRIX"))

_GENERATED = ("duk_pool_image.c", "duk_pool_positions.c")
_MAIN = builds.SHARED_C / "flash_run.c"
_PROGRAM = (builds.SHARED_C / "check.h", *sorted(builds.RUNNER.glob("run_scripts.?")))
_STRICT = ("-std=c99", *builds.WARNINGS, "-Wcast-qual")


def script_of(path: Path) -> Script:
    return Script(path.name, path.read_text(encoding="utf-8"))


def configure(
    presets: Sequence[str] = PRESETS, traits: Sequence[str] = ("build",), **contents: Any
) -> dict[str, bytes]:
    chosen = builds.options_of([*presets, "DUK_ALLOC_POOL_ARENA"])
    return builds.engine_of(chosen, traits=traits, **contents)


def compile_folder(
    compiler: Sequence[str], folder: Path, files: dict[str, bytes], units: Sequence[str] = ()
) -> list[Path]:
    """The objects of `units`, or of all C files. Generated ones must compile without a warning."""
    write_files({folder / name: content for name, content in files.items()})

    def compile_unit(name: str) -> Path:
        command = [*compiler, *(_STRICT if name in _GENERATED else ()), "-I.", "-c", name]
        return toolchain.build_cached("unit.o", command, [folder / name, folder / "duk_config.h"], "", folder)

    return [compile_unit(name) for name in units or files if name.endswith(".c")]


@dataclass(frozen=True)
class Program:
    target: Target
    path: Path
    launcher: Sequence[str]
    region_bytes: int

    def run(self, *names: str) -> subprocess.CompletedProcess[str]:
        """Runs in the program's folder. `stdout` has standard error too."""
        command = self.target.command(str(self.path), [str(self.region_bytes), *names])
        done = processes.run([*self.launcher, *command], self.path.parent, 300)
        return subprocess.CompletedProcess(command, done.returncode, targets.program_text(done.stdout + done.stderr))

    def output(self, *names: str) -> str:
        """The run must end well, and leave nothing allocated."""
        done = self.run(*names)
        assert done.returncode == 0, done.stdout[-4000:]
        return done.stdout

    def output_of_text(self, text: str, name: str = "typed.js") -> str:
        """Compiles `text` at run time."""
        (self.path.parent / name).write_text(text, encoding="utf-8")
        return self.output(name)


@dataclass(frozen=True)
class Platform:
    """Compiling Duktape is what takes time, so tests share the few platforms below through the cache."""

    target: Callable[[], Target]
    flags: Sequence[str]
    presets: Sequence[str] = PRESETS
    launcher: Sequence[str] = ()
    traits: Sequence[str] = ("build",)

    def build(self, folder: Path, **contents: Any) -> Program:
        return self.link(folder, configure(self.presets, self.traits, **contents))

    def link(self, folder: Path, files: dict[str, bytes], *additions: Path, main: Path = _MAIN) -> Program:
        target = self.target()
        files = {**files, **{path.name: path.read_bytes() for path in (main, *_PROGRAM, *additions)}}
        objects = compile_folder([*target.compiler, *self.flags], folder, files)
        program = builds.compile_program(target, folder / "flash-run", [*self.flags, *objects])
        return Program(target, program, self.launcher, 220 << 10 if "ptrcomp" in self.presets else 8 << 20)


def compiler(name: str) -> Callable[[], Target]:
    return functools.partial(builds.host, name)


STOCK = Platform(builds.host, ["-O0"], [])
# Everything is in RAM, but the built-ins give node's answers, as those of `build` do.
STANDARD = Platform(builds.host, ["-O0"], [], traits=["standard"])
HOST = Platform(builds.host, ["-O0"], UNCOMPRESSED)
CHECKED = Platform(compiler("clang"), ["-O0", "-fsanitize=address"], [*PRESETS, "DUK_USE_ASSERTIONS"])
CORTEX_M3 = Platform(targets.cortex_m3, ["-Os"])
BIG_ENDIAN = Platform(compiler("powerpc-linux-gnu-gcc"), ["-O0", "-static"], launcher=["qemu-ppc"])
