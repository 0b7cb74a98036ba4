"""Runs scripts in the largest region, to learn what they use and what they should print."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass

from .. import processes
from ..diagnosis import failures
from ..errors import PoolError
from ..harness.engines import Engines
from ..harness.runner import HeapConfig, RunOptions
from ..harness.runs import TIMED_OUT, Run
from ..profiling.lengths import Lengths, lengths_of
from ..program import discovery
from ..program.discovery import DiscoveredProgram
from ..scripts.programs import Program
from .inputs import PROFILE_SLOWDOWN, Inputs, inputs_of

OUTPUT_FILE = "reference.txt"

# A second run differs in these, to show output that depends on them.
_OTHER_OFFSET = 24
_OTHER_REGION_BYTES = 4096


@dataclass(frozen=True)
class Reference:
    """How a program behaves with ample memory, which every other run is compared with.

    `run` was on the search engine. `discovered` ran the same program from text, so it has the names and the functions.
    """

    program: Program
    discovered: DiscoveredProgram
    run: Run
    output_is_compared: bool
    supplied_globals: tuple[str, ...]
    lengths: Lengths
    inputs: Inputs


def _checked(engines: Engines, program: Program, run: Run) -> Run:
    failures.check_limits(engines, program, run)
    if not run.finished:
        raise failures.failure_of(engines, program, run)
    return run


def _discovered_again(engines: Engines, found: DiscoveredProgram, program: Program) -> DiscoveredProgram:
    """Runs the text for as long as `program` says, since a longer run calls more functions."""
    run, short = discovery.run_from_text(found.engine, program, engines.time_limit * failures.SLOWDOWN), found.run
    for origin, name in run.records.get("missing_module", []):
        if [origin, name] not in short.records.get("missing_module", []) and not run.finished:
            raise PoolError(
                f"{program.script}: cannot find module '{name}', which a late callback requires. If the file exists, "
                f"write require('{name}') out somewhere, even in code that never runs"
            )
    return found._replace(program=program, run=run)


def _check_output(engines: Engines, found: DiscoveredProgram, run: Run) -> None:
    """Raises if the scripts printed something else from flash, in `run`, than they did from text."""
    folder = engines.folder
    # Code that read the clock or drew a number while it was prerun got another value from text, and has a note.
    if found.run.output == run.output or not (folder.program and folder.image) or folder.image.notes:
        return
    discovery.run_from_text(found.engine, found.program, engines.time_limit)
    in_ram, in_flash = (
        [*path.read_text("utf-8", "replace").splitlines(), "(nothing)"]
        for path in (found.engine.folder / discovery.OUTPUT_FILE, engines.search.folder / OUTPUT_FILE)
    )
    pairs = (f"\n  in RAM:   {old}\n  in flash: {new}" for old, new in zip(in_ram, in_flash) if old != new)
    raise PoolError(
        f"{found.program.script}: prints something else with the built-ins in flash than in RAM, so its work "
        f"may differ.{next(pairs, '')}\nThe manual lists what differs in flash. 'tune' keeps the built-ins in RAM."
    )


def reference_of(engines: Engines, found: DiscoveredProgram) -> Reference:
    """Runs a program for as long as its proof will. Raises if it fails even in the largest region."""
    engine, seconds = engines.search, engines.time_limit
    if found.run.outcome == TIMED_OUT:
        raise failures.failure_of(engines, found.program, found.run)
    engines.workspace.progress(f"running {found.program.script.name}", 0)
    lengths = lengths_of(engines, found.program, seconds * PROFILE_SLOWDOWN)
    program, asked_seconds = lengths.proof, found.program.run_for_seconds
    if program != found.program:
        found = _discovered_again(engines, found, program)
    _checked(engines, lengths.whole, lengths.run)
    elsewhere = HeapConfig(engine.largest.table.in_region(engine.largest_region - _OTHER_REGION_BYTES), _OTHER_OFFSET)
    runs = [
        (engine.largest, RunOptions(seconds, counts_instructions=True, output=OUTPUT_FILE)),
        (elsewhere, RunOptions(seconds, lists_names=True)),
    ]
    first, second = processes.in_parallel(lambda pair: engine.run(program, *pair), runs)
    for run in (first, found.run):
        _checked(engines, program, run)
    is_compared = not second.finished or second.output == first.output
    if is_compared:
        _check_output(engines, found, first)
    defined = (second.words("global") - second.words("first_global")) | (program.globals - {"require"})
    supplied = defined & found.run.words("name")
    inputs = inputs_of(engines, lengths, asked_seconds)
    return Reference(program, found, first, is_compared, tuple(sorted(supplied)), lengths, inputs)


def at_length(engines: Engines, reference: Reference, program: Program) -> Reference:
    """The reference for the same scripts in a run of another length."""
    if program == reference.program:
        return reference
    engine, options = engines.search, RunOptions(engines.time_limit, counts_instructions=True)
    run = reference.lengths.run if program == reference.lengths.whole else engine.run(program, engine.largest, options)
    return dataclasses.replace(reference, program=program, run=_checked(engines, program, run))
