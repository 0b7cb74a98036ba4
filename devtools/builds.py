"""Compiles and runs C programs on the platforms that tests and benchmarks use."""

from __future__ import annotations

import ctypes
import dataclasses
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from duk_pool import paths, processes, toolchain
from duk_pool.duktape.amalgamation import Amalgamation
from duk_pool.duktape.configured import EngineConfig
from duk_pool.duktape.locate import Duktape, find_duktape
from duk_pool.duktape.series import changed_engine
from duk_pool.files import write_files
from duk_pool.firmware.folder import Folder
from duk_pool.firmware.folder import files_of as files_of_folder
from duk_pool.fitting import replayer
from duk_pool.formats import header, options
from duk_pool.formats.logs import Log
from duk_pool.formats.table import Table
from duk_pool.harness import targets
from duk_pool.harness.compiler import position_files
from duk_pool.harness.targets import Target
from duk_pool.image import FlashScripts, image_of

ROOT = paths.ROOT
RUNNER = ROOT / "devtools/runner"
SHARED_C = ROOT / "devtools/c"
WORKLOADS = ROOT / "workloads"
SHARED_SCRIPTS = ("telemetry", "events", "nmea", "phases", "templates")
UNSEEN_SCRIPTS = ("packets", "routing", "statechart")
EIGHT_SCRIPTS = SHARED_SCRIPTS + UNSEEN_SCRIPTS
MUSTACHE = Path("/usr/share/javascript/mustache/mustache.js")

STANDALONE = "-DDUK_ALLOC_POOL_STANDALONE"
ARENA = "-DDUK_ALLOC_POOL_ARENA"
ALIGN_4 = "-DDUK_ALLOC_POOL_ALIGN=4"
COMPRESSED = ("low_memory", "ptrcomp")
WARNINGS = ["-Wall", "-Wextra", "-pedantic", "-Wconversion", "-Wpointer-arith", "-Wshadow", "-Werror"]
SANITIZERS = ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
CORE = [ROOT / "duk_alloc_pool.c", paths.MODULES / "duk_alloc_arena.c"]
PORTABLE_SOURCES = [CORE[0], *(path for path in sorted(paths.MODULES.glob("*.c")) if "posix" not in path.name)]
RUNNER_SOURCES = [*sorted(RUNNER.glob("*.c")), paths.MODULES / "duk_alloc_recorder.c"]


def log_of(script: str) -> Path:
    return WORKLOADS / "logs" / f"{script}.log.gz"


def files_of(script: str) -> list[Path]:
    return [*([MUSTACHE] if script == "templates" else []), WORKLOADS / f"{script}.js"]


def stock_output(*scripts: Path) -> str:
    return subprocess.run(["duk", *scripts], capture_output=True, text=True, check=True).stdout


def options_of(presets: Sequence[str]) -> options.Options:
    """A preset is an option file's name, a definition such as "DUK_USE_ASSERTIONS", or "-UNAME"."""

    def layer(name: str) -> options.Options:
        if name.startswith("-U"):
            return {name[2:]: options.Option(False, "-U")}
        return options.from_define(name) if name.startswith("DUK_") else options.read_option_file(Path(name))

    return options.merged(map(layer, presets))


def folder_of(chosen: options.Options, source: Duktape | None = None, **flash: Any) -> Folder:
    """A folder without the runtime. `flash` has the fields of FlashScripts, for what goes into its image."""
    config = EngineConfig(Amalgamation(source or find_duktape(None)), chosen)
    return Folder(config, image_of(config, FlashScripts(**flash)))


def engine_of(
    chosen: options.Options,
    source: Duktape | None = None,
    positions: bool = False,
    traits: Sequence[str] = (),
    **flash: Any,
) -> dict[str, bytes]:
    """The files that `configure` writes, with the image of `folder_of`. `traits` choose more changes to Duktape."""
    folder = folder_of(chosen, source, **flash)
    files = files_of_folder(folder)
    if folder.image and traits:
        files |= changed_engine(folder.config.files(), ["image", *traits])
    elif "standard" in traits:
        files |= changed_engine(folder.config.files(), ["standard"])
    return files | position_files(folder.image) if folder.image and positions else files


def host(compiler: str = "gcc") -> Target:
    return dataclasses.replace(targets.host(), compiler=[toolchain.require(compiler, "Run 'make setup'")])


def cortex_m0() -> Target:
    """A micro:bit, given the memory of the Cortex-M3 board."""
    m3 = targets.cortex_m3()
    memory = ["-global", "nrf51-soc.sram-size=0x1000000", "-global", "nrf51-soc.flash-size=0x400000"]
    return dataclasses.replace(
        m3,
        compiler=[flag.replace("cortex-m3", "cortex-m0") for flag in m3.compiler],
        link_flags=[flag.replace("__ram=0x21000000", "__ram=0x20000000") for flag in m3.link_flags],
        emulator=[word.replace("mps2-an385", "microbit") for word in m3.emulator] + memory,
    )


def riscv32() -> Target:
    """The instructions of an ESP32-C3, and atomics. The CPU has no floating point, so no 64-bit load or store."""
    m3 = targets.cortex_m3()
    compiler = toolchain.require("riscv64-unknown-elf-gcc", "Run 'make setup'")
    emulator = toolchain.require("qemu-system-riscv32", "Run 'make setup'")
    quiet = m3.emulator[m3.emulator.index("mps2-an385") + 1 :]
    return dataclasses.replace(
        m3,
        compiler=[compiler, "-march=rv32imac", "-mabi=ilp32", "--specs=picolibc.specs"],
        link_flags=[
            flag.replace("__flash=0", "__flash=0x80000000").replace("__ram=0x21000000", "__ram=0x81000000")
            for flag in m3.link_flags
        ],
        emulator=[emulator, "-M", "virt", "-bios", "none", "-cpu", "rv32,f=false,d=false", *quiet],
    )


def compile_program(target: Target, output: Path, arguments: Sequence[str | Path]) -> Path:
    includes = [f"-I{folder}" for folder in (output.parent, ROOT, paths.MODULES, RUNNER, SHARED_C)]
    command = [*target.compiler, *includes, *map(str, arguments), *target.link_flags, "-o", str(output)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{' '.join(command)}\n{done.stderr}")
    return output


def run(target: Target, program: Path, *arguments: object, check: bool = True) -> subprocess.CompletedProcess[str]:
    """Runs in the program's folder. Semihosting has one stream, so `stdout` has standard error too."""
    done = processes.run(target.command(str(program), list(map(str, arguments))), program.parent)
    text = targets.program_text(done.stdout + done.stderr)
    if check and done.returncode:
        raise RuntimeError(f"{program.name} ended with status {done.returncode}:\n{text[-4000:]}")
    return subprocess.CompletedProcess(done.args, done.returncode, text)


def duktape_object(target: Target, folder: Path, presets: Sequence[str], flags: Sequence[str]) -> Path:
    """Configures Duktape into `folder` and compiles it, or finds it in the cache."""
    files = engine_of(options_of(presets))
    write_files({folder / name: content for name, content in files.items()})
    inputs = [folder / name for name in files if name.endswith(".h") or name == "duktape.c"]
    return toolchain.build_cached("duktape.o", [*target.compiler, *flags, "-c", "duktape.c"], inputs, "", folder)


def compile_runner(target: Target, folder: Path, duktape: Path, flags: Sequence[str]) -> Path:
    """`folder` is the one that Duktape was configured into."""
    parts = [*RUNNER_SOURCES, *(folder / path.name for path in CORE), *folder.glob("duk_pool_image.c"), duktape]
    return compile_program(target, folder / "duk-run", [ARENA, *flags, *parts])


def compile_wasm(folder: Path) -> Path:
    module = folder / "duk_alloc_pool.wasm"
    flags = ["--target=wasm32", "-Oz", "-mbulk-memory", "-nostdlib", "-Wl,--no-entry,--export-all,--strip-all"]
    subprocess.run(["clang", *flags, *WARNINGS, STANDALONE, ARENA, f"-I{ROOT}", *CORE, "-o", module], check=True)
    return module


def copy_scripts(script: str, folder: Path) -> list[str]:
    """Firmware takes only plain file names."""
    write_files({folder / path.name: path.read_bytes() for path in files_of(script)})
    return [path.name for path in files_of(script)]


def write_events(log: Log, path: Path) -> Path:
    address, count = log.events
    path.write_bytes(ctypes.string_at(address, 8 * count))
    return path


def write_header(table: Table, folder: Path) -> None:
    write_files({folder / "pool_config.h": header.render(table, replayer.dealt_counts(table), "fit", [])})
