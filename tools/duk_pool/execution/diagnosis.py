"""Says why a run did not finish: where, the cause, and the remedy."""

from __future__ import annotations

import functools

from ..errors import DoesNotFitError, PoolError
from . import preset_limits, runs
from .engines import Engines, TargetError
from .runner import HeapConfig, RunOptions
from .runs import Run
from .script_errors import TOO_DEEP, quoted_error, script_error
from .workload import Workload

# Tight regions, unoptimised engines and emulators all take longer than the run that the limit is for.
SLOWDOWN = 20
# Calls nested this deep when memory ran out may be a recursion without end.
_SUSPECT_DEPTH = 100
_SHOWN_LINES = 5
# By Duktape's code.
_ERROR_TYPES = dict(enumerate(("Error", "EvalError", "RangeError", "ReferenceError", "SyntaxError", "TypeError"), 1))


class OutOfMemoryError(DoesNotFitError):
    """A script ran out of memory in the largest region, with this seed of Math.random()."""

    def __init__(self, message: str, workload: Workload, seed: int) -> None:
        super().__init__(message)
        self.workload, self.seed = workload, seed


def listed(lines: list[str]) -> str:
    rest = [f"and {len(lines) - _SHOWN_LINES} more"] if len(lines) > _SHOWN_LINES else []
    return "".join(f"\n    {line}" for line in lines[:_SHOWN_LINES] + rest)


@functools.lru_cache(maxsize=16)
def _verbose_run(engines: Engines, workload: Workload, seed: int = 0) -> Run:
    engine, options = engines.verbose, RunOptions(engines.setup.seconds * SLOWDOWN)
    return engine.run(workload, HeapConfig(engine.largest.table, seed=seed), options)


def _with_texts(engines: Engines, workload: Workload, run: Run, seed: int = 0) -> Run:
    has_texts = "DUK_USE_VERBOSE_ERRORS" in engines.macros and "DUK_USE_PARANOID_ERRORS" not in engines.macros
    return run if has_texts else _verbose_run(engines, workload, seed)


def caught_errors(engines: Engines, workload: Workload, run: Run) -> list[str]:
    """A note on those that the engine threw."""
    # Polyfills that are not prerun test the engine, with errors that they catch.
    sets_up_polyfills = bool(workload.support) and not engines.ships_engine
    errors = [error for error in run.events("engine_error") if error.place.file or not sets_up_polyfills]
    if not errors:
        return []
    texts = dict(_with_texts(engines, workload, run).events("engine_error"))
    lines = [
        f"{place}: {_ERROR_TYPES.get(int(code), 'Error')}: {texts.get(place, ['', ''])[1]}".removesuffix(": ")
        for place, (code, _) in errors
    ]
    return [
        f"{workload.script} caught these errors of the engine. The work that they cut short is not in the "
        f"figure; if the firmware defines what is missing, use --stand-in or --native:{listed(lines)}"
    ]


def check_limits(engines: Engines, workload: Workload, run: Run, seed: int = 0) -> None:
    """Raises if the run met a limit that stock Duktape would not have, whether or not the script caught the error."""
    engines.check_stripped(workload, run)
    for event in run.events("limit"):
        place, (message,) = event
        remedy = preset_limits.length_remedy(message, engines.macros)
        deeper = preset_limits.recursion_remedy(message, engines.macros)
        if deeper and event not in _verbose_run(engines, workload, seed).events("limit"):
            remedy = deeper
        if remedy:
            raise PoolError(f"{quoted_error(place, f'RangeError: {message}', workload)}\n{remedy}")


def _uncaught(engines: Engines, workload: Workload, run: Run, seed: int) -> PoolError:
    [error] = run.events("uncaught")
    again = _with_texts(engines, workload, run, seed).events("uncaught")
    place, (reason,) = again[0] if again and again[0].place == error.place else error
    return script_error(place, reason, workload)


def _out_of_memory(engines: Engines, workload: Workload, run: Run, seed: int) -> PoolError:
    if run.figures.get("call_depth", 0) >= _SUSPECT_DEPTH:
        for place, details in _verbose_run(engines, workload, seed).events("engine_error"):
            if TOO_DEEP.match(reason := f"RangeError: {details[1]}"):
                return script_error(place, reason, workload)
    engine = engines.search
    places = "".join(f", at {event.place}" for event in run.events("ran_out") if event.place.file)
    remedy = "".join(f"{each}, or " for each in filter(None, [preset_limits.reach_remedy(engines.macros)]))
    message = (
        f"{workload.script}: does not fit: it runs out of memory in the largest region, {engine.largest_region} "
        f"bytes{places}. To make it fit, {remedy}keep less alive"
    )
    return OutOfMemoryError(message, workload, seed)


def failure_of(engines: Engines, workload: Workload, run: Run, seed: int = 0) -> PoolError:
    """For a run that had the largest region, or that failed for another reason than memory."""
    check_limits(engines, workload, run, seed)
    if run.outcome == runs.THREW:
        error = _uncaught(engines, workload, run, seed)
        return (
            PoolError(f"{error}\nIt happens only with some values of Math.random(), or on a slower CPU")
            if seed
            else error
        )
    if run.outcome == runs.OUT_OF_MEMORY:
        return _out_of_memory(engines, workload, run, seed)
    if run.outcome == runs.TIMED_OUT:
        return PoolError(
            f"{workload.script}: did not end within the time limit of {engines.setup.seconds:g} s. Give it a version "
            "that stops after its busiest work, end a loop that polls the clock with --run-for, or raise --time-limit"
        )
    return TargetError(
        f"{workload.script}: the engine crashed on {engines.search_target.name}; check the option files and the "
        f"files of --native. {run.message}"
    )
