"""Runs scripts in the largest region, to learn what they use and what they should print."""

from __future__ import annotations

from dataclasses import dataclass

from .. import processes
from ..execution import diagnosis
from ..execution.discovery import Listing
from ..execution.engines import Engines
from ..execution.runner import HeapConfig, RunOptions
from ..execution.runs import TIMED_OUT, Run
from ..execution.workload import Workload

# A second run differs in these, to show output that depends on them.
_OTHER_OFFSET = 24
_OTHER_REGION_BYTES = 4096


@dataclass(frozen=True)
class Reference:
    """`listing` compiled the text, so it has the names and the functions. `run` is on the search engine."""

    workload: Workload
    listing: Run
    run: Run
    output_is_compared: bool
    supplied_globals: tuple[str, ...]


def _reference(engines: Engines, listing: Listing) -> Reference:
    engine, seconds, workload = engines.search, engines.setup.seconds, listing.workload
    if listing.run.outcome == TIMED_OUT:
        raise diagnosis.failure_of(engines, workload, listing.run)
    engines.progress(f"running {workload.script.name}", 0)
    elsewhere = HeapConfig(engine.largest.table.in_region(engine.largest_region - _OTHER_REGION_BYTES), _OTHER_OFFSET)
    runs = [
        (engine.largest, RunOptions(seconds, counts_instructions=True, output="reference.txt")),
        (elsewhere, RunOptions(seconds, lists_names=True)),
    ]
    first, second = processes.in_parallel(lambda pair: engine.run(workload, *pair), runs)
    engines.check_errors(first)
    for run in (first, listing.run):
        if not run.finished:
            raise diagnosis.failure_of(engines, workload, run)
    is_compared = not second.finished or second.output == first.output
    if is_compared:
        engines.check_output(listing, first)
    supplied = (second.words("global") & listing.run.words("name")) - {"require", "globalThis"}
    return Reference(workload, listing.run, first, is_compared, tuple(sorted(supplied)))


def references_of(engines: Engines) -> list[Reference]:
    """Raises the first error of a script."""
    return [_reference(engines, listing) for listing in engines.listings]
