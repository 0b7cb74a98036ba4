"""Takes the profiles of scripts, on the engine that sizing searches with."""

from __future__ import annotations

from dataclasses import dataclass

from .. import processes
from ..errors import DoesNotFitError
from ..execution import diagnosis
from ..execution.engines import Engines, Setup, with_engines
from ..execution.runner import HeapConfig, RunOptions
from ..execution.workload import Workload
from ..progress import Progress
from . import summary
from .lengths import Lengths, lengths_of
from .sites import Profile, read_profile


@dataclass(frozen=True)
class Profiling:
    """`failures` are of the scripts that ran out of memory in the largest region."""

    profiles: list[Profile]
    largest_region: int
    failures: list[str]


def profiles_of(engines: Engines, workloads: list[Workload], seed: int = 0) -> list[Profile]:
    """Of those runs that end, each in the largest region."""
    heap = HeapConfig(engines.search.largest.table, seed=seed)
    options = RunOptions(engines.setup.seconds * diagnosis.SLOWDOWN, profile=1)
    runs = processes.in_parallel(lambda workload: engines.search.run(workload, heap, options), workloads)
    return list(filter(None, map(read_profile, runs, workloads)))


def _failure(engines: Engines, lengths: Lengths) -> str | None:
    """Raises, unless the run has a profile to show."""
    diagnosis.check_limits(engines, lengths.whole, lengths.run)
    if lengths.profile and lengths.run.finished:
        return None
    error = diagnosis.failure_of(engines, lengths.whole, lengths.run)
    if lengths.profile and isinstance(error, DoesNotFitError):
        return f"{error}{summary.holders([lengths.profile])}"
    raise error


def profile_scripts(setup: Setup, progress: Progress, notes: list[str]) -> Profiling:
    def profile_on(engines: Engines) -> Profiling:
        workloads, engine = [listing.workload for listing in engines.listings], engines.search
        progress("running the scripts", 0.5)
        done = processes.in_parallel(lambda workload: lengths_of(engines, workload, setup.seconds), workloads)
        failures = list(filter(None, (_failure(engines, each) for each in done)))
        for each in done:
            notes.extend(diagnosis.caught_errors(engines, each.whole, each.run))
            notes.extend(engines.notes(each.run, each.whole, each.profile.peak.bytes if each.profile else 0))
            notes.extend([f"the profile {each.warning}"] * bool(each.shortfall))
        return Profiling([each.profile for each in done if each.profile], engine.largest_region, failures)

    return with_engines(setup, progress, notes, profile_on)
