"""Finds out how the lengths of a script's inputs can be varied, and whether its stand-ins hide memory."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass

from ..diagnosis.failures import SLOWDOWN
from ..harness.engines import Engines
from ..harness.runner import RunOptions, Variation
from ..harness.runs import Run
from ..profiling.leaks import leaks_of
from ..profiling.lengths import Lengths
from ..profiling.sites import read_profile
from ..profiling.summary import duration
from ..scripts.programs import MAX_RUN_SECONDS, Program

# The search's usual run ends at the peak of memory use. Gaps build up after that, while old inputs give way to new.
# So a long run lasts twice as long as that run, and at least this many times as long as a short run.
LONG_RUN_FACTOR = 4
# Padding also makes up for the months that no run lasts. Less is needed where other runs have truly shorter inputs.
PADDING_PERCENT = 5
_PADDING_PERCENT_BESIDE_SHORTENING = 3
# Below this, a repeated string changes the size by less than a step of the search.
_LEAST_SAVED_BYTES = 256
# A script that needs this many times the memory for shorter inputs is probably confused by them.
_MOST_GROWTH = 2
# How much longer a run may take when it is profiled.
PROFILE_SLOWDOWN = 4


@dataclass(frozen=True)
class Inputs:
    """What one script takes from outside.

    If `vary`, its strings and buffers are padded in some runs. In others the board's own strings and buffers are cut
    short, or its counts are lowered, as far as the script copes with that. `long_run` is the script set to run for
    longer than it does in most runs of the search.
    """

    vary: bool = False
    are_shortened: bool = False
    have_lower_counts: bool = False
    long_run: Program | None = None
    warnings: tuple[str, ...] = ()

    @property
    def padding_percent(self) -> int:
        return _PADDING_PERCENT_BESIDE_SHORTENING if self.are_shortened else PADDING_PERCENT

    def allowed(self, wanted: Variation) -> Variation:
        """What this script gets in a run that asks for `wanted`. Inputs that cannot be shortened are padded."""
        if not self.vary:
            return Variation()
        shortens = wanted.shortens and (self.are_shortened or self.have_lower_counts)
        pads = wanted.padding_percent or (wanted.shortens and not self.are_shortened)
        is_long = wanted.is_long and self.long_run is not None
        return Variation(
            self.padding_percent if pads else 0, shortens, wanted.seed, is_long, shortens and self.have_lower_counts
        )


def _long_run(lengths: Lengths, asked_seconds: float | None) -> Program | None:
    """None if the script ends by itself, or if a longer run would only follow a leak or pass the user's --run-for."""
    search, covered = lengths.search, lengths.covered_seconds
    if covered is None or lengths.shortfall or (lengths.profile and leaks_of(lengths.profile)):
        return None
    usual = lengths.short_seconds if search.is_short else search.run_for_seconds or 0
    seconds = min(max(2 * usual, LONG_RUN_FACTOR * lengths.short_seconds), asked_seconds or MAX_RUN_SECONDS)
    time_scale = search.time_scale * LONG_RUN_FACTOR
    longer = dataclasses.replace(search, run_for_seconds=seconds, is_short=False, time_scale=time_scale)
    return longer if seconds > usual else None


def _repeats(watched: Run) -> list[str]:
    return [
        f"the input at {place} is the same string again and again, and the engine stores equal strings only once. "
        f"If the board gives different strings, the heap is too small by about {saved_bytes} bytes or more. "
        "Make each string differ, for example by starting it with a counter."
        for place, (saved_bytes,) in watched.events("input_source")
        if int(saved_bytes) >= _LEAST_SAVED_BYTES
    ]


def _errors(run: Run) -> set[object]:
    return {event.place for event in run.events("engine_error")}


def _with_smaller_inputs(engines: Engines, lengths: Lengths, inputs: Inputs, watched: Run) -> Inputs:
    """Tries the script with smaller inputs in the largest region. They are used only if it copes with them."""
    engine, program = engines.search, lengths.search
    has_lengths, has_counts = (bool(watched.figures.get(name)) for name in ("long_inputs", "constant_counts"))
    warnings = list(inputs.warnings)
    # A number may be no count at all, so the second try leaves numbers alone.
    for lowers_counts in [True] * has_counts + [False] * has_lengths:
        heap = dataclasses.replace(engine.largest, variation=Variation(shortens=True, lowers_counts=lowers_counts))
        run = engine.run(program, heap, RunOptions(engines.time_limit * PROFILE_SLOWDOWN, profile=1))
        if not run.depends_on_memory or _errors(run) - _errors(watched):
            continue
        profile, usual = read_profile(run, program), lengths.profile
        if run.finished and not (profile and usual and profile.peak.bytes > _MOST_GROWTH * usual.peak.bytes):
            return Inputs(True, has_lengths, lowers_counts, inputs.long_run, tuple(warnings))
        change = "the numbers that it reads are lower" if lowers_counts else "its inputs are shorter"
        warnings[len(inputs.warnings) :] = [
            f"{program.script} needs more than twice the memory when {change}, and the size does not include that. "
            "If the board can give such inputs, let the stand-in give them too."
        ]
    return dataclasses.replace(inputs, warnings=tuple(warnings))


def inputs_of(engines: Engines, lengths: Lengths, asked_seconds: float | None) -> Inputs:
    """A script takes input if it has a stand-in or natives, reads the clock or draws random numbers."""
    engine, figures = engines.search, lengths.run.figures
    has_board = lengths.whole.stand_ins or engines.workspace.settings.user_code.imitates_board
    if not (has_board or figures["drew_random"] or figures["read_clock"]):
        return Inputs()
    long_run = _long_run(lengths, asked_seconds)
    options = RunOptions(engines.time_limit * SLOWDOWN)
    watched = engine.run(long_run or lengths.search, engine.largest, dataclasses.replace(options, watches_inputs=True))
    warnings = _repeats(watched)
    # Watching calls the getters of the board's objects, which could itself be the cause.
    if long_run and not watched.finished and not (run := engine.run(long_run, engine.largest, options)).finished:
        seconds = run.figures.get("end_seconds", math.ceil(long_run.run_for_seconds or 0))
        warnings.append(
            f"{long_run.script} fails after {duration(seconds)}, which is later than the size covers. "
            f"To see why, pass --run-for {seconds + 1}"
        )
        long_run = None
    return _with_smaller_inputs(engines, lengths, Inputs(True, long_run=long_run, warnings=tuple(warnings)), watched)
