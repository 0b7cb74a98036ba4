"""Whole firmware on an emulated Cortex-M3, from `build --margin 0`: instructions, RAM with the C stack, and flash.

As a program, it also lists the functions that take the most instructions.
"""

from __future__ import annotations

import argparse
import collections
import re
import statistics
import struct
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import builds
import cortex_m
import flash_builds
from sizing_commands import result_of
from subjects import BENCH, Figures

# The workloads that the manual compares with other engines.
COMPARED = ("telemetry", "events", "nmea", "phases")

_FLAGS = ("-Os", "-g1", "-ffunction-sections", "-fdata-sections")
_SAMPLES = "samples.bin"


@dataclass(frozen=True)
class Place:
    function: str
    is_in_allocator: bool
    is_in_c_library: bool


@dataclass(frozen=True)
class Profile:
    """In percent of all instructions. The allocator has pointer compression, and what it calls of the C library."""

    functions: list[tuple[str, float]]
    allocator: float


def _places(program: Path, addresses: set[int]) -> dict[int, Place]:
    """Inlined code counts for the function that holds it, and also for the allocator if it came from there."""
    command = ["arm-none-eabi-addr2line", "--addresses", "--functions", "--inlines", "--basenames", "-e", str(program)]
    asked = "".join(f"{address:x}\n" for address in addresses)
    answer = subprocess.run(command, input=asked, capture_output=True, text=True, check=True).stdout
    places = {}
    for address, *lines in map(str.splitlines, re.split(r"(?m)^0x", answer)[1:]):
        functions, files = lines[::2], lines[1::2]
        is_in_allocator = any(file.startswith("duk_alloc_") for file in files)
        places[int(address, 16)] = Place(functions[-1], is_in_allocator, not functions[-1].startswith("duk_"))
    return places


class Firmware:
    """`folder` is one that `build` wrote, of this or an earlier release. It is only read."""

    def __init__(self, folder: Path, workload: str, scratch: Path) -> None:
        self._board = cortex_m.counting_m3(0)
        self._scratch, self._scripts = scratch, builds.files_of(workload)
        files = {path.name: path.read_bytes() for path in sorted(folder.glob("*.[ch]"))}
        self._objects = flash_builds.compile_folder([*self._board.compiler, *_FLAGS], scratch, files)

    def _linked(self, *definitions: str) -> Path:
        flags, parts = [*_FLAGS, *definitions, "-Wl,--gc-sections"], [BENCH / "firmware.c", *self._objects]
        return builds.compile_program(self._board, self._scratch / "firmware.elf", [*flags, *parts])

    def _run(self, program: Path) -> tuple[int, int]:
        """Instructions, and bytes of stack. The scripts must print what they do in stock Duktape."""
        *printed, last = builds.run(self._board, program, *(path.name for path in self._scripts)).stdout.splitlines()
        if printed != builds.stock_output(*self._scripts).splitlines():
            raise RuntimeError(f"{self._scripts[-1].name} printed {printed}, and stock Duktape something else")
        instructions, stack = map(int, last.split())
        return instructions, stack

    def profile(self) -> Profile:
        program = self._linked(f'-DSAMPLES_FILE="{_SAMPLES}"')
        self._run(program)
        # A link register has the lowest bit set, and points past the call.
        pairs = struct.iter_unpack("<II", (self._scratch / _SAMPLES).read_bytes())
        samples = [(counter, max(link - 2, 0)) for counter, link in pairs]
        places = _places(program, {address for sample in samples for address in sample})
        counts = collections.Counter(places[counter].function for counter, _ in samples)
        in_allocator = sum(
            places[caller if places[counter].is_in_c_library else counter].is_in_allocator
            for counter, caller in samples
        )
        functions = [(name, 100 * count / len(samples)) for name, count in counts.most_common()]
        return Profile(functions, 100 * in_allocator / len(samples))

    def figures(self) -> Figures:
        """RAM is the static data that the engine adds, its region among them, and the stack. Flash is all."""
        _, without_engine = cortex_m.flash_and_ram(self._linked("-DWITHOUT_ENGINE"))
        program = self._linked()
        flash, static = cortex_m.flash_and_ram(program)
        instructions, stack = self._run(program)
        return {
            "million instructions": instructions / 1e6,
            "stack": stack,
            "RAM with the stack": static - without_engine + stack,
            "flash": flash,
        }


def _built(workload: str, scratch: Path, *flags: str) -> Path:
    result_of("build", builds.files_of(workload), scratch, "--margin=0", f"--output-directory={workload}", *flags)
    return scratch / workload


def stripped(scratch: Path, workloads: Sequence[str]) -> Figures:
    """With --strip: flash, and the other figures over those without it."""
    figures: Figures = {}
    for workload in workloads:
        before, after = (
            Firmware(_built(workload, scratch, *flags), workload, scratch / f"firmware-{workload}").figures()
            for flags in ([], ["--strip"])
        )
        figures[f"stripped firmware: {workload}, flash"] = after["flash"]
        for name in ("flash", "million instructions", "RAM with the stack"):
            figures[f"stripped over whole: {workload}, {name.removeprefix('million ')}"] = after[name] / before[name]
    sizes = [figures[f"stripped firmware: {workload}, flash"] for workload in workloads]
    return {**figures, "stripped firmware: geometric mean, flash": statistics.geometric_mean(sizes)}


def whole(scratch: Path, workloads: Sequence[str], folders: Path | None = None, functions: int = 0) -> Figures:
    """`folders` has a folder for each workload, which is then not built. `functions` is how many of them to list."""
    figures: Figures = {}
    columns = collections.defaultdict(list)
    for workload in workloads:
        folder = folders / workload if folders else _built(workload, scratch)
        firmware = Firmware(folder, workload, scratch / f"firmware-{workload}")
        profile = firmware.profile()
        for name, value in {**firmware.figures(), "percent in the allocator": profile.allocator}.items():
            figures[f"whole firmware: {workload}, {name}"] = value
            columns[name].append(value)
        figures.update({f"percent of {workload}: {name}": share for name, share in profile.functions[:functions]})
    if len(workloads) > 1:
        for name, values in columns.items():
            figures[f"whole firmware: geometric mean, {name}"] = statistics.geometric_mean(values)
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=COMPARED, metavar="WORKLOAD", help="a name in workloads/")
    parser.add_argument("--folders", type=Path, metavar="DIR", help="measure DIR/WORKLOAD, which is built already")
    parser.add_argument("--functions", type=int, default=25, metavar="N", help="how many to list (default: 25)")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        figures = whole(Path(scratch), args.workloads, args.folders and args.folders.resolve(), args.functions)
    for name, value in figures.items():
        print(f"{name:80} {value:10.{0 if isinstance(value, int) else 1}f}")


if __name__ == "__main__":
    main()
