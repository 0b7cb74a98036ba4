"""What a size leaves out, as notes for the user."""

from __future__ import annotations

from ..execution import diagnosis
from ..execution.engines import Workshop
from ..execution.runs import Place, Run
from ..scripts.source import Workload
from .reference import Survey

_SHOWN = 5
# By Duktape's code.
_ERROR_TYPES = dict(enumerate(("Error", "EvalError", "RangeError", "ReferenceError", "SyntaxError", "TypeError"), 1))


def functions_not_run(surveys: list[Survey]) -> list[Place]:
    """Those that ran in no script's heap. Stand-ins do not count, and a script's own come before its libraries'."""
    places: dict[Place, None] = {}
    idle = [{event.place for event in survey.listing.events("not_run")} for survey in surveys]
    for survey, own in zip(surveys, idle):
        workload = survey.workload
        for source in (workload.programs[-1], *workload.modules, *workload.programs[:-1]):
            sharers = [theirs for other, theirs in zip(surveys, idle) if source in other.workload.sources]
            in_source = sorted(place for place in own if place.file == source.path)
            places.update((place, None) for place in in_source if all(place in theirs for theirs in sharers))
    return list(places)


def _listed(lines: list[str]) -> str:
    rest = [f"and {len(lines) - _SHOWN} more"] if len(lines) > _SHOWN else []
    return "".join(f"\n    {line}" for line in lines[:_SHOWN] + rest)


def caught_errors(workshop: Workshop, workload: Workload, run: Run) -> list[str]:
    errors = run.events("engine_error")
    if not errors:
        return []
    texts = dict(
        errors if diagnosis.has_texts(workshop) else diagnosis.with_texts(workshop, workload).events("engine_error")
    )
    lines = [
        f"{place}: {_ERROR_TYPES.get(int(code), 'Error')}: {texts.get(place, ['', ''])[1]}".removesuffix(": ")
        for place, (code, _) in errors
    ]
    return [
        f"{workload.script} caught these errors of the engine. The work that they cut short is not in the "
        f"figure; if the firmware defines what is missing, use --stand-in or --native:{_listed(lines)}"
    ]


def _of_one_script(workshop: Workshop, survey: Survey) -> list[str]:
    script, figures = survey.workload.script, survey.roomy.figures
    notes = caught_errors(workshop, survey.workload, survey.roomy)
    missing = sorted({f"require({module_id!r})" for _, module_id in survey.listing.records.get("missing_module", [])})
    if missing:
        notes.append(
            f"{script} went on without modules that were not found, and are not in the figure:{_listed(missing)}"
        )
    if writes := [f"{place}: {key}".removesuffix(": ") for place, (key,) in survey.roomy.events("flash_write")]:
        notes.append(
            f"{script} changes built-ins, which has no effect in flash; 'build' takes --polyfill:{_listed(writes)}"
        )
    if figures.get("timers_left") and survey.workload.run_for_seconds is None:
        notes.append(
            f"{script} still had timers after {figures['virtual_seconds']} virtual seconds and "
            f"{figures['callbacks']} callbacks, and was stopped there. If it does more later, use --run-for SECONDS"
        )
    if not survey.output_is_compared:
        notes.append(f"{script} prints something else on each run, so its output was not compared")
    return notes


def notes_on(workshop: Workshop, surveys: list[Survey]) -> list[str]:
    notes = [note for survey in surveys for note in _of_one_script(workshop, survey)]
    sources = [*workshop.setup.polyfills, *(source for survey in surveys for source in survey.workload.sources)]
    notes += [
        f"{source.path}:{source.guessed_line}: not UTF-8, so read as Windows-1252. If that is wrong, save it as UTF-8"
        for source in dict.fromkeys(sources)
        if source.guessed_line
    ]
    if places := functions_not_run(surveys):
        lines = [f"{place}: {place.function or '(no name)'}" for place in places]
        notes.append(
            "these functions never ran, so their memory is not in the figure. If the firmware calls one, call it "
            f"from a timer in a file of --stand-in, as in setTimeout(function () {{ onStart(); }}):{_listed(lines)}"
        )
    return notes
