"""Takes the profiles of scripts, on the engine that sizing searches with."""

from __future__ import annotations

from dataclasses import dataclass

from .. import processes
from ..errors import DoesNotFitError
from ..execution import diagnosis
from ..execution.engines import Engines, Setup, with_engines
from ..execution.runner import HeapConfig, RunOptions
from ..execution.runs import Run
from ..execution.workload import Workload
from ..progress import Progress
from . import summary
from .sites import Profile, read_profile


@dataclass(frozen=True)
class Profiling:
    """`failures` are of the scripts that ran out of memory in the largest region."""

    profiles: list[Profile]
    largest_region: int
    failures: list[str]


def _run(engines: Engines, workload: Workload, seconds: float, seed: int = 0) -> Run:
    engine = engines.search
    return engine.run(workload, HeapConfig(engine.largest.table, seed=seed), RunOptions(seconds, profile=1))


def profiles_of(engines: Engines, workloads: list[Workload], seed: int = 0) -> list[Profile]:
    """Of those runs that end, each in the largest region."""
    seconds = engines.setup.seconds * diagnosis.SLOWDOWN
    runs = processes.in_parallel(lambda workload: _run(engines, workload, seconds, seed), workloads)
    return list(filter(None, map(read_profile, runs, workloads)))


def _checked(engines: Engines, workload: Workload, run: Run) -> tuple[Profile, str | None]:
    engines.check_errors(run)
    profile = read_profile(run, workload)
    if profile and run.finished:
        return profile, None
    error = diagnosis.failure_of(engines, workload, run)
    if profile and isinstance(error, DoesNotFitError):
        return profile, f"{error}{summary.holders([profile])}"
    raise error


def profile_scripts(setup: Setup, progress: Progress, notes: list[str]) -> Profiling:
    def profile_on(engines: Engines) -> Profiling:
        workloads, engine = [listing.workload for listing in engines.listings], engines.search
        progress("running the scripts", 0.5)
        runs = processes.in_parallel(lambda workload: _run(engines, workload, setup.seconds), workloads)
        results = [_checked(engines, *pair) for pair in zip(workloads, runs)]
        notes.extend(note for pair in zip(workloads, runs) for note in diagnosis.caught_errors(engines, *pair))
        failures = [failure for _, failure in results if failure]
        return Profiling([profile for profile, _ in results], engine.largest_region, failures)

    return with_engines(setup, progress, notes, profile_on)
