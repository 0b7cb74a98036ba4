"""The way from scripts to their profiles, on the engine that `build` searches with."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass

from .. import processes
from ..errors import DoesNotFitError
from ..execution import diagnosis, runs
from ..execution.engines import Setup, Workshop, in_workshop, twin_of
from ..execution.runner import Watch
from ..execution.runs import Run
from ..execution.targets import Target
from ..progress import Progress
from ..scripts.source import Workload
from ..sizing import notes, reference
from ..toolchain import CompileError
from .sites import Profile, read_profile


@dataclass(frozen=True)
class Profiling:
    """`failures` are of the scripts that ran out of memory in the largest region."""

    profiles: list[Profile]
    largest_region: int
    failures: list[str]
    notes: list[str]


def _checked(workshop: Workshop, workload: Workload, run: Run) -> tuple[Profile, str | None]:
    reference.refuse_flash_writes(run)
    profile = read_profile(run, workload)
    if profile and run.finished:
        return profile, None
    if profile and run.outcome == runs.OUT_OF_MEMORY:
        error = diagnosis.out_of_memory(workshop, workload, run, profile=profile)
        if isinstance(error, DoesNotFitError):
            return profile, str(error)
        raise error
    raise diagnosis.failure_of(workshop, workload, run)


def _profile_on(workshop: Workshop, request: reference.Request) -> Profiling:
    workshop.progress("preparing the scripts", 0)
    workloads = reference.prepare(workshop, request)
    engine, watch = workshop.searcher, Watch(workshop.setup.seconds, profile=1)
    workshop.progress("running the scripts", 0.5)
    runs = processes.in_parallel(lambda workload: engine.run(workload, engine.roomy, watch), workloads)
    results = [_checked(workshop, *pair) for pair in zip(workloads, runs)]
    return Profiling(
        [profile for profile, _ in results],
        engine.largest_region,
        [failure for _, failure in results if failure],
        [note for pair in zip(workloads, runs) for note in notes.caught_errors(workshop, *pair)],
    )


def profile_scripts(setup: Setup, request: reference.Request, progress: Progress) -> Profiling:
    """Runs on the target's twin if that works, else on the target."""

    def profile_on(bench: Target) -> Profiling:
        return in_workshop(setup, bench, progress, lambda workshop: _profile_on(workshop, request))

    if twin := twin_of(setup.target):
        with contextlib.suppress(diagnosis.CrashError, CompileError):
            return profile_on(twin)
    return profile_on(setup.target)
