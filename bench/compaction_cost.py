"""What `build --compact` costs the gateway scripts on the Cortex-M3."""

from __future__ import annotations

import re
from pathlib import Path

import builds
import reference_runs
from cortex_m import counting_m3
from duk_pool import pipeline
from duk_pool.commands.script_flags import work_on
from duk_pool.commands.tune import size_goal
from duk_pool.sizing.measurements import Sizing
from duk_pool.sizing.table_search import FOR_FOLDER
from flash_builds import compile_folder
from subjects import Figures

_CASES = builds.ROOT / "test/sizing/gateways"
_BOARD = _CASES / "board.c"
_NAMES = ("topics", "queue")
_SECONDS = 86400
# To the board, this seed means lengths from 0 to the longest.
_SEED = "-DSEED=1005"
_WRAPS = "-Wl,--wrap=duk__pool_compact,--wrap=duk__compact_slide"
_INSTRUCTIONS_A_TICK = 40
_ROOMIER = (1, 2, 4)


def _built(name: str, folder: Path, *flags: str) -> Sizing:
    context, project = reference_runs.parsed("build", _CASES / f"{name}.js", f"--native={_BOARD}", *flags)
    goal = size_goal(context, project, FOR_FOLDER)
    return work_on(context, project, lambda workspace: pipeline.build(project, goal, folder, workspace)).sizing


def _pauses(name: str, folder: Path, factor: int, region_bytes: int) -> Figures:
    target, place = counting_m3(0), folder.with_name(f"{folder.name}-{factor}")
    files = {path.name: path.read_bytes() for path in folder.iterdir()}
    size = f"#define DUK_POOL_REGION_SIZE {factor * region_bytes}".encode()
    files["pool_config.h"] = re.sub(rb"#define DUK_POOL_REGION_SIZE.*", size, files["pool_config.h"])
    objects = compile_folder([*target.compiler, "-Os"], place, files)
    sources = [Path(__file__).with_name("m3_compaction.c"), _BOARD]
    program = builds.compile_program(target, place / "firmware", ["-Os", _SEED, _WRAPS, *sources, *objects])
    printed = builds.run(target, program, f"{name}.js", _SECONDS).stdout
    run, compacting, pauses, longest, live_bytes, stack_bytes = map(int, printed.split())
    figures: Figures = {f"percent of the run, in {factor} times the heap: {name}": 100 * compacting / run}
    if factor == 1:
        figures[f"instructions a live KB: {name}"] = _INSTRUCTIONS_A_TICK * pauses * 1024 / live_bytes
        figures[f"longest pause, instructions: {name}"] = _INSTRUCTIONS_A_TICK * longest
        figures[f"stack bytes: {name}"] = stack_bytes
    return figures


def costs(folder: Path) -> Figures:
    figures: Figures = {}
    for name in _NAMES:
        compact = _built(name, folder / name, "--compact")
        for factor in _ROOMIER:
            figures |= _pauses(name, folder / name, factor, compact.regions.fit.table.region_bytes)
    usual = _built(_NAMES[-1], folder / "usual")
    figures["added flash bytes"] = (compact.flash.linked_bytes or 0) - (usual.flash.linked_bytes or 0)
    return figures
