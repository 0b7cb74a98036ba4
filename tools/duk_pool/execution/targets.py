"""The machines that scripts are built for and run on."""

from __future__ import annotations

import contextlib
import importlib.util
import re
import sys
from dataclasses import dataclass

from .. import processes, toolchain
from ..errors import PoolError

HOST = "host"
CORTEX_M3 = "cortex-m3"
WASM32 = "wasm32"

# Enough for Duktape's default recursion limits.
STACK_BYTES = 4 << 20
# QEMU's mps2-an385 board: 4 MiB for code at 0, and 16 MiB of RAM.
_BOARD_MEMORY = f"__flash=0 __flash_size=0x400000 __ram=0x21000000 __ram_size=0x1000000 __stack_size={STACK_BYTES:#x}"
_LARGEST_32_BIT_REGION = 8 << 20
CORTEX_M3_FLAGS = ("-mcpu=cortex-m3", "-mthumb")


@dataclass(frozen=True)
class Target:
    compiler: list[str]
    link_flags: list[str]
    compiler_remedy: str
    largest_region: int
    emulator: list[str]
    name: str = ""

    def command(self, program: str, arguments: list[str]) -> list[str]:
        """Under emulation, arguments must be free of spaces and commas."""
        if not self.emulator:
            return [program, *arguments]
        semihosting = ",".join(["enable=on", "target=native", *(f"arg={argument}" for argument in arguments)])
        return [*self.emulator, "-kernel", program, "-semihosting-config", semihosting]


def program_text(output: bytes) -> str:
    """What a program printed, without the emulator's remarks on the board."""
    return re.sub(r"(?m)^qemu-system-arm: warning: .*\n", "", output.decode(errors="replace"))


def host() -> Target:
    # Windows gives a program 1 MiB of stack, and others 8.
    link_flags = [f"-Wl,--stack,{2 * STACK_BYTES}"] if sys.platform == "win32" else ["-lm"]
    return Target(toolchain.host_compiler(), link_flags, "Check the option files", 64 << 20, [], HOST)


def cortex_m3() -> Target:
    packages = "gcc-arm-none-eabi and picolibc-arm-none-eabi"
    instead = f"or use --target {WASM32 if has_wasm32() else HOST}"
    compiler = toolchain.require("arm-none-eabi-gcc", f"Install Debian's {packages}, {instead}")
    emulator = toolchain.require("qemu-system-arm", f"Install Debian's qemu-system-arm, {instead}")
    quiet = [word for device in ("-nic", "-display", "-serial", "-monitor") for word in (device, "none")]
    return Target(
        [compiler, *CORTEX_M3_FLAGS, "--specs=picolibc.specs"],
        ["--oslib=semihost", "--crt0=semihost", *(f"-Wl,--defsym={part}" for part in _BOARD_MEMORY.split()), "-lm"],
        f"It needs Debian's {packages}; if they are installed, check the option files",
        _LARGEST_32_BIT_REGION,
        [emulator, "-M", "mps2-an385", *quiet],
        CORTEX_M3,
    )


def has_wasm32() -> bool:
    try:
        return bool(toolchain.zig() and importlib.util.find_spec("wasmtime"))
    except (ImportError, ValueError):
        return False


def wasm32() -> Target:
    zig = toolchain.zig()
    if zig is None or not has_wasm32():
        raise PoolError(f"--target {WASM32} needs ziglang and wasmtime: {toolchain.PORTABLE_EXTRA}")
    long_jumps = ["-mexception-handling", "-mllvm", "-wasm-enable-sjlj", "-mllvm", "-wasm-use-legacy-eh=false"]
    return Target(
        [*zig, "-target", "wasm32-wasi", *long_jumps],
        [f"-Wl,-z,stack-size={STACK_BYTES}"],
        "Check the option files",
        _LARGEST_32_BIT_REGION,
        [],
        WASM32,
    )


def any_32_bit() -> Target:
    """The Cortex-M3 if its tools are there, else wasm32."""
    with contextlib.suppress(PoolError):
        board = cortex_m3()
        # Other distributions of the compiler come without picolibc.
        if processes.run([*board.compiler, "-E", "-x", "c", "-"]).returncode == 0:
            return board
    if not has_wasm32():
        raise PoolError(
            f"a 32-bit target needs either {toolchain.PORTABLE_EXTRA}, or Debian's gcc-arm-none-eabi, "
            "picolibc-arm-none-eabi and qemu-system-arm"
        )
    return wasm32()


TARGETS = {HOST: host, CORTEX_M3: cortex_m3, WASM32: wasm32}
