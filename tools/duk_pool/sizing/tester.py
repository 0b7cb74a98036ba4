"""Says whether the scripts pass in a region, and remembers the runs."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Sequence

from .. import processes
from ..diagnosis import failures
from ..formats.logs import Log, read_log
from ..harness.engines import Engines
from ..harness.runner import HeapConfig, RunOptions
from ..harness.runs import OUT_OF_MEMORY, THRASHING, Run
from ..scripts.programs import Program
from .inputs import LONG_RUN_FACTOR
from .reference import Reference

# A region fails if it forces more collections than these, and one for every few requests besides.
_FREE_COLLECTIONS = 1000
_REQUESTS_PER_COLLECTION = 8


class Tester:
    """Runs the programs of `references` in a heap. Every answer is the same on any number of cores, under any load.

    If its references are only the first part of the runs, `whole` tests the whole ones.
    """

    def __init__(self, engines: Engines, references: Sequence[Reference], whole: Tester | None = None) -> None:
        self.whole, self.is_long = whole, any(each.lengths.is_search_long for each in references)
        self.engines = engines
        self.engine, self.progress = engines.search, engines.workspace.progress
        self.references = references
        self._runs = {(index, self.engine.largest): reference.run for index, reference in enumerate(references)}
        self._likeliest_to_fail = 0
        self._log_numbers = itertools.count()

    def options(self, index: int) -> RunOptions:
        figures = self.references[index].run.figures
        most = 2 * figures["collections"] + _FREE_COLLECTIONS + figures["requests"] // _REQUESTS_PER_COLLECTION
        return RunOptions(self.engines.time_limit * failures.SLOWDOWN, most, counts_instructions=True)

    def _remembered(self, index: int, heap: HeapConfig) -> Run:
        if (index, heap) not in self._runs:
            reference, options = self.references[index], self.options(index)
            program = reference.program
            if heap.variation.is_long and reference.inputs.long_run:
                program = reference.inputs.long_run
                options = dataclasses.replace(options, max_collections=options.max_collections * LONG_RUN_FACTOR)
            self._runs[index, heap] = self.engine.run(program, heap, options)
        return self._runs[index, heap]

    def _as_possible(self, index: int, heap: HeapConfig) -> HeapConfig:
        """The heap with what this script allows. No run and no firmware can have more than the largest region."""
        heap = heap.in_region(min(heap.table.region_bytes, self.engine.largest_region))
        variation = self.references[index].inputs.allowed(heap.variation)
        # Pools leave no gaps, and a padded request would only miss a pool that the real one fits.
        if not heap.table.has_arena:
            variation = dataclasses.replace(variation, padding_percent=0)
        return dataclasses.replace(heap, variation=variation)

    def run(self, index: int, heap: HeapConfig) -> Run:
        """The run of the reference with this index. Raises if it ended for another reason than memory."""
        program, run = self.references[index].program, self._remembered(index, heap)
        failures.check_limits(self.engines, program, run, heap.seed)
        if not run.depends_on_memory:
            raise failures.failure_of(self.engines, program, run, heap.seed)
        return run

    def is_right(self, index: int, run: Run, seed: int = 0) -> bool:
        """Whether it did all its work: no allocation failed for good, and it printed what the reference run did."""
        reference = self.references[index]
        if not run.finished or not reference.output_is_compared or run.output == reference.run.output:
            return run.finished
        seeded = self.run(index, dataclasses.replace(self.engine.largest, seed=seed))
        return seeded.finished and run.output == seeded.output

    def _passes(self, index: int, heap: HeapConfig) -> bool:
        heap = self._as_possible(index, heap)
        if heap.variation.shortens or heap.variation.is_long:
            # No reference run did this work, and an error may be due to our cuts. So only a lack of memory counts.
            return self._remembered(index, heap).outcome not in (OUT_OF_MEMORY, THRASHING)
        return self.is_right(index, self.run(index, heap), heap.seed)

    def first_failing(self, heaps: Sequence[HeapConfig]) -> HeapConfig | None:
        indexes = sorted(range(len(self.references)), key=lambda index: index != self._likeliest_to_fail)
        pairs = list(itertools.product(indexes, heaps))
        with processes.workers(processes.core_count()) as executor:
            for (index, heap), future in zip(pairs, [executor.submit(self._passes, *pair) for pair in pairs]):
                if not processes.result_of(future):
                    self._likeliest_to_fail = index
                    return heap
        return None

    def _log(self, program: Program, heap: HeapConfig, options: RunOptions) -> Log:
        name = f"{next(self._log_numbers)}.log"
        self.engine.run(program, heap, dataclasses.replace(options, log=name))
        log = read_log(self.engine.folder / name)
        (self.engine.folder / name).unlink()
        return log

    def logs(self, heap: HeapConfig) -> list[Log]:
        def record(index: int) -> Log:
            return self._log(self.references[index].program, self._as_possible(index, heap), self.options(index))

        return processes.in_parallel(record, range(len(self.references)))

    def start_up_log(self) -> Log:
        """The log of a heap in which no script runs."""
        return self._log(Program((), (), None), self.engine.largest, RunOptions(self.engines.time_limit))
