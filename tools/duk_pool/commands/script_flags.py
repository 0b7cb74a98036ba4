"""The flags that choose scripts and an engine, for tune, build and profile."""

from __future__ import annotations

import argparse
import dataclasses
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from ..duktape.amalgamation import Amalgamation
from ..duktape.configured import EngineConfig
from ..duktape.locate import find_duktape
from ..errors import PoolError
from ..files import read_text
from ..firmware import runtime
from ..formats import options
from ..harness import targets
from ..harness.natives import ENTRY, UserCode, read_native
from ..harness.workspace import RunSettings, Workspace, in_workspace
from ..program.project import Project, prerun_of
from ..scripts.corrections import Corrections
from ..scripts.programs import MAX_RUN_SECONDS
from ..scripts.reader import Reader
from ..scripts.source import read_script
from .common import Context, number_up_to
from .configure import add_duktape_flags, options_of

T = TypeVar("T")

_MAX_CPU_SECONDS = 86400
_UNTIL_SETTLED = "until each has fired twice and the heap stops growing"
_ANY_32_BIT = f"{targets.CORTEX_M3} if its tools are installed, else {targets.WASM32}"
_SAVE_RAM = ("DUK_ALLOC_POOL_BY_ADDRESS", "DUK_ALLOC_POOL_COLLECT_EARLY")
_LOW_MEMORY, _PTRCOMP, _ROM, _FLASH, _FAST = map(options.preset, ("low_memory", "ptrcomp", "rom", "flash", "fast"))


def _add_files(group: argparse._ArgumentGroup, flag: str, metavar: str, summary: str) -> None:
    group.add_argument(flag, action="append", default=[], type=Path, metavar=metavar, help=summary)


def _add_script_flags(
    parser: argparse.ArgumentParser, default_target: str, default_length: str = _UNTIL_SETTLED
) -> argparse._ArgumentGroup:
    """Adds the flags that name scripts and say how they run, and returns the group of the former."""
    scripts = parser.add_argument_group("scripts")
    scripts.add_argument(
        "scripts", nargs="+", type=Path, metavar="SCRIPT", help="a script to run; each gets a heap of its own"
    )
    _add_files(scripts, "--preload", "FILE", "a script that runs before each SCRIPT, in the same heap")
    _add_files(scripts, "--stand-in", "FILE.js", "a script that imitates what the firmware supplies; it runs first")
    _add_files(
        scripts, "--native", "FILE.c", f"C of the firmware that defines {ENTRY}(), or functions that options call"
    )
    scripts.add_argument(
        "--transpile", action="store_true", help="transpile every file, also those that Duktape can parse"
    )
    add = parser.add_argument_group("runs").add_argument
    add(
        "--target", choices=list(targets.TARGETS), help=f"the machine to run the scripts on (default: {default_target})"
    )
    add(
        "--run-for",
        type=number_up_to(MAX_RUN_SECONDS),
        metavar="SECONDS",
        help=f"how long timers run, in virtual time (default: {default_length})",
    )
    seconds = number_up_to(_MAX_CPU_SECONDS)
    add(
        "--time-limit",
        type=seconds,
        default=30,
        metavar="SECONDS",
        help="the CPU time that a short run may take; longer runs get more (default: 30)",
    )
    return scripts


def add_text_flags(parser: argparse.ArgumentParser) -> None:
    _add_script_flags(parser, targets.HOST)
    add_duktape_flags(parser, "default: low_memory and ptrcomp")


def add_flash_flags(
    parser: argparse.ArgumentParser, default_target: str = _ANY_32_BIT, default_length: str = _UNTIL_SETTLED
) -> None:
    scripts = _add_script_flags(parser, default_target, default_length)
    scripts.add_argument(
        "--prerun",
        "--polyfill",
        action="append",
        default=[],
        metavar="FILE|MODULE",
        help="run this at build time, and keep the objects that it makes in flash; name a module as require() does",
    )
    _add_files(
        scripts,
        "--loaded",
        "FILE",
        "a script that the device receives as text and compiles in the heap; it is not shipped",
    )
    scripts.add_argument("--strip", action="store_true", help="leave out the built-ins that no script or native names")
    scripts.add_argument(
        "--keep",
        action="append",
        default=[],
        metavar="NAME",
        help="with --strip, keep this function or this whole object, such as Math.sin or Math",
    )
    add_duktape_flags(
        parser,
        "they are added to low_memory, ptrcomp, rom, flash and fast; naming low_memory without ptrcomp drops ptrcomp",
    )


def _project(
    args: argparse.Namespace, option_files: Sequence[Path], target: targets.Target, corrections: Corrections
) -> Project:
    duktape = find_duktape(args.source_directory)
    sources = Amalgamation(duktape)
    reader = Reader(sources, args.scripts[0].parent, args.transpile, corrections)
    scripts = tuple(map(reader.script, args.scripts))
    preloads, stand_ins = (tuple(map(reader.plain_script, paths)) for paths in (args.preload, args.stand_in))
    chosen = options_of(args, option_files)
    if getattr(args, "align", None):
        chosen.update(options.from_define(f"DUK_USE_ALIGN_BY={args.align}"))
    config_files = [*option_files, *args.fixup_file]
    fixups = [read_text(path, keep_bytes=True) for path in args.fixup_file]
    folders = list(dict.fromkeys(path.parent for path in config_files))
    user_code = UserCode(list(map(read_native, args.native)), "\n".join([*options.as_c(chosen), *fixups]), folders)
    if user_code.promise_maker:
        reader.provide("Promise", user_code.promise_maker)
    fixups += filter(None, [read_text(runtime.OPTIONS), user_code.declarations])
    engine, settings = EngineConfig(sources, chosen, fixups), RunSettings(target, user_code, args.time_limit)
    return Project(reader, scripts, preloads, stand_ins, duktape, engine, config_files, settings, args.run_for)


def _drops_compression(context: Context, named: Sequence[Path]) -> bool:
    if _LOW_MEMORY not in named or _PTRCOMP in named:
        return False
    if "DUK_USE_HEAPPTR16" not in options_of(context.args, named):
        context.notes.append(
            "naming low_memory without ptrcomp turns pointer compression off, which takes more RAM. "
            "To keep it, add --option-file ptrcomp, or name neither"
        )
    return True


def text_project(context: Context) -> Project:
    """The project of `tune`, whose scripts are compiled on the device."""
    files = list(map(options.resolve, context.args.option_file)) or [_LOW_MEMORY, _PTRCOMP]
    _drops_compression(context, files)
    return _project(context.args, files, targets.TARGETS[context.args.target or targets.HOST](), Corrections.NONE)


def flash_project(context: Context) -> Project:
    """The project of `build` or `profile`, whose scripts run from flash."""
    args = context.args
    if args.keep and not args.strip:
        raise PoolError("--keep needs --strip. Without --strip, everything is kept.")
    named = list(map(options.resolve, args.option_file))
    presets = [_LOW_MEMORY] if _drops_compression(context, named) else [_LOW_MEMORY, _PTRCOMP]
    files = list(dict.fromkeys([*presets, _ROM, _FLASH, _FAST, *named]))
    target = targets.TARGETS[args.target]() if args.target else targets.any_32_bit()
    project = _project(args, files, target, Corrections.ALL if args.loaded else Corrections.NAMED)
    layers = [*map(options.from_define, _SAVE_RAM), project.engine.options, options.from_define("DUK_ALLOC_POOL_ARENA")]
    if options.merged(layers)["DUK_ALLOC_POOL_BY_ADDRESS"].value:
        layers.insert(0, options.from_define("DUK_ALLOC_POOL_CACHE"))
        if options.merged(layers)["DUK_ALLOC_POOL_CACHE"].value:
            layers.insert(0, options.from_define("DUK_ALLOC_POOL_BOUNDED_CACHE"))
    engine = dataclasses.replace(project.engine, options=options.merged(layers))
    if getattr(args, "compact", False):
        if obstacle := "--pools-only" if args.pools_only else engine.obstacle_to_compaction():
            raise PoolError(f"--compact cannot be combined with {obstacle}. Leave one of them out.")
        project = dataclasses.replace(project, compacts=True)
    loaded, prerun = tuple(map(read_script, args.loaded)), prerun_of(args.prerun, project)
    return dataclasses.replace(project, engine=engine, loaded=loaded, prerun=prerun, strips=args.strip, keep=args.keep)


def work_on(context: Context, project: Project, work: Callable[[Workspace], T]) -> T:
    """Does a command's work in a workspace. The notes on reading the scripts come last, as modules are read late."""
    try:
        return in_workspace(project.settings, context.progress, context.notes, work)
    finally:
        context.notes += project.reader.notes
