"""Runs scripts as `tune` or `build` would, with the runs left to the caller."""

from __future__ import annotations

import argparse
import contextlib
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from duk_pool import cli, processes
from duk_pool.commands import scripts
from duk_pool.commands.common import Context
from duk_pool.commands.sizing import size_heap
from duk_pool.progress import no_progress
from duk_pool.sizing.flow import Sizing
from duk_pool.sizing.survey import survey
from duk_pool.sizing.trials import Trials
from duk_pool.sizing.workshop import Setup, Workshop


def _parsed(command: str, arguments: Sequence[object]) -> tuple[argparse.Namespace, Setup]:
    is_build = command == "build"
    args = cli.new_parser().parse_args([command, *map(str, arguments), *["--output-directory=unused"] * is_build])
    return args, scripts.flash_setup(args) if is_build else scripts.ram_setup(args)


@contextlib.contextmanager
def trials_of(command: str, *arguments: object) -> Iterator[Trials]:
    """On the command's target itself. Runs on wasm32 need `processes.on_worker` or `in_parallel` around them."""
    args, setup = _parsed(command, arguments)
    with tempfile.TemporaryDirectory() as scratch:
        workshop = Workshop(setup, setup.target, Path(scratch), no_progress)
        yield Trials(workshop, processes.on_worker(lambda: survey(workshop, scripts.request_of(args))))


def sizing_of(command: str, *arguments: object) -> Sizing:
    args, setup = _parsed(command, arguments)
    return size_heap(Context(args, no_progress), setup, scripts.request_of(args))


def output_of(command: str, *arguments: object) -> str:
    with trials_of(command, *arguments) as trials:
        return (trials.engine.folder / "roomy.txt").read_text(encoding="utf-8")


def workload_flags(paths: Sequence[Path]) -> list[str]:
    *preloads, script = paths
    return [str(script), *(f"--preload={path}" for path in preloads)]
