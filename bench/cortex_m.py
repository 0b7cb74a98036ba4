"""Instructions per call on an emulated Cortex-M3, and code size."""

from __future__ import annotations

import dataclasses
import statistics
import subprocess
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import builds
import subjects
from duk_pool.files import write_files
from duk_pool.fitting import fitter, replayer
from duk_pool.formats.table import ARENA, Machine, Row, Table
from duk_pool.harness import targets
from subjects import BENCH, Figures

_BLOCK_COUNTS = (1000, 10000)
_SEARCH_BYTES = 224 << 10
# As many pools as `build` writes for any workload. They are large, so that a slow request tries to borrow from all.
_POOL_SIZES_OF_BUILD = range(144, 256, 8)
# Each adds to those before it, and `build` ships them all.
_PLACEMENTS = ("BY_ADDRESS", "CACHE", "BOUNDED_CACHE")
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


def worst_cases(folder: Path, is_quick: bool) -> Figures:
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
    rounds = 40 if is_quick else 400
    figures |= _slowest_calls(board, folder, rounds, is_quick)
    figures |= _slowest_calls_as_built(board, folder / "built", rounds if is_quick else 2000, "as built", _PLACEMENTS)
    if not is_quick:
        figures |= _slowest_calls_as_built(board, folder / "uncached", rounds, "no cache", _PLACEMENTS[:1])
    return figures | _worst_of_an_unbounded_cache(board, folder / "unbounded")


def _search(board: targets.Target, folder: Path, arguments: Sequence[str | Path], rounds: int, name: str) -> Figures:
    parts = [*arguments, BENCH / "m3_any_call.c", "-Wl,--wrap=memmove"]
    costs = builds.run(board, builds.compile_program(board, folder / "search.elf", parts), rounds).stdout.split()
    calls = ("alloc", "free", "realloc without its copy")
    return {f"Cortex-M3 slowest {call}: {name}": int(cost) for call, cost in zip(calls, costs)}


def _beside_a_large_arena(pools: Iterable[tuple[int, int]], machine: Machine) -> Table:
    """The search needs room for its cases. `pools` are sizes and counts."""
    rows = [Row(size, 0, size * count) for size, count in pools if size != ARENA]
    return Table((*rows, Row(ARENA, 1, 0)), _SEARCH_BYTES, machine)


def _slowest_calls(board: targets.Target, folder: Path, rounds: int, is_quick: bool) -> Figures:
    """At -O2. Of the workloads' fitted tables, those with the most rows are the slowest."""
    logs = [subjects.log(script) for script in (["templates"] if is_quick else builds.EIGHT_SCRIPTS)]

    def longest_table(goal: fitter.Goal) -> Table:
        return max((fitter.fit([log], Machine(), goal).table for log in logs), key=lambda table: len(table.rows))

    hybrid = longest_table(fitter.Goal())
    hybrid_pools = zip((row.size for row in hybrid.rows), replayer.dealt_counts(hybrid))
    tables = {
        "pools": subjects.POOLS.in_region(_SEARCH_BYTES),
        "fitted pools": longest_table(fitter.Goal(pools_only=True)),
        "fitted pools and arena": _beside_a_large_arena(hybrid_pools, Machine()),
        **({} if is_quick else {"arena": _beside_a_large_arena([], Machine())}),
    }
    figures: Figures = {}
    for name, table in tables.items():
        figures |= _search(board, folder, subjects.our_sources(table, folder), rounds, name)
        figures[f"rows: {name}"] = len(table.rows)
    return figures


def _sources_as_built(folder: Path, placements: Sequence[str]) -> list[str | Path]:
    """With the flags of a folder that `build` writes, and its other switches."""
    switches = [f"DUK_ALLOC_POOL_{name}" for name in ("ARENA", "COLLECT_EARLY", *placements)]
    files = builds.engine_of(builds.options_of([*builds.COMPRESSED, *switches]))
    folder.mkdir(exist_ok=True)
    write_files({folder / name: content for name, content in files.items()})
    return ["-Os", *sorted(folder.glob("duk_alloc_*.c"))]


def _slowest_calls_as_built(
    board: targets.Target, folder: Path, rounds: int, name: str, placements: Sequence[str]
) -> Figures:
    sources = _sources_as_built(folder, placements)
    machine = Machine(4, 4, *(switch in placements for switch in _PLACEMENTS))
    builds.write_header(_beside_a_large_arena(((size, 3) for size in _POOL_SIZES_OF_BUILD), machine), folder)
    return _search(board, folder, sources, rounds, name)


def _worst_of_an_unbounded_cache(board: targets.Target, folder: Path) -> Figures:
    sources = [*_sources_as_built(folder, _PLACEMENTS[:2]), BENCH / "m3_cache.c"]
    program = builds.compile_program(board, folder / "cache.elf", sources)
    return {
        f"Cortex-M3 worst case, unbounded cache, {blocks} blocks: {name}": int(cost)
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
        "with the bounded cache": [*arena, *(f"-DDUK_ALLOC_POOL_{name}" for name in _PLACEMENTS)],
    }.items():
        for extent, flags in extents.items():
            command = [*compiler, f"-I{builds.ROOT}", *switches, *flags, "-nostdlib", "-r", *map(str, builds.CORE)]
            subprocess.run([*command, "-o", folder / "all.o"], check=True)
            figures[f"Cortex-M4 flash, {extent}: {name}"] = flash_and_ram(folder / "all.o")[0]
    return {**figures, "WebAssembly module bytes": builds.compile_wasm(folder).stat().st_size}
