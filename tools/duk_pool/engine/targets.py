"""The machines that `tune` builds for and runs on."""

from __future__ import annotations

import re
from dataclasses import dataclass

from .. import toolchain

HOST = "host"
CORTEX_M3 = "cortex-m3"

# QEMU's mps2-an385 board: 4 MiB for code at 0, and 16 MiB of RAM.
_BOARD_MEMORY = "__flash=0 __flash_size=0x400000 __ram=0x21000000 __ram_size=0x1000000 __stack_size=0x100000"


@dataclass(frozen=True)
class Target:
    compiler: list[str]
    link_flags: list[str]
    compiler_remedy: str
    largest_region: int
    emulator: list[str]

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
    return Target(toolchain.host_compiler(), ["-lm"], "Check the option files", 64 << 20, [])


def cortex_m3() -> Target:
    packages = "gcc-arm-none-eabi and picolibc-arm-none-eabi"
    instead = "or use --target host"
    compiler = toolchain.require("arm-none-eabi-gcc", f"Install Debian's {packages}, {instead}")
    emulator = toolchain.require("qemu-system-arm", f"Install Debian's qemu-system-arm, {instead}")
    quiet = [word for device in ("-nic", "-display", "-serial", "-monitor") for word in (device, "none")]
    return Target(
        [compiler, "-mcpu=cortex-m3", "-mthumb", "--specs=picolibc.specs"],
        ["--oslib=semihost", "--crt0=semihost", *(f"-Wl,--defsym={part}" for part in _BOARD_MEMORY.split()), "-lm"],
        f"It needs Debian's {packages}; if they are installed, check the option files",
        8 << 20,
        [emulator, "-M", "mps2-an385", *quiet],
    )


TARGETS = {HOST: host, CORTEX_M3: cortex_m3}
