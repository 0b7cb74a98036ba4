"""The logs, tables and allocator libraries that the benchmarks measure."""

from __future__ import annotations

import functools
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

import builds
from duk_pool.fitting import fitter
from duk_pool.formats.logs import Log, read_log
from duk_pool.formats.table import Machine, Row, Table, arena_table

BENCH = builds.ROOT / "bench"
FLAGS = ["-O2", "-DNDEBUG", builds.STANDALONE, builds.ALIGN_4]
AMPLE_BYTES = 4 << 20
_POOL_SIZES = (*range(8, 65, 8), 96, 128, 256, 512, 1024, 1360, 2048, 4096, 8192, 16384, 32768)
POOLS = Table(tuple(Row(size, 1000, 0) for size in _POOL_SIZES), AMPLE_BYTES, Machine())

# A figure's name and its value. For those with a bound, lower is better.
Figures = dict[str, float]


@functools.cache
def log(script: str) -> Log:
    return read_log(builds.log_of(script))


def events_file(script: str, folder: Path) -> Path:
    return builds.write_events(log(script), folder / f"{script}.bin")


@functools.cache
def fitted(script: str, margin: float = fitter.Goal.margin) -> Table:
    return fitter.fit([log(script)], Machine(), fitter.Goal(margin)).table


def our_tables(hybrid: Table) -> dict[str, Table]:
    return {"pools": POOLS, "hybrid": hybrid, "arena": arena_table(AMPLE_BYTES, Machine())}


def our_sources(table: Table, folder: Path) -> list[str | Path]:
    """Arguments that compile the allocator with bench_open() for the table."""
    builds.write_header(table, folder)
    return [*FLAGS, *([builds.ARENA] if table.has_arena else []), *builds.CORE, BENCH / "hooks_ours.c"]


def _library(output: Path, arguments: Sequence[str | Path]) -> Path:
    shared = ["-O2", "-shared", "-fPIC", "-fno-plt", "-fno-semantic-interposition", "-Wl,-Bsymbolic"]
    return builds.compile_program(builds.host(), output, [*shared, *arguments])


def our_libraries(tables: dict[str, Table], folder: Path) -> dict[str, Path]:
    return {name: _library(folder / f"{name}.so", our_sources(table, folder)) for name, table in tables.items()}


def peer_libraries(folder: Path, guests: Sequence[Path]) -> dict[str, Path]:
    switches = {"empty": ["-DBENCH_EMPTY"], "glibc": [], "mimalloc": ["-DBENCH_MIMALLOC", "-lmimalloc"]}
    built = [_library(folder / f"{name}.so", [BENCH / "hooks_peer.c", *flags]) for name, flags in switches.items()]
    return {path.stem: path.resolve() for path in (*built, *guests)}


def callgrind(command: Sequence[str | Path], folder: Path, *flags: str) -> tuple[list[int], str]:
    """The instructions of each dump in order, and what the program printed."""
    for stale in folder.glob("callgrind.out*"):
        stale.unlink()
    valgrind = ["valgrind", "-q", "--tool=callgrind", "--callgrind-out-file=callgrind.out", *flags]
    output = subprocess.run([*valgrind, *command], cwd=folder, check=True, capture_output=True, text=True).stdout
    dumps = sorted(folder.glob("callgrind.out.*"), key=lambda path: int(path.suffix[1:])) or [folder / "callgrind.out"]
    return [int(re.findall(r"(?m)^totals: (\d+)", dump.read_text())[0]) for dump in dumps], output
