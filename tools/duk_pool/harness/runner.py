"""Runs programs on one compiled engine."""

from __future__ import annotations

import dataclasses
import itertools
import math
import threading
from dataclasses import dataclass
from pathlib import Path

from ..errors import PoolError
from ..files import write_files
from ..formats.table import Machine, Table, arena_table
from ..scripts.programs import MAX_RUN_SECONDS, Program
from ..scripts.source import Source, as_function
from .compiler import Compiler
from .launch import Show, launcher
from .runs import Run, read_run

_DESCRIBE_SECONDS = 60
_MOST_CPU_SECONDS = 1e7
# As in harness/job.h.
_SHORT_RUN, _WHOLE_RUN, _UNTIL_SETTLED = range(3)
_INPUTS_UNSEEN, _INPUTS_WATCHED, _INPUTS_SHORTENED = range(3)


@dataclass(frozen=True)
class Variation:
    """How a run varies the lengths of strings and buffers. It needs an engine with probes.

    Padding adds up to that share of unused bytes to each block. `shortens` cuts what the board gives to scripts, and
    `lowers_counts` also lowers a number that it gives every time. `is_long` asks the tester for a longer run.
    """

    padding_percent: int = 0
    shortens: bool = False
    seed: int = 0
    is_long: bool = False
    lowers_counts: bool = False


@dataclass(frozen=True)
class HeapConfig:
    """One run's region, and all else that moves its blocks. A header replaces `table` and `collect_percent`."""

    table: Table
    offset: int = 0
    seed: int = 0
    ballast_bytes: int = 0
    collect_percent: int = 0
    variation: Variation = Variation()
    # Compacts the heap although the folder will not.
    tries_compaction: bool = False

    def in_region(self, region_bytes: int) -> HeapConfig:
        return dataclasses.replace(self, table=self.table.in_region(region_bytes))


@dataclass(frozen=True)
class RunOptions:
    """What a run keeps, and when it gives up. None of it changes a block. Files are named in the engine's folder."""

    seconds: float
    max_collections: int = 0
    lists_names: bool = False
    counts_instructions: bool = False
    # Reports the strings that the board gives more than once.
    watches_inputs: bool = False
    profile: int = 0
    # If not 0, timers run until the need has settled, or until this much work is done. It needs `profile`.
    work_budget: int = 0
    log: str = ""
    output: str = ""
    # Gets what the scripts print, while they run.
    show: Show | None = None


def _may_await(program: Program) -> bool:
    return any("await" in typed.text for source in program.sources for typed in source.typed)


class Engine:
    """A compiled harness, which runs programs. The files of its runs are in `folder`. Runs may overlap."""

    def __init__(self, compiler: Compiler, folder: Path) -> None:
        self.target, self.folder = compiler.target, folder
        self._has_scripts_in_flash = compiler.has_scripts_in_flash
        self._launcher = launcher(self.target, compiler.program(), folder)
        self._lock = threading.Lock()
        self._file_numbers: dict[tuple[Source, bool], int] = {}
        self._job_numbers = itertools.count()
        # Whether every run compacts. Otherwise an engine that `can_compact` does so only for a heap that asks.
        self.compacts = False

        # With no region, a run ends at once, and has described its machine.
        run = self.run(Program((), (), None), HeapConfig(arena_table(0, Machine())), RunOptions(_DESCRIBE_SECONDS))
        if not run.figures:
            raise PoolError(f"the engine does not start on {self.target.name}: {run.message}")
        self._facts = facts = run.figures
        placement = (name in facts for name in ("by_address", "cache", "bounded_cache"))
        self.machine = Machine(facts["align"], facts["pointer_size"], *placement)
        self.can_collect_early, self.can_compact = "can_collect_early" in facts, "can_compact" in facts
        self.largest_region = facts["reach"] or self.target.largest_region

    @property
    def largest(self) -> HeapConfig:
        return HeapConfig(arena_table(self.largest_region, self.machine))

    def ram_bytes(self, table: Table) -> int:
        """The region, and the state of allocator and runtime as the target's compiler sizes it."""
        fixed_bytes = self._facts["fixed_bytes"] + self._facts.get("runtime_bytes", 0)
        return table.region_bytes + fixed_bytes + len(table.rows) * self._facts["row_bytes"]

    def _file_number(self, source: Source, is_module: bool) -> int:
        with self._lock:
            if (source, is_module) not in self._file_numbers:
                number = self._file_numbers[source, is_module] = len(self._file_numbers)
                text = as_function(source.text) if is_module else source.text
                write_files({self.folder / f"{number}.js": text})
            return self._file_numbers[source, is_module]

    def run(self, program: Program, heap: HeapConfig, options: RunOptions) -> Run:
        job: list[tuple[object, ...]] = [("row", *row) for row in heap.table.rows]
        job += [("link", link.origin, link.module, link.id) for link in program.links]
        by_name = {each.name: each for source in program.sources for each in source.typed}
        by_name.update((source.name, source) for source in program.sources)
        prerun = (*program.support, *(each.source for each in program.prerun))
        for kind, files in (
            ("prerun", () if self._has_scripts_in_flash else prerun),
            ("stand_in", program.stand_ins),
            ("script", program.scripts),
            ("loaded", program.loaded),
            ("module", program.modules),
        ):
            for source in files:
                number = self._file_number(source, kind == "module")
                by_name[f"/{number}"] = source
                job.append((kind, number, source.name))
        unshortened = _INPUTS_WATCHED if options.watches_inputs else _INPUTS_UNSEEN
        settings = {
            "region": heap.table.region_bytes,
            "offset": heap.offset,
            "seed": heap.seed,
            "ballast": heap.ballast_bytes,
            "collect_percent": heap.collect_percent,
            "compacts": int(self.compacts or heap.tries_compaction),
            "inputs": _INPUTS_SHORTENED if heap.variation.shortens else unshortened,
            "lowers_counts": int(heap.variation.lowers_counts),
            "padding_percent": heap.variation.padding_percent,
            "input_seed": heap.variation.seed,
            "globals": f" {' '.join(sorted(program.globals))} ",
            "run_for_ms": program.run_for_seconds is not None and max(math.ceil(1000 * program.run_for_seconds), 1),
            "length": _UNTIL_SETTLED if options.work_budget else _SHORT_RUN if program.is_short else _WHOLE_RUN,
            "work_budget": options.work_budget,
            "longest_ms": 1000 * MAX_RUN_SECONDS,
            "max_collections": options.max_collections,
            "lists_names": int(options.lists_names),
            "profile": options.profile,
            "follows_awaits": int(bool(options.profile or options.show) and _may_await(program)),
            "shows_output": int(bool(options.show)),
            "log": options.log,
            "output": options.output,
        }
        job += [(key, value) for key, value in settings.items() if value]

        job_file = self.folder / f"{next(self._job_numbers)}.job"
        report_file = job_file.with_suffix(".report")
        job_file.write_bytes("".join(" ".join(map(str, line)) + "\n" for line in job).encode())
        report_file.touch()
        seconds = min(options.seconds * program.time_scale, _MOST_CPU_SECONDS)
        ending = self._launcher.run(
            [job_file.name, report_file.name], seconds, options.counts_instructions, options.show
        )
        return read_run(report_file.read_bytes(), ending, by_name, options.counts_instructions)
