"""The machines that scripts are built for and run on. Another is one function here, and its entry in TARGETS."""

from __future__ import annotations

import contextlib
import importlib.util
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .. import processes, toolchain
from ..errors import PoolError

HOST = "host"
CORTEX_M3 = "cortex-m3"
WASM32 = "wasm32"
SHIPPED_OPTIMISATION = "-Os"

# Enough for Duktape's default recursion limits.
_STACK_BYTES = 4 << 20
# QEMU's mps2-an385 board: 4 MiB for code at 0, and 16 MiB of RAM.
_BOARD_MEMORY = f"__flash=0 __flash_size=0x400000 __ram=0x21000000 __ram_size=0x1000000 __stack_size={_STACK_BYTES:#x}"
_ALLOW_UNDEFINED = "--unresolved-symbols=ignore-all"
_LARGEST_32_BIT_REGION = 8 << 20


@dataclass(frozen=True)
class Target:
    """A machine, with the commands that compile for it and run on it."""

    name: str
    compiler: list[str]
    link_flags: list[str]
    compiler_remedy: str = "Check the option files"
    largest_region: int = _LARGEST_32_BIT_REGION
    emulator: Sequence[str] = ()
    is_wasm: bool = False
    search_optimisation: str = SHIPPED_OPTIMISATION
    # Lines for duk_config.h: before it detects the platform, and after the options.
    config_lines: tuple[str, str] = ("", "")
    # If the harness measures the C stack here: how much there is, and the flags that the figure holds for.
    stack_bytes: int = 0
    stack_flags: str = ""
    # Gives the objects whose size stands for flash, if `compiler` does not.
    flash_compiler: Sequence[str] = ()
    # Links those objects into a firmware, to be measured. It may lack functions that the user's options call.
    firmware_linker: Sequence[str] = ()
    links_c_library: bool = False
    # A faster machine that makes the same calls of the allocator, if one is installed.
    fast_target: Callable[[], Target | None] = lambda: None

    def command(self, program: str, arguments: list[str], uses_stdout: bool = False) -> list[str]:
        """The command line that runs a program. Under emulation, arguments must be free of spaces and commas.

        An emulated program prints to standard error, unless `uses_stdout`.
        """
        if not self.emulator:
            return [program, *arguments]
        semihosting = ",".join(["enable=on", "target=native", *(f"arg={argument}" for argument in arguments)])
        command = [*self.emulator, "-kernel", program, "-semihosting-config"]
        return (
            [*command, f"{semihosting},chardev=out", "-chardev", "stdio,id=out"]
            if uses_stdout
            else [*command, semihosting]
        )


def program_text(output: bytes) -> str:
    """What a program printed, without the emulator's remarks on the board."""
    return re.sub(r"(?m)^qemu-system-\w+: warning: .*\n", "", output.decode(errors="replace"))


def host() -> Target:
    return Target(HOST, toolchain.host_compiler(), toolchain.HOST_LINK_FLAGS, largest_region=64 << 20)


def cortex_m3() -> Target:
    packages = "gcc-arm-none-eabi and picolibc-arm-none-eabi"
    instead = f"or use --target {WASM32 if has_wasm32() else HOST}"
    compiler = toolchain.require("arm-none-eabi-gcc", f"Install Debian's {packages}, {instead}")
    emulator = toolchain.require("qemu-system-arm", f"Install Debian's qemu-system-arm, {instead}")
    quiet = [word for device in ("-nic", "-display", "-serial", "-monitor") for word in (device, "none")]
    cpu = ("-mcpu=cortex-m3", "-mthumb")
    command = [compiler, *cpu, "--specs=picolibc.specs"]
    link = ["--oslib=semihost", "--crt0=semihost", *(f"-Wl,--defsym={part}" for part in _BOARD_MEMORY.split()), "-lm"]
    return Target(
        CORTEX_M3,
        command,
        link,
        f"It needs Debian's {packages}; if they are installed, check the option files",
        emulator=[emulator, "-M", "mps2-an385", *quiet],
        stack_bytes=_STACK_BYTES,
        stack_flags=" ".join((*cpu, SHIPPED_OPTIMISATION)),
        firmware_linker=[*command, *link, toolchain.DROP_UNUSED_SECTIONS, f"-Wl,{_ALLOW_UNDEFINED}"],
        links_c_library=True,
        fast_target=lambda: wasm32() if has_wasm32() else None,
    )


def has_wasm32() -> bool:
    try:
        return bool(toolchain.zig() and importlib.util.find_spec("wasmtime"))
    except (ImportError, ValueError):
        return False


def wasm32() -> Target:
    """A fast 32-bit target. It poses as the Cortex-M3, so that Duktape and the option files choose the same."""
    zig = toolchain.zig()
    if zig is None or not has_wasm32():
        raise PoolError(f"--target {WASM32} needs ziglang and wasmtime: {toolchain.PORTABLE_EXTRA}")
    long_jumps = ["-mexception-handling", "-mllvm", "-wasm-enable-sjlj", "-mllvm", "-wasm-use-legacy-eh=false"]
    # zig would turn a plain -Oz into -Os, whose code is nearly half as large again.
    thumb = ["-target", "thumb-linux-musleabi", "-mcpu=cortex_m3", "-Os", "-Xclang", "-Oz", "-fno-pic"]
    return Target(
        WASM32,
        [*zig, "-target", "wasm32-wasi", *long_jumps],
        [f"-Wl,-z,stack-size={_STACK_BYTES}"],
        is_wasm=True,
        search_optimisation="-O2",
        config_lines=(
            "#define __arm__ 1\n",
            '#undef __arm__\n#undef DUK_USE_COMPILER_STRING\n#define DUK_USE_COMPILER_STRING "gcc"\n',
        ),
        flash_compiler=[*zig, *thumb],
        # zig has no C library for bare metal.
        firmware_linker=[zig[0], "ld.lld", "--entry=main", "--gc-sections", _ALLOW_UNDEFINED],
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
