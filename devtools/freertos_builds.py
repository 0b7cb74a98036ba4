"""Builds firmware on the FreeRTOS kernel for the Cortex-M3. cargo brings the kernel's sources."""

from __future__ import annotations

import dataclasses
import functools
import os
import subprocess
from collections.abc import Sequence
from pathlib import Path

import builds
from duk_pool import paths, toolchain
from duk_pool.harness import targets

CRATE, CRATE_VERSION = "freertos-next", "0.12.0"
BOARD = builds.ROOT / "devtools/freertos"
MODULES = paths.MODULES / "freertos"
OUR_HEAP = [MODULES / "heap_duk_pool.c", paths.MODULES / "duk_alloc_inspect.c"]
OUR_PORT = [MODULES / "duk_alloc_freertos.c", paths.MODULES / "duk_alloc_shared.c"]
# Links several files into one object, without picolibc's linker script.
ONE_OBJECT = ["-nostdlib", "-r", "-Wl,--no-gc-sections", f"-T{os.devnull}"]
_PORT = "portable/GCC/ARM_CM3"
_KERNEL_FILES = ("tasks.c", "queue.c", "list.c", "event_groups.c", f"{_PORT}/port.c")


@functools.cache
def kernel() -> Path:
    """FreeRTOS 11.2.0. `cargo info` checks and unpacks the one crate, without its dependencies."""
    command = [toolchain.require("cargo", "Run 'make setup'"), "info", "--quiet", f"{CRATE}@{CRATE_VERSION}"]
    if subprocess.run([*command, "--offline"], capture_output=True, check=False).returncode:
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    home = Path(os.environ.get("CARGO_HOME") or Path.home() / ".cargo")
    return next(home.glob(f"registry/src/*/{CRATE}-{CRATE_VERSION}/FreeRTOS-Kernel"))


def heap_4() -> Path:
    return kernel() / "portable/MemMang/heap_4.c"


def include_flags(port: str = _PORT) -> list[str]:
    return [f"-I{BOARD}", f"-I{MODULES}", f"-isystem{kernel() / 'include'}", f"-isystem{kernel() / port}"]


def board(shift: int = 5) -> targets.Target:
    """An instruction takes 2^shift ns of the board's time, so tasks switch at the same places on every run."""
    m3 = targets.cortex_m3()
    return dataclasses.replace(
        m3, compiler=[*m3.compiler, *include_flags()], emulator=[*m3.emulator, "-icount", f"shift={shift},sleep=off"]
    )


def compile_firmware(folder: Path, arguments: Sequence[str | Path], kernel_flags: Sequence[str] = ()) -> Path:
    """`kernel_flags` reach every file, and `arguments` all but the kernel."""
    flags = ["-O2", *kernel_flags]
    parts = [kernel() / name for name in _KERNEL_FILES]
    command = [*board().compiler, *flags, *ONE_OBJECT, *map(str, parts)]
    compiled = toolchain.build_cached("kernel.o", command, [*parts, BOARD / "FreeRTOSConfig.h"], "", folder)
    return builds.compile_program(board(), folder / "firmware.elf", [*flags, *arguments, BOARD / "board.c", compiled])
