"""Instructions of whole scripts on Duktape: by allocator, and what pointer compression adds."""

from __future__ import annotations

import re
import statistics
import subprocess
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import builds
import cortex_m
import subjects
from builds import COMPRESSED
from duk_pool.fitting import fitter
from duk_pool.formats.logs import Log, read_log
from duk_pool.formats.table import Machine
from duk_pool.harness import targets
from duk_pool.harness.targets import Target
from subjects import BENCH, Figures

_BUILDS: dict[str, Sequence[str]] = {
    "uncompressed": ["low_memory"],
    "compressed": COMPRESSED,
    "compressed, base fixed at link time": [*COMPRESSED, "DUK_ALLOC_POOL_PTRCOMP_REGION=script_heap"],
}
# Without compression, templates.js keeps more garbage than the runner's default region holds.
_COMPRESSION_SCRIPTS = ("telemetry", "events", "nmea", "phases")


def by_allocator(folder: Path, guests: Sequence[Path] = ()) -> Figures:
    host = builds.host()
    duktape = builds.duktape_object(host, folder, ["low_memory"], ["-O2"])
    parts = [BENCH / "script_hooks.c", builds.RUNNER / "run_scripts.c", duktape]
    program = builds.compile_program(host, folder / "script", ["-O2", *parts, "-ldl"])
    runner = builds.compile_runner(host, folder, duktape, ["-O2"])
    others = subjects.peer_libraries(folder, guests)
    del others["empty"]
    ratios = defaultdict(list)
    for script in builds.SHARED_SCRIPTS:
        # A 64-bit heap has other sizes than the logs, so the hybrid is fitted to a recording of it.
        log = _record(host, runner, "--region", subjects.AMPLE_BYTES, *builds.files_of(script))
        tables = subjects.our_tables(fitter.fit([log], Machine(), fitter.Goal()).table)
        totals = {
            name: subjects.callgrind([program, library, *builds.files_of(script)], folder)[0][0]
            for name, library in {**subjects.our_libraries(tables, folder), **others}.items()
        }
        reference = totals.pop("glibc")
        for name, total in totals.items():
            ratios[name].append(total / reference)
    return {f"script instructions over glibc's: {name}": statistics.geometric_mean(r) for name, r in ratios.items()}


def _record(target: Target, runner: Path, *arguments: object) -> Log:
    builds.run(target, runner, "--log", "run.log", *arguments)
    return read_log(runner.parent / "run.log")


def _instructions(target: Target, runner: Path, script: str) -> int:
    arguments = ["--quiet", *builds.copy_scripts(script, runner.parent)]
    if target.emulator:
        return int(builds.run(target, runner, *arguments).stdout.split()[-1])
    return subjects.callgrind([runner, *arguments], runner.parent)[0][0]


def compression(folder: Path) -> Figures:
    figures = {}
    for cpu, target, extra in (
        ("x86-64", builds.host(), ["-no-pie"]),
        ("Cortex-M3", cortex_m.counting_m3(0), [str(BENCH / "m3_total.c")]),
    ):
        totals = {}
        for name, presets in _BUILDS.items():
            duktape = builds.duktape_object(target, folder, presets, ["-O2", "-fno-pie"])
            runner = builds.compile_runner(target, folder, duktape, ["-O2", *extra])
            totals[name] = statistics.geometric_mean(_instructions(target, runner, s) for s in _COMPRESSION_SCRIPTS)
        reference = totals.pop("uncompressed")
        figures.update({f"{cpu} script instructions over uncompressed: {n}": t / reference for n, t in totals.items()})
    return figures


def start_up_bytes(folder: Path) -> Figures:
    """Peak live bytes of baseline.js on the Cortex-M3, by preset."""
    board = targets.cortex_m3()
    figures: Figures = {}
    for presets in ([], ["low_memory"], COMPRESSED, [*COMPRESSED, "rom"]):
        duktape = builds.duktape_object(board, folder, presets, ["-O1"])
        runner = builds.compile_runner(board, folder, duktape, ["-O1"])
        log = _record(board, runner, *builds.copy_scripts("baseline", folder))
        figures[f"start-up bytes: {' '.join(presets) or 'stock'}"] = log.summary.peak_bytes
    return figures


def rom_lookup(folder: Path) -> Figures:
    host = builds.host()
    duktape = builds.duktape_object(host, folder, [*COMPRESSED, "rom"], ["-O2"])
    runner = builds.compile_runner(host, folder, duktape, ["-O2"])
    command: list[str | Path] = [runner, "--quiet", *builds.files_of("events")]
    total = subjects.callgrind(command, folder)[0][0]
    lookup = subjects.callgrind(command, folder, "--toggle-collect=duk_alloc_pool_enc16_rom")[0][0]
    symbols = subprocess.run(["nm", "-S", runner], check=True, capture_output=True, text=True).stdout
    statics = re.findall(r"(?m) (\w+) [bB] duk_(?:_rom_cache|alloc_pool_romptr_\w+|_pool_heap_span)$", symbols)
    return {
        "ROM pointer lookup: percent of events.js": 100 * lookup / total,
        "ROM pointer lookup: bytes of RAM": sum(int(size, 16) for size in statics),
    }
