"""Instructions per call on an emulated Cortex-M3, and code size."""

from __future__ import annotations

import dataclasses
import statistics
import subprocess
from collections import defaultdict
from pathlib import Path

import builds
import subjects
from duk_pool.files import write_files
from duk_pool.harness import targets
from subjects import BENCH, Figures

_BLOCK_COUNTS = (1000, 10000)
_SWITCHES_OF_BUILD = [f"DUK_ALLOC_POOL_{name}" for name in ("ARENA", "BY_ADDRESS", "CACHE", "COLLECT_EARLY")]
_INTERFACE_OF_THE_EXTRA = "alloc_pool_init alloc_pool realloc_pool free_pool alloc_pool_get_global_stats"


def counting_m3(shift: int) -> targets.Target:
    board = targets.cortex_m3()
    return dataclasses.replace(board, emulator=[*board.emulator, "-icount", f"shift={shift},sleep=off"])


def replays(folder: Path) -> Figures:
    board = counting_m3(10)
    means, worsts = defaultdict(list), defaultdict(list)
    for script in builds.SHARED_SCRIPTS:
        events = subjects.events_file(script, folder)
        for name, table in subjects.our_tables(subjects.fitted(script)).items():
            sources = [*subjects.our_sources(table, folder), BENCH / "m3_replay.c"]
            output = builds.run(board, builds.compile_program(board, folder / "replay.elf", sources), events.name)
            calls, total, worst = map(int, output.stdout.split())
            means[name].append(total / calls)
            worsts[name].append(worst)
    return {
        **{f"Cortex-M3 instructions per call: {name}": statistics.mean(costs) for name, costs in means.items()},
        **{f"Cortex-M3 worst alloc or free in the logs: {name}": max(costs) for name, costs in worsts.items()},
    }


def worst_cases(folder: Path) -> Figures:
    board = counting_m3(10)
    sources = [*subjects.our_sources(subjects.POOLS, folder), builds.ARENA, BENCH / "m3_hostile.c"]
    figures: Figures = {}
    for level in ("-O2", "-Os"):
        program = builds.compile_program(board, folder / "hostile.elf", [*sources, level])
        for blocks in _BLOCK_COUNTS:
            costs = zip(("pool hit", "arena", "arena in churn"), builds.run(board, program, blocks).stdout.split())
            figures.update(
                {f"Cortex-M3 worst case, {level}, {blocks} blocks: {name}": int(cost) for name, cost in costs}
            )
    return {**figures, **_worst_as_built(board, folder / "built")}


def _worst_as_built(board: targets.Target, folder: Path) -> Figures:
    """With the switches and flags of a folder that `build` writes."""
    files = builds.engine_of(builds.options_of([*builds.COMPRESSED, *_SWITCHES_OF_BUILD]))
    folder.mkdir(exist_ok=True)
    write_files({folder / name: content for name, content in files.items()})
    sources = [*sorted(folder.glob("duk_alloc_*.c")), BENCH / "m3_cache.c"]
    program = builds.compile_program(board, folder / "cache.elf", ["-Os", *sources])
    return {
        f"Cortex-M3 worst case, as built, {blocks} blocks: {name}": int(cost)
        for blocks in _BLOCK_COUNTS
        for name, cost in zip(("full cache", "in churn"), builds.run(board, program, blocks).stdout.split())
    }


def flash_and_ram(path: Path) -> tuple[int, int]:
    sizes = subprocess.run(["arm-none-eabi-size", path], capture_output=True, text=True, check=True).stdout
    text, data, bss = map(int, sizes.splitlines()[1].split()[:3])
    return text + data, data + bss


def code_size(folder: Path) -> Figures:
    """Of the whole objects, of those with the header's inline functions, and of what a linker keeps for a
    caller of the old interface. None has libc.
    """
    compiler = ["arm-none-eabi-gcc", "-mcpu=cortex-m4", "-mthumb", "-Os", "-DNDEBUG", builds.STANDALONE]
    kept = [f"-Wl,-u,duk_{name}" for name in _INTERFACE_OF_THE_EXTRA.split()]
    inline = folder / "inline.c"
    inline.write_text(
        '#include "duk_alloc_pool.h"\nvoid *kept[] = {duk_alloc_pool_init_error, duk_alloc_pool_zeroed};\n'
    )
    extents = {
        "whole": [],
        "with inline functions": [str(inline)],
        "linked": ["-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections", *kept],
    }
    figures: Figures = {}
    arena = [builds.ARENA, builds.ALIGN_4]
    for name, switches in {
        "pools": [],
        "with the arena": arena,
        "by address": [*arena, "-DDUK_ALLOC_POOL_BY_ADDRESS"],
        "with the cache": [*arena, "-DDUK_ALLOC_POOL_BY_ADDRESS", "-DDUK_ALLOC_POOL_CACHE"],
    }.items():
        for extent, flags in extents.items():
            command = [*compiler, f"-I{builds.ROOT}", *switches, *flags, "-nostdlib", "-r", *map(str, builds.CORE)]
            subprocess.run([*command, "-o", folder / "all.o"], check=True)
            figures[f"Cortex-M4 flash, {extent}: {name}"] = flash_and_ram(folder / "all.o")[0]
    return {**figures, "WebAssembly module bytes": builds.compile_wasm(folder).stat().st_size}
