"""What a size leaves out, as notes for the user."""

from __future__ import annotations

from itertools import filterfalse

from ..diagnosis.awaits import awaits_not_resumed
from ..diagnosis.failures import caught_errors, listed
from ..diagnosis.idle_functions import idle_functions
from ..diagnosis.prerun_advice import prerun_notes
from ..firmware.runtime import globals_mentioned
from ..harness.engines import Engines
from ..harness.runs import Place
from ..scripts.source import Source
from .reference import Reference


def _is_library(source: Source) -> bool:
    """A library that was copied out of its package still has the test for a module loader that it came with."""
    return "node_modules/" in source.name or "define.amd" in source.text


def functions_not_run(references: list[Reference]) -> list[Place]:
    """The functions that ran in no script's heap. Stand-ins, libraries and what was prerun do not count."""
    places: dict[Place, None] = {}
    idle = [idle_functions(reference.program, reference.discovered.run) for reference in references]
    for reference, own in zip(references, idle):
        program = reference.program
        modules = (module for number, module in enumerate(program.modules, 1) if number not in program.prerun_modules)
        for source in (program.scripts[-1], *filterfalse(_is_library, (*modules, *program.scripts[:-1]))):
            sharers = [theirs for other, theirs in zip(references, idle) if source in other.program.sources]
            in_source = sorted(place for place in own if place.file in {each.path for each in source.typed})
            places.update((place, None) for place in in_source if all(place in theirs for theirs in sharers))
    return list(places)


def _of_one_script(engines: Engines, reference: Reference) -> list[str]:
    script = reference.program.script
    whole, run = reference.lengths.whole, reference.lengths.run
    notes = [*caught_errors(engines, whole, run), *awaits_not_resumed(whole, run)]
    named = {each.id for each in reference.discovered.missing_modules}
    computed = {module_id for _, module_id in reference.discovered.run.records.get("missing_module", [])} - named
    if computed:
        calls = listed(sorted(f"require({module_id!r})" for module_id in computed))
        notes.append(f"{script} asked for modules that have no file, and are not in the folder:{calls}")
    profile = reference.lengths.profile
    notes += prerun_notes(
        engines.folder, reference.program, reference.lengths.run, profile.peak.bytes if profile else 0
    )
    loaded = reference.program.loaded
    shipped = [source for source in (*reference.program.sources, *reference.program.support) if source not in loaded]
    if new := sorted(globals_mentioned(loaded) - globals_mentioned(shipped)):
        notes.append(
            f"only loaded text names {', '.join(new)}. A device has that only if its folder was built with --loaded"
        )
    if not reference.output_is_compared:
        notes.append(f"{script} prints something else on each run, so its output was not compared")
    return notes


def notes_on(engines: Engines, references: list[Reference]) -> list[str]:
    notes = [note for reference in references for note in _of_one_script(engines, reference)]
    notes += [each.note for reference in references for each in reference.discovered.missing_modules]
    sources = [source for reference in references for source in reference.program.sources]
    notes += [
        f"{source.path}:{source.guessed_line}: not UTF-8, so read as Windows-1252. If that is wrong, save it as UTF-8"
        for source in dict.fromkeys(sources)
        if source.guessed_line
    ]
    if places := functions_not_run(references):
        lines = [f"{place}: {place.function or '(no name)'}" for place in places]
        is_whole = all(each.program == each.lengths.whole for each in references)
        outcome = (
            "never ran, so their memory is not" if is_whole else "did not run early on, so their memory may not be"
        )
        notes.append(
            f"these functions {outcome} in the figure. If the firmware calls one, call it from a timer in a file of "
            f"--stand-in, or from duk_pool_play_events() in a file of --native:{listed(lines)}"
        )
    return list(dict.fromkeys(notes))
