"""What a size leaves out, as notes for the user."""

from __future__ import annotations

from ..execution.diagnosis import caught_errors, listed
from ..execution.engines import Engines
from ..execution.runs import Place
from .reference import Reference


def functions_not_run(references: list[Reference]) -> list[Place]:
    """Those that ran in no script's heap. Stand-ins do not count, and a script's own come before its libraries'."""
    places: dict[Place, None] = {}
    idle = [{event.place for event in reference.listing.events("not_run")} for reference in references]
    for reference, own in zip(references, idle):
        workload = reference.workload
        for source in (workload.programs[-1], *workload.modules, *workload.programs[:-1]):
            sharers = [theirs for other, theirs in zip(references, idle) if source in other.workload.sources]
            in_source = sorted(place for place in own if place.file in {each.path for each in source.typed})
            places.update((place, None) for place in in_source if all(place in theirs for theirs in sharers))
    return list(places)


def _of_one_script(engines: Engines, reference: Reference) -> list[str]:
    script, figures = reference.workload.script, reference.run.figures
    notes = caught_errors(engines, reference.workload, reference.run)
    missing = sorted(
        {f"require({module_id!r})" for _, module_id in reference.listing.records.get("missing_module", [])}
    )
    if missing:
        notes.append(
            f"{script} went on without modules that were not found, and are not in the figure:{listed(missing)}"
        )
    if writes := [f"{place}: {key}".removesuffix(": ") for place, (key,) in reference.run.events("flash_write")]:
        notes.append(
            f"{script} changes built-ins, which has no effect in flash; 'build' takes --polyfill:{listed(writes)}"
        )
    if figures.get("timers_left") and reference.workload.run_for_seconds is None:
        notes.append(
            f"{script} still had timers after {figures['virtual_seconds']} virtual seconds and "
            f"{figures['callbacks']} callbacks, and was stopped there. If it does more later, use --run-for SECONDS"
        )
    if not reference.output_is_compared:
        notes.append(f"{script} prints something else on each run, so its output was not compared")
    return notes


def notes_on(engines: Engines, references: list[Reference]) -> list[str]:
    notes = [note for reference in references for note in _of_one_script(engines, reference)]
    sources = [*engines.setup.polyfills, *(source for reference in references for source in reference.workload.sources)]
    notes += [
        f"{source.path}:{source.guessed_line}: not UTF-8, so read as Windows-1252. If that is wrong, save it as UTF-8"
        for source in dict.fromkeys(sources)
        if source.guessed_line
    ]
    if places := functions_not_run(references):
        lines = [f"{place}: {place.function or '(no name)'}" for place in places]
        notes.append(
            "these functions never ran, so their memory is not in the figure. If the firmware calls one, call it "
            f"from a timer in a file of --stand-in, as in setTimeout(function () {{ onStart(); }}):{listed(lines)}"
        )
    return notes
