"""Measures whole firmware on an emulated Cortex-M3: instructions, RAM with the C stack, and flash.

As a program, it measures the scripts that you name by the method of the README's first table, and lists the functions
that take the most instructions.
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

# The programs of the README's first table, in workloads/programs.
PROGRAMS = ("sched", "tasks", "codec", "modem")
# These were written after the fast executor, which was not tuned for them.
LATER_PROGRAMS = ("mesh", "formula", "ledger")
# Transpiled programs, which MicroQuickJS cannot run. A comment in each gives what node prints.
TYPED_PROGRAMS = ("rules", "poller")
# The workloads that the manual also compares with other engines. The engine was tuned for these.
COMPARED = ("telemetry", "events", "nmea", "phases")

_FLAGS = ("-Os", "-g1", "-ffunction-sections", "-fdata-sections")
_SAMPLES = "samples.bin"
_REGION_SIZE = re.compile(rb"(?<=#define DUK_POOL_REGION_SIZE )\d+")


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


def _expected_lines(scripts: Sequence[Path]) -> list[str]:
    if scripts[-1].suffix == ".ts":
        return re.findall(r"(?m)^// It prints: (.*)", scripts[-1].read_text(encoding="utf-8"))
    return builds.stock_output(*scripts).splitlines()


class Firmware:
    """Links and runs a folder that `build` wrote, in this or an earlier release. The folder is only read.

    The firmware's heap is `heap_scale` times as large as the one that the folder asks for.
    """

    def __init__(self, folder: Path, scripts: Sequence[Path], scratch: Path, heap_scale: float = 1) -> None:
        self._board = cortex_m.counting_m3(0)
        self._scratch, self._scripts = scratch, scripts
        files = {path.name: path.read_bytes() for path in sorted(folder.glob("*.[ch]"))}
        [(header, size)] = [(name, int(size)) for name, text in files.items() for size in _REGION_SIZE.findall(text)]
        self.heap_bytes = int(size * heap_scale)
        files[header] = _REGION_SIZE.sub(b"%d" % self.heap_bytes, files[header])
        self._objects = flash_builds.compile_folder([*self._board.compiler, *_FLAGS], scratch, files)

    def _linked(self, *definitions: str) -> Path:
        runtime = ["-DWITH_RUNTIME"] if self._scripts[-1].suffix == ".ts" else []
        flags, parts = [*_FLAGS, *definitions, *runtime, "-Wl,--gc-sections"], [BENCH / "firmware.c", *self._objects]
        return builds.compile_program(self._board, self._scratch / "firmware.elf", [*flags, *parts])

    def _run(self, program: Path) -> tuple[int, int]:
        """Instructions, and bytes of stack. The scripts must print what they do in stock Duktape, or in node."""
        *printed, last = builds.run(self._board, program, *(path.name for path in self._scripts)).stdout.splitlines()
        if printed != _expected_lines(self._scripts):
            raise RuntimeError(f"{self._scripts[-1].name} printed {printed}, which is wrong")
        instructions, stack = map(int, last.split())
        return instructions, stack

    def million_instructions(self) -> float:
        return self._run(self._linked())[0] / 1e6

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


def _files_of(name: str) -> list[Path]:
    """The scripts to run for a program's name, a workload's name, or the path of a script."""
    if found := sorted((builds.WORKLOADS / "programs").glob(f"{Path(name).name}.?s")):
        return found
    return [Path(name).resolve()] if name.endswith((".js", ".ts")) else builds.files_of(name)


def _built(scripts: Sequence[Path], scratch: Path, *flags: str) -> Path:
    folder = scratch / scripts[-1].stem
    result_of("build", scripts, scratch, "--margin=0", f"--output-directory={folder.name}", *flags)
    return folder


def _with_means(title: str, rows: dict[str, Figures]) -> Figures:
    """Names each script's figures, and adds their geometric means if there are several scripts."""
    if len(rows) > 1:
        measures = next(iter(rows.values()))
        means = {measure: statistics.geometric_mean(row[measure] for row in rows.values()) for measure in measures}
        rows = {**rows, "geometric mean": means}
    return {f"{title}: {name}, {measure}": value for name, row in rows.items() for measure, value in row.items()}


def programs(scratch: Path, names: Sequence[str], folders: Path | None = None, functions: int = 0) -> Figures:
    """The figures of the README's first table, from `build --strip --margin 0`.

    Instructions are counted with a quarter more than the least heap, because in its least heap an engine does little
    but collect garbage. `folders` has a folder for each name, which is then not built. `functions` is how many of the
    busiest functions to list.
    """
    rows: dict[str, Figures] = {}
    shares: Figures = {}
    for name in names:
        scripts = _files_of(name)
        stem = scripts[-1].stem
        folder = folders / stem if folders else _built(scripts, scratch, "--strip")
        least = Firmware(folder, scripts, scratch / f"least-{stem}")
        roomy = Firmware(folder, scripts, scratch / f"roomy-{stem}", heap_scale=1.25)
        rows[stem] = {"heap": least.heap_bytes, **least.figures(), "million instructions": roomy.million_instructions()}
        if functions:
            busiest = roomy.profile().functions[:functions]
            shares.update({f"percent of {stem}: {function}": share for function, share in busiest})
    return {**_with_means("programs", rows), **shares}


def stripped(scratch: Path, workloads: Sequence[str]) -> Figures:
    """The flash with --strip, and the ratio of each figure with that flag to the figure without it."""
    figures: Figures = {}
    for workload in workloads:
        scripts = _files_of(workload)
        before, after = (
            Firmware(_built(scripts, scratch, *flags), scripts, scratch / f"firmware-{workload}").figures()
            for flags in ([], ["--strip"])
        )
        figures[f"stripped firmware: {workload}, flash"] = after["flash"]
        for name in ("flash", "million instructions", "RAM with the stack"):
            figures[f"stripped over whole: {workload}, {name.removeprefix('million ')}"] = after[name] / before[name]
    sizes = [figures[f"stripped firmware: {workload}, flash"] for workload in workloads]
    return {**figures, "stripped firmware: geometric mean, flash": statistics.geometric_mean(sizes)}


def whole(scratch: Path, names: Sequence[str]) -> Figures:
    """The figures of `build --margin 0` with all built-ins, in the least heap, with the allocator's share."""
    rows = {}
    for name in names:
        scripts = _files_of(name)
        firmware = Firmware(_built(scripts, scratch), scripts, scratch / f"firmware-{scripts[-1].stem}")
        rows[scripts[-1].stem] = {**firmware.figures(), "percent in the allocator": firmware.profile().allocator}
    return _with_means("whole firmware", rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", default=PROGRAMS, metavar="SCRIPT", help="a name such as sched or nmea, or a .js file"
    )
    parser.add_argument("--folders", type=Path, metavar="DIR", help="measure DIR/NAME, which is built already")
    parser.add_argument("--functions", type=int, default=25, metavar="N", help="how many to list (default: 25)")
    parser.add_argument("--whole", action="store_true", help="measure as the benchmark 'firmware' does instead")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if args.whole:
            figures = whole(Path(scratch), args.names)
        else:
            figures = programs(Path(scratch), args.names, args.folders and args.folders.resolve(), args.functions)
    for name, value in figures.items():
        print(f"{name:80} {value:10.{0 if isinstance(value, int) else 1}f}")


if __name__ == "__main__":
    main()
