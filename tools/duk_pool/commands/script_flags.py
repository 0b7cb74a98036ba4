"""The flags that choose scripts and an engine, for tune, build and profile."""

from __future__ import annotations

import argparse
import dataclasses
from collections.abc import Sequence
from pathlib import Path

from ..duktape.amalgamation import Amalgamation
from ..duktape.locate import find_duktape
from ..errors import PoolError
from ..execution import targets
from ..execution.discovery import prerun_of
from ..execution.engines import Engines, Setup
from ..execution.flash_engines import FlashEngines
from ..execution.natives import ENTRY, read_native
from ..execution.workload import MAX_RUN_SECONDS, Request
from ..formats import options
from ..scripts.reader import Reader
from ..scripts.source import read_script
from .common import Context, number_up_to
from .configure import add_duktape_flags, options_of

_MAX_CPU_SECONDS = 86400
_SAVE_RAM = ("DUK_ALLOC_POOL_BY_ADDRESS", "DUK_ALLOC_POOL_COLLECT_EARLY")
_LOW_MEMORY, _PTRCOMP, _ROM, _FLASH, _FAST = map(options.preset, ("low_memory", "ptrcomp", "rom", "flash", "fast"))


def _add_files(group: argparse._ArgumentGroup, flag: str, metavar: str, summary: str) -> None:
    group.add_argument(flag, action="append", default=[], type=Path, metavar=metavar, help=summary)


def _add_script_flags(parser: argparse.ArgumentParser, default_target: str) -> argparse._ArgumentGroup:
    """Returns the group of flags for scripts."""
    scripts = parser.add_argument_group("scripts")
    scripts.add_argument("scripts", nargs="+", type=Path, metavar="SCRIPT", help="each runs in a heap of its own")
    _add_files(scripts, "--preload", "FILE", "run before each script, in the same heap")
    _add_files(scripts, "--stand-in", "FILE.js", "defines what the firmware supplies; runs first")
    _add_files(scripts, "--native", "FILE.c", f"the firmware's C: {ENTRY}(), and functions that options call")
    scripts.add_argument(
        "--transpile", action="store_true", help="send every file through SWC, also those that are ES5"
    )
    add = parser.add_argument_group("runs").add_argument
    add("--target", choices=list(targets.TARGETS), help=f"default: {default_target}")
    add(
        "--run-for",
        type=number_up_to(MAX_RUN_SECONDS),
        metavar="SECONDS",
        help="virtual time for timers (default: until each has fired twice and the need has settled)",
    )
    seconds = number_up_to(_MAX_CPU_SECONDS)
    add(
        "--time-limit",
        type=seconds,
        default=30,
        metavar="SECONDS",
        help="CPU time for a short run; longer ones get more (default: 30)",
    )
    return scripts


def add_text_flags(parser: argparse.ArgumentParser) -> None:
    _add_script_flags(parser, targets.HOST)
    add_duktape_flags(parser, "default: low_memory and ptrcomp")


def add_flash_flags(parser: argparse.ArgumentParser) -> None:
    scripts = _add_script_flags(parser, f"{targets.CORTEX_M3} if its tools are installed, else {targets.WASM32}")
    scripts.add_argument(
        "--prerun",
        "--polyfill",
        action="append",
        default=[],
        metavar="FILE|MODULE",
        help="runs at build time, and what it leaves stays in flash; name a module as require() does",
    )
    _add_files(scripts, "--loaded", "FILE", "arrives as text at run time: compiled in the heap, and not shipped")
    scripts.add_argument("--strip", action="store_true", help="leave out the built-ins that nothing names")
    scripts.add_argument(
        "--keep",
        action="append",
        default=[],
        metavar="NAME",
        help="with --strip, keep one thing or a whole object, such as Math.sin or Math",
    )
    add_duktape_flags(parser, "they follow low_memory, ptrcomp, rom, flash and fast; low_memory alone drops ptrcomp")


def _setup(args: argparse.Namespace, option_files: Sequence[Path], target: targets.Target) -> Setup:
    duktape = find_duktape(args.source_directory)
    reader = Reader(Amalgamation(duktape), args.scripts[0].parent, args.transpile)
    scripts, preloads, stand_ins = (
        tuple(map(reader.script, paths)) for paths in (args.scripts, args.preload, args.stand_in)
    )
    request, settings = Request(scripts, preloads, stand_ins, args.run_for, reader), options_of(args, option_files)
    if getattr(args, "align", None):
        settings.update(options.from_define(f"DUK_USE_ALIGN_BY={args.align}"))
    natives = list(map(read_native, args.native))
    return Setup(Engines, request, duktape, option_files, settings, args.fixup_file, natives, target, args.time_limit)


def _drops_compression(context: Context, named: Sequence[Path]) -> bool:
    if _LOW_MEMORY not in named or _PTRCOMP in named:
        return False
    if "DUK_USE_HEAPPTR16" not in options_of(context.args, named):
        context.notes.append(
            "naming low_memory without ptrcomp turns pointer compression off, which takes more RAM. "
            "To keep it, add --option-file ptrcomp, or name neither"
        )
    return True


def text_setup(context: Context) -> Setup:
    """Scripts are compiled on the device."""
    files = list(map(options.resolve, context.args.option_file)) or [_LOW_MEMORY, _PTRCOMP]
    _drops_compression(context, files)
    return _setup(context.args, files, targets.TARGETS[context.args.target or targets.HOST]())


def flash_setup(context: Context) -> Setup:
    args = context.args
    if args.keep and not args.strip:
        raise PoolError("--keep needs --strip: without that, everything is kept")
    named = list(map(options.resolve, args.option_file))
    is_compressed = not _drops_compression(context, named)
    files = list(dict.fromkeys([_LOW_MEMORY, *[_PTRCOMP] * is_compressed, _ROM, _FLASH, _FAST, *named]))
    setup = _setup(args, files, targets.TARGETS[args.target]() if args.target else targets.any_32_bit())
    layers = [*map(options.from_define, _SAVE_RAM), setup.options, options.from_define("DUK_ALLOC_POOL_ARENA")]
    if options.merged(layers)["DUK_ALLOC_POOL_BY_ADDRESS"].value:
        layers.insert(0, options.from_define("DUK_ALLOC_POOL_CACHE"))
    loaded, prerun = tuple(map(read_script, args.loaded)), prerun_of(args.prerun, setup.request)
    request = dataclasses.replace(setup.request, loaded=loaded, prerun=prerun)
    return dataclasses.replace(
        setup, request=request, kind=FlashEngines, options=options.merged(layers), strips=args.strip, keep=args.keep
    )
