"""Decides how long a script's timers run.

A short run is enough for a script that ends by itself. Any other script gets one long trial run, which lasts until each
timer has fired twice and memory use has stopped growing, or until a limit on work. The other runs follow its result.
"""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass

from ..harness import runs
from ..harness.engines import Engines
from ..harness.runner import RunOptions
from ..harness.runs import Run
from ..scripts.programs import MAX_RUN_SECONDS, Program
from .leaks import leaks_of
from .sites import Profile, read_profile
from .summary import duration

# Work is counted in allocations, jumps, calls and property accesses.
WORK_BUDGET = 30_000_000
# The slowest target does this much within the default time limit, with room to spare.
_WORK_IN_TIME_LIMIT = 2_000_000
# Above this much work a run, a search tries fewer tables and sizes.
_LONG_SEARCH_WORK = 1_000_000
_QUIET_FACTOR = 1.5
_LONGER_RUN = 4


@dataclass(frozen=True)
class Lengths:
    """The three lengths at which one script is run. The size holds for `whole`, of which `run` took the `profile`.

    `search` lasts until the need has its peak, and `proof` is `whole` unless that is too long for an emulator.
    `shortfall` says why `whole` may not show the whole need, and what to do.
    """

    search: Program
    proof: Program
    whole: Program
    run: Run
    profile: Profile | None
    is_search_long: bool = False
    short_seconds: float = 0
    shortfall: str = ""

    @property
    def covered_seconds(self) -> float | None:
        """The virtual time for which the size holds, or None if the script ends by itself."""
        if not self.run.figures.get("timers_left"):
            return None
        return self.run.figures["end_seconds"] if self.whole.is_short else self.whole.run_for_seconds

    @property
    def warning(self) -> str:
        return f"covers only {duration(self.covered_seconds or 0)} of {self.whole.script}: {self.shortfall}"


class _Look:
    """What the long trial run showed. Times are in virtual seconds."""

    def __init__(self, program: Program, run: Run) -> None:
        self._program, self._run, figures = program, run, run.figures
        self.end, self.short = figures["end_seconds"], figures["short_run_seconds"]
        self.peak, self._turns = figures["peak_seconds"], figures["turns_done_seconds"]
        self.is_settled = bool(figures["is_settled"])
        self._is_cut_off = run.finished and bool(figures.get("timers_left")) and not self.is_settled
        profile = read_profile(run, program)
        self.has_leaks = bool(profile and leaks_of(profile))
        self._leaks_out = run.outcome == runs.OUT_OF_MEMORY and self.has_leaks and figures["first_turns_done_seconds"]

    @property
    def enough(self) -> int:
        """The time that a run needs to reach the trial's peak or its error. Endless growth is not followed."""
        if self._leaks_out:
            return self._run.figures["first_turns_done_seconds"]
        if not (self.is_settled or self._is_cut_off):
            return self.end + 1
        turns = self._turns if self._turns <= self.end else 0
        return max(turns, self.peak if _QUIET_FACTOR * self.peak <= self.end else 0)

    def work_for(self, seconds: float) -> float:
        return 1000 * self._run.figures["thousands_of_work"] * seconds / max(self.end, 1)

    def lasting(self, seconds: float) -> Program:
        """The script set to run for this long, but no less than a short run, and with a generous time limit."""
        scale = 1 + self.work_for(seconds) / _WORK_IN_TIME_LIMIT * (1 if seconds <= self.end else _LONGER_RUN)
        longer = dataclasses.replace(self._program, run_for_seconds=seconds, is_short=False, time_scale=scale)
        return self._program if seconds <= self.short else longer

    def shortfall(self, covered: float, has_leaks: bool) -> str:
        def advice(seconds: float) -> str:
            return f"To cover more, pass --run-for {min(math.ceil(seconds), MAX_RUN_SECONDS)}"

        if self._leaks_out:
            return f"the heap outgrows the largest region after {duration(self.end)}"
        if self._turns > covered + 1:
            return f"a timer has not fired twice by then. {advice(self._turns)}"
        if covered < self.end and not self._run.finished:
            return f"the script fails after {duration(self.end)}. {advice(self.end + 1)}"
        if self._is_cut_off and (has_leaks or covered <= self.end):
            return f"memory use had not settled by then. {advice(_LONGER_RUN * max(covered, self.end))}"
        return f"memory use grows later. {advice(self.enough)}" if self.peak > covered * 9 / 8 + 1 else ""


def lengths_of(engines: Engines, program: Program, seconds: float) -> Lengths:
    """Finds how long to run a script. `seconds` limits a short run's CPU time. A failed run raises no error here."""
    engine, asked = engines.search, program.run_for_seconds

    def profiled(length: Program) -> tuple[Run, Profile | None]:
        run = engine.run(length, engine.largest, RunOptions(seconds, profile=1))
        return run, read_profile(run, length)

    short = Lengths(program, program, program, *profiled(program))
    if not short.run.figures.get("timers_left"):
        return short
    engines.workspace.progress(f"running the timers of {program.script.name} until its memory use settles", 0)
    options = RunOptions(seconds * WORK_BUDGET / _WORK_IN_TIME_LIMIT, profile=1, work_budget=WORK_BUDGET)
    run = engine.run(program, engine.largest, options)
    if not run.figures:
        return dataclasses.replace(short, run=run, profile=None)
    look = _Look(program, run)
    length = look.enough if asked is None else asked
    whole = look.lasting(length)
    if whole is not program:
        engines.workspace.progress(f"running {program.script.name} for {duration(length)}", 0)
    run, profile = (short.run, short.profile) if whole is program else profiled(whole)
    if profile and length < look.end and not look.has_leaks:
        profile = dataclasses.replace(profile, levels_off=True)

    peak = look.peak if length <= look.end or look.is_settled or not profile else profile.timeline.peak / 1000
    search = min(length, math.ceil(peak) + 1)
    proof = whole if look.work_for(length) <= WORK_BUDGET else look.lasting(min(length, look.enough))
    is_long = search > look.short and look.work_for(search) > _LONG_SEARCH_WORK
    lengths = Lengths(look.lasting(search), proof, whole, run, profile, is_long, look.short)
    covered = lengths.covered_seconds
    shortfall = "" if covered is None else look.shortfall(covered, bool(profile and leaks_of(profile)))
    return dataclasses.replace(lengths, shortfall=shortfall)
