"""Runs scripts as `tune` or `build` would in the largest region, with further runs left to the caller."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from duk_pool import cli, processes
from duk_pool.commands.common import Context
from duk_pool.commands.script_flags import flash_setup, text_setup
from duk_pool.commands.tune import size_heap
from duk_pool.execution.engines import Setup
from duk_pool.progress import no_progress
from duk_pool.sizing.reference import references_of
from duk_pool.sizing.size import Sizing
from duk_pool.sizing.tester import Tester


def parsed(command: str, *arguments: object) -> tuple[Context, Setup]:
    words = [command, *map(str, arguments), *["--output-directory=unused"] * (command == "build")]
    context = Context(cli.new_parser().parse_args(words), no_progress, [])
    return context, text_setup(context) if command == "tune" else flash_setup(context)


@contextlib.contextmanager
def tester_of(command: str, *arguments: object) -> Iterator[Tester]:
    """On the command's target itself. Runs on wasm32 need `processes.on_worker` or `in_parallel` around them."""
    _, setup = parsed(command, *arguments)
    with tempfile.TemporaryDirectory() as scratch:
        engines = setup.kind(setup, setup.target, Path(scratch), no_progress)
        yield processes.on_worker(lambda: Tester(engines, references_of(engines)))


def sizing_of(command: str, *arguments: object) -> Sizing:
    return size_heap(*parsed(command, *arguments))


def output_of(command: str, *arguments: object) -> str:
    with tester_of(command, *arguments) as tester:
        return (tester.engine.folder / "reference.txt").read_text(encoding="utf-8")


def workload_flags(paths: Sequence[Path]) -> list[str]:
    *preloads, script = paths
    return [str(script), *(f"--preload={path}" for path in preloads)]
