"""Says why a run did not finish: where, the cause, and the remedy."""

from __future__ import annotations

import functools

from ..errors import DoesNotFitError, PoolError
from ..harness import runs
from ..harness.engines import UNCOMPRESSED, Engines, quick_engine, switched
from ..harness.runner import Engine, HeapConfig, RunOptions
from ..harness.runs import Run
from ..harness.workspace import TargetError
from ..scripts.programs import Program
from . import preset_limits
from .script_errors import TOO_DEEP, quoted_error, script_error
from .stripped import check_stripped

# Tight regions, unoptimised engines and emulators all take longer than the run that the limit is for.
SLOWDOWN = 20
# Calls nested this deep when memory ran out may be a recursion without end.
_SUSPECT_DEPTH = 100
_SHOWN_LINES = 5
# By Duktape's code.
_ERROR_TYPES = dict(enumerate(("Error", "EvalError", "RangeError", "ReferenceError", "SyntaxError", "TypeError"), 1))


class OutOfMemoryError(DoesNotFitError):
    """A script ran out of memory in the largest region, with this seed of Math.random()."""

    def __init__(self, cause: str, remedy: str, program: Program, seed: int) -> None:
        super().__init__(f"{cause}. To make it fit, {remedy}")
        self.cause, self.program, self.seed = cause, program, seed


def listed(lines: list[str], most: int = _SHOWN_LINES) -> str:
    rest = [f"and {len(lines) - most} more"] if len(lines) > most else []
    return "".join(f"\n    {line}" for line in lines[:most] + rest)


@functools.lru_cache(maxsize=1)
def _verbose_engine(engines: Engines) -> Engine:
    """An engine that has texts for its errors, and Duktape's own limits on recursion with room to reach them."""
    texts = {**switched(True, "DUK_USE_VERBOSE_ERRORS"), **switched(False, "DUK_USE_PARANOID_ERRORS")}
    folder = engines.folder.with_options({**UNCOMPRESSED, **texts, **preset_limits.DEFAULT_RECURSION})
    return quick_engine(folder, engines.workspace)


@functools.lru_cache(maxsize=16)
def _verbose_run(engines: Engines, program: Program, seed: int = 0) -> Run:
    engine, options = _verbose_engine(engines), RunOptions(engines.time_limit * SLOWDOWN)
    return engine.run(program, HeapConfig(engine.largest.table, seed=seed), options)


def _with_texts(engines: Engines, program: Program, run: Run, seed: int = 0) -> Run:
    has_texts = "DUK_USE_VERBOSE_ERRORS" in engines.macros and "DUK_USE_PARANOID_ERRORS" not in engines.macros
    return run if has_texts else _verbose_run(engines, program, seed)


def caught_errors(engines: Engines, program: Program, run: Run) -> list[str]:
    """A note on what a script caught: each TypeError and ReferenceError, and the other errors of the engine."""
    # Polyfills that are not prerun test the engine, with errors that they catch.
    sets_up_polyfills = bool(program.support) and not engines.folder.program
    errors = [error for error in run.events("engine_error") if error.place.file or not sets_up_polyfills]
    if not errors:
        return []
    texts = dict(_with_texts(engines, program, run).events("engine_error"))
    lines = [
        f"{place}: {_ERROR_TYPES.get(int(code), 'Error')}: {texts.get(place, ['', ''])[1]}".removesuffix(": ")
        for place, (code, _) in errors
    ]
    return [
        f"{program.script} caught these errors, so the work that they cut short did not run and needed no memory. If "
        f"the firmware defines what is missing, use --stand-in or --native:{listed(lines, len(lines))}"
    ]


def check_limits(engines: Engines, program: Program, run: Run, seed: int = 0) -> None:
    """Raises if the run met a limit that stock Duktape would not have, whether or not the script caught the error."""
    if engines.folder.image and engines.folder.image.stripped:
        check_stripped(engines.folder.image.stripped, program, run)
    for event in run.events("limit"):
        place, (message,) = event
        remedy = preset_limits.length_remedy(message, engines.macros)
        deeper = preset_limits.recursion_remedy(message, engines.macros)
        if deeper and event not in _verbose_run(engines, program, seed).events("limit"):
            remedy = deeper
        if remedy:
            raise PoolError(f"{quoted_error(place, f'RangeError: {message}', program)}\n{remedy}")


def _uncaught(engines: Engines, program: Program, run: Run, seed: int) -> PoolError:
    [error] = run.events("uncaught")
    again = _with_texts(engines, program, run, seed).events("uncaught")
    place, (reason,) = again[0] if again and again[0].place == error.place else error
    return script_error(place, reason, program, [event.place for event in run.events("call")])


def _last_output(run: Run) -> str:
    lines = [f"\n    {line}" for (line,) in run.records.get("printed", [])]
    return f"\nThe last lines that it printed before the error:{''.join(lines)}" if lines else ""


def _out_of_memory(engines: Engines, program: Program, run: Run, seed: int) -> PoolError:
    if run.figures.get("call_depth", 0) >= _SUSPECT_DEPTH:
        for place, details in _verbose_run(engines, program, seed).events("engine_error"):
            if TOO_DEEP.match(reason := f"RangeError: {details[1]}"):
                return script_error(place, reason, program)
    engine = engines.search
    places = "".join(f", at {event.place}" for event in run.events("ran_out") if event.place.file)
    remedy = "".join(f"{each}, or " for each in filter(None, [preset_limits.reach_remedy(engines.macros)]))
    cause = (
        f"{program.script}: does not fit: it runs out of memory in the largest region, {engine.largest_region} "
        f"bytes{places}"
    )
    return OutOfMemoryError(cause, f"{remedy}keep less alive", program, seed)


def failure_of(
    engines: Engines, program: Program, run: Run, seed: int = 0, has_shown_output: bool = False
) -> PoolError:
    """The error for a run that failed in the largest region, or that failed for another reason than memory."""
    check_limits(engines, program, run, seed)
    if run.outcome == runs.THREW:
        chance = "\nThis happens only with some values of Math.random(), or on a slower CPU." if seed else ""
        output = "" if has_shown_output else _last_output(run)
        return PoolError(f"{_uncaught(engines, program, run, seed)}{chance}{output}")
    if run.outcome == runs.OUT_OF_MEMORY:
        return _out_of_memory(engines, program, run, seed)
    if run.outcome == runs.TIMED_OUT:
        return PoolError(
            f"{program.script}: did not end within the time limit of {engines.time_limit:g} s. Give it a version "
            "that stops after its busiest work, end a loop that polls the clock with --run-for, or raise --time-limit"
        )
    return TargetError(
        f"{program.script}: the engine crashed on {engines.search.target.name}; check the option files and the "
        f"files of --native. {run.message}"
    )
