"""The flags that choose scripts and an engine, for tune, build and profile."""

from __future__ import annotations

import argparse
import dataclasses
from collections.abc import Sequence
from pathlib import Path

from .. import paths
from ..execution import targets
from ..execution.engines import Setup
from ..execution.natives import ENTRY, read_native
from ..formats import options
from ..scripts.source import read_script
from ..sizing.reference import Request
from .common import number_up_to
from .configure import add_duktape_flags, options_of

_MAX_CPU_SECONDS = 86400
_MAX_VIRTUAL_SECONDS = 40 * 86400
_SAVE_RAM = ("DUK_ALLOC_POOL_BY_ADDRESS", "DUK_ALLOC_POOL_COLLECT_EARLY")
_LOW_MEMORY, _PTRCOMP, _ROM, _FLASH = (
    paths.CONFIGS / f"{name}.yaml" for name in ("low_memory", "ptrcomp", "rom", "flash")
)


def _add_script_flags(parser: argparse.ArgumentParser, default_target: str) -> None:
    add = parser.add_argument

    def add_files(flag: str, metavar: str, summary: str) -> None:
        add(flag, action="append", default=[], type=Path, metavar=metavar, help=summary)

    add("scripts", nargs="+", type=Path, metavar="SCRIPT", help="each runs in a heap of its own")
    add_files("--preload", "FILE", "run before each script, in the same heap")
    add_files("--stand-in", "FILE.js", "defines what the firmware supplies; runs first")
    add_files("--native", "FILE.c", f"the firmware's C: {ENTRY}(), and functions that options call")
    add(
        "--run-for",
        type=number_up_to(_MAX_VIRTUAL_SECONDS),
        metavar="SECONDS",
        help="virtual time for timers (default: until idle, or 60 s and 1000 callbacks)",
    )
    add("--target", choices=list(targets.TARGETS), help=f"default: {default_target}")
    add(
        "--time-limit",
        type=number_up_to(_MAX_CPU_SECONDS),
        default=30,
        metavar="SECONDS",
        help="CPU time for one run (default: 30)",
    )


def add_ram_flags(parser: argparse.ArgumentParser) -> None:
    _add_script_flags(parser, targets.HOST)
    add_duktape_flags(parser, "default: low_memory and ptrcomp")


def add_flash_flags(parser: argparse.ArgumentParser) -> None:
    _add_script_flags(parser, f"{targets.CORTEX_M3} if its tools are installed, else {targets.WASM32}")
    parser.add_argument(
        "--polyfill", action="append", default=[], type=Path, metavar="FILE", help="adds to the built-ins in flash"
    )
    add_duktape_flags(parser, "they follow low_memory, ptrcomp, rom and flash; low_memory alone leaves out ptrcomp")


def request_of(args: argparse.Namespace) -> Request:
    scripts, preloads, stand_ins = (
        tuple(map(read_script, paths)) for paths in (args.scripts, args.preload, args.stand_in)
    )
    return Request(scripts, preloads, stand_ins, args.run_for)


def _setup(args: argparse.Namespace, option_files: Sequence[Path], target: targets.Target) -> Setup:
    settings = options_of(args, option_files)
    if getattr(args, "align", None):
        settings.update(options.from_define(f"DUK_USE_ALIGN_BY={args.align}"))
    natives = list(map(read_native, args.native))
    duktape = paths.find_duktape(args.source_directory)
    return Setup(duktape, option_files, settings, args.fixup_file, natives, target, args.time_limit)


def ram_setup(args: argparse.Namespace) -> Setup:
    """Scripts are compiled on the device."""
    files = list(map(options.resolve, args.option_file)) or [_LOW_MEMORY, _PTRCOMP]
    return _setup(args, files, targets.TARGETS[args.target or targets.HOST]())


def flash_setup(args: argparse.Namespace) -> Setup:
    named = list(map(options.resolve, args.option_file))
    is_compressed = _PTRCOMP in named or _LOW_MEMORY not in named
    files = list(dict.fromkeys([_LOW_MEMORY, *[_PTRCOMP] * is_compressed, _ROM, _FLASH, *named]))
    setup = _setup(args, files, targets.TARGETS[args.target]() if args.target else targets.any_32_bit())
    return dataclasses.replace(
        setup,
        options={
            **options.merged(map(options.from_define, _SAVE_RAM)),
            **setup.options,
            **options.from_define("DUK_ALLOC_POOL_ARENA"),
        },
        has_scripts_in_flash=True,
        polyfills=tuple(map(read_script, args.polyfill)),
    )
