"""duk-pool tune"""

from __future__ import annotations

import dataclasses
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from .. import sources
from ..engine import options, targets
from ..engine.configure import configured_files
from ..engine.runner import Engine
from ..engine.tune import Tuning, tune, workloads_of
from ..errors import PoolError
from ..files import read_text
from ..fitting import replay
from ..fitting.fit import Fit
from ..output import header
from ..table import Table
from .common import Context, Result, add_command, add_keep_going, columns, number_up_to
from .configure import add_duktape_flags
from .fit import add_fit_flags, deliver, goal_flags, goal_of

if TYPE_CHECKING:
    from .common import Commands

_DEFAULT_OPTION_FILES = [sources.CONFIGS / "low_memory.yaml", sources.CONFIGS / "ptrcomp.yaml"]
_MAX_SECONDS = 86400


def _build_engine(context: Context, option_files: list[Path], folder: Path) -> Engine:
    args = context.args
    target = targets.TARGETS[args.target]()
    settings = options.merged(map(options.read_option_file, option_files))
    if args.align:
        settings.update(options.from_define(f"DUK_USE_ALIGN_BY={args.align}"))
    context.progress("building Duktape", 0)
    engine = Engine(
        target, configured_files(sources.find_duktape(args.source_directory), settings), folder, args.time_limit
    )
    if args.pointer_size not in (None, engine.machine.pointer_size):
        raise PoolError(
            f"--pointer-size {args.pointer_size} does not match --target {args.target}, which has "
            f"{engine.machine.pointer_size}-byte pointers; leave it out or choose another target"
        )
    return engine


def _describe(context: Context, tuning: Tuning) -> Result:
    peak = max(script.peak_live_bytes for script in tuning.scripts)
    result = deliver(context, Fit(tuning.table, tuning.smallest_region_bytes), tuning.ram_bytes, peak, tuning.header)
    result.data["scripts"] = [{**dataclasses.asdict(script), "path": str(script.path)} for script in tuning.scripts]
    heading = ("script", "peak live bytes", "failed calls: smallest", "recommended")
    rows = [(s.path, s.peak_live_bytes, s.failed_calls_at_smallest, s.failed_calls) for s in tuning.scripts]
    result.text += (
        f"\n\n{columns([heading, *rows])}\n\nEach failed call costs a garbage collection. "
        f"Every script ran on {context.args.target} with this header, in exactly this region."
    )
    context.notes += [
        f"{script.path} prints something else on each run, so only its finishing was checked, not its output"
        for script in tuning.scripts
        if not script.output_is_compared
    ]
    return result


def _run(context: Context) -> Result:
    args = context.args
    option_files = args.option_file or _DEFAULT_OPTION_FILES
    inputs = [*args.preload, *args.scripts, *option_files]
    goal = goal_of(context, inputs)
    # A missing script should not wait for Duktape to compile.
    for script in (*args.preload, *args.scripts):
        read_text(script)
    with tempfile.TemporaryDirectory(prefix="duk-pool-") as folder:
        engine = _build_engine(context, option_files, Path(folder))

        def render_header(table: Table) -> str:
            command = f"tune --target {args.target} {goal_flags(goal)}"
            return header.render(table, replay.dealt_counts(table), command, inputs, engine.has_compression)

        tuning = tune(engine, workloads_of(args.scripts, args.preload), goal, render_header, context.progress)
    return _describe(context, tuning)


def register(commands: Commands) -> None:
    example = "app.js --preload lib.js --target cortex-m3 --header pool_config.h"
    parser = add_command(commands, "tune", _run, "find and prove the RAM that scripts need", example)
    add = parser.add_argument
    add("scripts", nargs="+", type=Path, metavar="SCRIPT", help="each runs in a heap of its own")
    add("--preload", action="append", default=[], type=Path, metavar="FILE", help="run first, in the same heap")
    add("--target", choices=list(targets.TARGETS), default=targets.HOST, help="default: host")
    add(
        "--time-limit", type=number_up_to(_MAX_SECONDS), default=30, metavar="SECONDS", help="for one run (default: 30)"
    )
    add_duktape_flags(parser, "default: low_memory and ptrcomp")
    add_fit_flags(parser, "the target's")
    add_keep_going(parser)
