"""Runs scripts in the largest region, to learn what they use and what they should print."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass

from .. import processes
from ..errors import PoolError
from ..execution import diagnosis
from ..execution.discovery import Listing
from ..execution.engines import Engines
from ..execution.runner import HeapConfig, RunOptions
from ..execution.runs import TIMED_OUT, Run
from ..execution.workload import Workload
from ..profiling.lengths import Lengths, lengths_of

# A second run differs in these, to show output that depends on them.
_OTHER_OFFSET = 24
_OTHER_REGION_BYTES = 4096
_PROFILE_SLOWDOWN = 4


@dataclass(frozen=True)
class Reference:
    """`listing` compiled the text, so it has the names and the functions. `run` is on the search engine."""

    workload: Workload
    listing: Run
    run: Run
    output_is_compared: bool
    supplied_globals: tuple[str, ...]
    lengths: Lengths


def _checked(engines: Engines, workload: Workload, run: Run) -> Run:
    diagnosis.check_limits(engines, workload, run)
    if not run.finished:
        raise diagnosis.failure_of(engines, workload, run)
    return run


def _listed_again(engines: Engines, workload: Workload, short: Run) -> Run:
    """A longer run calls more functions. By now the folder has its modules."""
    run = engines.discovery.run(dataclasses.replace(workload, time_scale=workload.time_scale * diagnosis.SLOWDOWN))
    for origin, name in run.records.get("missing_module", []):
        if [origin, name] not in short.records.get("missing_module", []) and not run.finished:
            raise PoolError(
                f"{workload.script}: cannot find module '{name}', which a late callback requires. If the file exists, "
                f"write require('{name}') out somewhere, even in code that never runs"
            )
    return run


def _reference(engines: Engines, listing: Listing) -> Reference:
    engine, seconds = engines.search, engines.setup.seconds
    if listing.run.outcome == TIMED_OUT:
        raise diagnosis.failure_of(engines, listing.workload, listing.run)
    engines.progress(f"running {listing.workload.script.name}", 0)
    lengths = lengths_of(engines, listing.workload, seconds * _PROFILE_SLOWDOWN)
    workload = lengths.proof
    if workload != listing.workload:
        listing = listing._replace(workload=workload, run=_listed_again(engines, workload, listing.run))
    _checked(engines, lengths.whole, lengths.run)
    elsewhere = HeapConfig(engine.largest.table.in_region(engine.largest_region - _OTHER_REGION_BYTES), _OTHER_OFFSET)
    runs = [
        (engine.largest, RunOptions(seconds, counts_instructions=True, output="reference.txt")),
        (elsewhere, RunOptions(seconds, lists_names=True)),
    ]
    first, second = processes.in_parallel(lambda pair: engine.run(workload, *pair), runs)
    for run in (first, listing.run):
        _checked(engines, workload, run)
    is_compared = not second.finished or second.output == first.output
    if is_compared:
        engines.check_output(listing, first)
    defined = (second.words("global") - second.words("first_global")) | (workload.globals - {"require"})
    supplied = defined & listing.run.words("name")
    return Reference(workload, listing.run, first, is_compared, tuple(sorted(supplied)), lengths)


def references_of(engines: Engines) -> list[Reference]:
    """At the length of the proof. Raises the first error of a script."""
    return [_reference(engines, listing) for listing in engines.listings]


def at_length(engines: Engines, reference: Reference, workload: Workload) -> Reference:
    if workload == reference.workload:
        return reference
    engine, options = engines.search, RunOptions(engines.setup.seconds, counts_instructions=True)
    run = (
        reference.lengths.run if workload == reference.lengths.whole else engine.run(workload, engine.largest, options)
    )
    return dataclasses.replace(reference, workload=workload, run=_checked(engines, workload, run))
