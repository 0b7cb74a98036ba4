"""Says why a run did not finish: where, the cause, and the remedy."""

from __future__ import annotations

import re

from ..errors import DoesNotFitError, PoolError
from ..profiling import summary
from ..profiling.sites import Profile, read_profile
from ..scripts.source import Workload, without_line
from . import runs
from .engines import Workshop
from .runner import Trial, Watch
from .runs import Place, Run

# Tight regions, unoptimised engines and emulators all take longer than the run that the limit is for.
SLOWDOWN = 20
# Calls nested this deep when memory ran out may be a recursion without end.
_SUSPECT_DEPTH = 100
_SHOWN_LINE_LENGTH = 120

_TOO_DEEP = re.compile(r"RangeError: (callstack limit|C stack overflow|C (call )?stack depth limit|valstack limit)")
_NEWER_SYNTAX = re.compile(r"=>|`|\.\.\.|\?[.?]|\b(let|const|class|async|await|import|export|yield|of)\b|function\s*\*")
_REMEDIES = {
    r"ReferenceError: identifier '(.*)' undefined": (
        r"If the firmware defines \1, define it here with --stand-in FILE.js or --native FILE.c; "
        "if a library does, name that with --preload"
    ),
    r"Error: cannot find module": "require() takes the path of a file, such as './lib/sensor' or './settings.json'",
    r"RangeError: (string|buffer|result) too long": (
        "Pointer compression limits strings and buffers to 64 KiB. "
        "Work in smaller pieces, or do without the profile ptrcomp"
    ),
}


class CrashError(PoolError):
    """The trial itself died, which may be the fault of the machine that it ran on."""


def script_error(place: Place, reason: str, workload: Workload) -> PoolError:
    reason = without_line(reason)
    text = next((source.text for source in workload.sources if source.path == place.file), "")
    code = "".join(text.split("\n")[place.line - 1 : place.line]).strip()
    lines = [f"{place if place.file else workload.script}: {reason}"]
    if code and len(code) <= _SHOWN_LINE_LENGTH and code.isprintable():
        lines.append(f"    {code}")
    if _TOO_DEEP.match(reason):
        function = place.function or "a function without a name"
        lines.append(f"The recursion in {function} is endless, or deeper than the engine's options allow")
    if reason.startswith("SyntaxError") and _NEWER_SYNTAX.search(code):
        lines.append("Duktape takes ES5. Rewrite newer syntax, or translate it with Babel or TypeScript")
    lines += [found.expand(remedy) for pattern, remedy in _REMEDIES.items() if (found := re.match(pattern, reason))]
    return PoolError("\n".join(lines))


def with_texts(workshop: Workshop, workload: Workload, seed: int = 0) -> Run:
    engine = workshop.explainer
    return engine.run(workload, Trial(engine.roomy.table, seed=seed), Watch(workshop.setup.seconds * SLOWDOWN))


def profile_of(workshop: Workshop, workload: Workload, seed: int = 0) -> Profile | None:
    """Takes one run in the largest region."""
    engine = workshop.searcher
    watch = Watch(workshop.setup.seconds * SLOWDOWN, profile=1)
    return read_profile(engine.run(workload, Trial(engine.roomy.table, seed=seed), watch), workload)


def has_texts(workshop: Workshop) -> bool:
    return "DUK_USE_VERBOSE_ERRORS" in workshop.macros and "DUK_USE_PARANOID_ERRORS" not in workshop.macros


def _uncaught(workshop: Workshop, workload: Workload, run: Run, seed: int) -> PoolError:
    [error] = run.events("uncaught")
    if not has_texts(workshop):
        again = with_texts(workshop, workload, seed).events("uncaught")
        error = again[0] if again and again[0].place == error.place else error
    return script_error(error.place, error.details[0], workload)


def out_of_memory(
    workshop: Workshop, workload: Workload, run: Run, seed: int = 0, profile: Profile | None = None
) -> PoolError:
    """For a run in the largest region. Without its `profile`, this takes one."""
    if run.figures.get("call_depth", 0) >= _SUSPECT_DEPTH:
        again = with_texts(workshop, workload, seed)
        for place, details in again.events("engine_error"):
            if _TOO_DEEP.match(reason := f"RangeError: {details[1]}"):
                return script_error(place, reason, workload)
    engine = workshop.searcher
    places = "".join(f", at {event.place}" for event in run.events("ran_out") if event.place.file)
    remedy = "do without the profile ptrcomp (pointer compression), or " if engine.has_compression else ""
    profile = profile or profile_of(workshop, workload, seed)
    return DoesNotFitError(
        f"{workload.script}: does not fit: it runs out of memory in the largest region, {engine.largest_region} "
        f"bytes{places}. To make it fit, {remedy}keep less alive{summary.holders([profile] if profile else [])}"
    )


def failure_of(workshop: Workshop, workload: Workload, run: Run, seed: int = 0) -> PoolError:
    """For a run that had the largest region, or that failed for another reason than memory."""
    if run.outcome == runs.THREW:
        error = _uncaught(workshop, workload, run, seed)
        return PoolError(f"{error}\nIt happens only with some values of Math.random()") if seed else error
    if run.outcome == runs.OUT_OF_MEMORY:
        return out_of_memory(workshop, workload, run, seed)
    if run.outcome == runs.TIMED_OUT:
        return PoolError(
            f"{workload.script}: did not end within the time limit of {workshop.setup.seconds:g} s. Give it a version "
            "that stops after its busiest work, end a loop that polls the clock with --run-for, or raise --time-limit"
        )
    return CrashError(
        f"{workload.script}: the engine crashed on {workshop.bench.name}; check the option files and the files of "
        f"--native. {run.message}"
    )
