"""Says whether the scripts pass in a region, and remembers the runs."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Sequence

from .. import processes
from ..execution import diagnosis
from ..execution.engines import Workshop
from ..execution.runner import Trial, Watch
from ..execution.runs import Run
from ..formats.logs import Log, read_log
from .reference import Survey

# A region fails if it forces more collections than these, and one for every few requests besides.
_FREE_COLLECTIONS = 1000
_REQUESTS_PER_COLLECTION = 8


class Trials:
    """Every answer is the same on any number of cores, and under any load."""

    def __init__(self, workshop: Workshop, surveys: Sequence[Survey]) -> None:
        self.workshop = workshop
        self.engine = workshop.searcher
        self.surveys = surveys
        self._runs = {(index, self.engine.roomy): survey.roomy for index, survey in enumerate(surveys)}
        self._likeliest_to_fail = 0
        self._log_numbers = itertools.count()

    def watch(self, index: int) -> Watch:
        figures = self.surveys[index].roomy.figures
        most = 2 * figures["collections"] + _FREE_COLLECTIONS + figures["requests"] // _REQUESTS_PER_COLLECTION
        return Watch(self.workshop.setup.seconds * diagnosis.SLOWDOWN, most, counts_instructions=True)

    def run(self, index: int, trial: Trial) -> Run:
        """The run of the survey with this index. Raises if it ended for another reason than memory."""
        workload = self.surveys[index].workload
        if (index, trial) not in self._runs:
            self._runs[index, trial] = self.engine.run(workload, trial, self.watch(index))
        run = self._runs[index, trial]
        if not run.judges_region:
            raise diagnosis.failure_of(self.workshop, workload, run, trial.seed)
        return run

    def is_right(self, index: int, run: Run, seed: int = 0) -> bool:
        """Whether it did all its work: no allocation failed for good, and it printed what a roomy run prints."""
        survey = self.surveys[index]
        if not run.finished or not survey.output_is_compared or run.output == survey.roomy.output:
            return run.finished
        roomy = self.run(index, dataclasses.replace(self.engine.roomy, seed=seed))
        return roomy.finished and run.output == roomy.output

    def _passes(self, index: int, trial: Trial) -> bool:
        # Steps past the largest region cannot be run, and no firmware can take them.
        trial = trial.in_region(min(trial.table.region_bytes, self.engine.largest_region))
        return self.is_right(index, self.run(index, trial), trial.seed)

    def first_failing(self, trials: Sequence[Trial]) -> Trial | None:
        indexes = sorted(range(len(self.surveys)), key=lambda index: index != self._likeliest_to_fail)
        pairs = list(itertools.product(indexes, trials))
        with processes.workers(processes.core_count()) as executor:
            for (index, trial), future in zip(pairs, [executor.submit(self._passes, *pair) for pair in pairs]):
                if not processes.result_of(future):
                    self._likeliest_to_fail = index
                    return trial
        return None

    def logs(self, trial: Trial) -> list[Log]:
        def record(index: int) -> Log:
            name = f"{next(self._log_numbers)}.log"
            self.engine.run(self.surveys[index].workload, trial, dataclasses.replace(self.watch(index), log=name))
            log = read_log(self.engine.folder / name)
            (self.engine.folder / name).unlink()
            return log

        return processes.in_parallel(record, range(len(self.surveys)))
