"""FreeRTOS's heap_4.c beside its replacement, on an emulated Cortex-M3, where the kernel aligns to 8."""

from __future__ import annotations

import functools
import statistics
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import builds
import freertos_builds
import subjects
from cortex_m import flash_and_ram
from duk_pool import toolchain
from duk_pool.fitting import steady
from subjects import BENCH, Figures

OURS: list[str | Path] = [builds.STANDALONE, builds.ARENA, *builds.CORE, *freertos_builds.OUR_HEAP]


class Replay(NamedTuple):
    ram_bytes: int
    mean_instructions: float
    worst_instructions: int


def _heap_object(parts: Sequence[str | Path], size: int, folder: Path, *flags: str) -> Path:
    command = [*freertos_builds.board().compiler, f"-I{builds.ROOT}", f"-I{builds.ROOT / 'modules'}", "-DNDEBUG"]
    command += [f"-DconfigTOTAL_HEAP_SIZE={size}", *freertos_builds.ONE_OBJECT, *flags, *map(str, parts)]
    toolchain.compile_to(folder / "heap.o", command, "")
    return folder / "heap.o"


def replay(parts: Sequence[str | Path], script: str, size: int, folder: Path) -> Replay | None:
    """None if the script's log does not fit in a configTOTAL_HEAP_SIZE of `size`."""
    heap = _heap_object(parts, size, folder, "-O2")
    flags = ["-DNDEBUG", builds.STANDALONE]
    firmware = freertos_builds.compile_firmware(folder, [BENCH / "m3_kernel_heap.c", heap], flags)
    output = builds.run(freertos_builds.board(shift=10), firmware, subjects.events_file(script, folder).name).stdout
    if not output:
        return None
    calls, total, worst = map(int, output.split())
    return Replay(flash_and_ram(heap)[1], total / calls, worst)


def _in_smallest_heap(parts: Sequence[str | Path], script: str, folder: Path) -> Replay:
    replay_in = functools.cache(lambda size: replay(parts, script, size, folder))

    def passes(size: int) -> bool:
        return replay_in(size) is not None

    peak = subjects.log(script).summary.peak_bytes
    result = replay_in(steady.first_steady(passes, steady.bisect(passes, peak, 2 * peak, steady.STEP_BYTES)))
    assert result is not None
    return result


def in_42_kib(folder: Path) -> Figures:
    """The worst call in the log of nmea, for each heap that the log fits in."""
    runs = {
        name: replay(parts, "nmea", 42 << 10, folder)
        for name, parts in (("heap_4", [freertos_builds.heap_4()]), ("ours", OURS))
    }
    return {f"FreeRTOS heap of 42 KiB, worst call: {name}": run.worst_instructions for name, run in runs.items() if run}


def beside_heap_4(folder: Path) -> Figures:
    heaps: dict[str, list[str | Path]] = {
        "heap_4": [freertos_builds.heap_4()],
        "ours": OURS,
        "ours, built for 4": [*OURS, builds.ALIGN_4],
    }
    kept = ["-Os", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections,-u,pvPortMalloc,-u,vPortFree"]
    figures: Figures = {}
    for name, parts in heaps.items():
        runs = {script: _in_smallest_heap(parts, script, folder) for script in builds.SHARED_SCRIPTS}
        ratios = {script: run.ram_bytes / subjects.log(script).summary.peak_bytes for script, run in runs.items()}
        measures = {
            **{f"RAM over peak live bytes, {script}": ratio for script, ratio in ratios.items()},
            "RAM over peak live bytes": statistics.geometric_mean(ratios.values()),
            "instructions per call": statistics.mean(run.mean_instructions for run in runs.values()),
            "worst call": max(run.worst_instructions for run in runs.values()),
            "flash": flash_and_ram(_heap_object(parts, 4096, folder, *kept))[0],
            "flash with statistics": flash_and_ram(
                _heap_object(parts, 4096, folder, *kept, "-Wl,-u,vPortGetHeapStats")
            )[0],
        }
        figures.update({f"FreeRTOS heap, {measure}: {name}": value for measure, value in measures.items()})
    return figures
