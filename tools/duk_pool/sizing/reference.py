"""Runs scripts with all the room there is, to learn what they use and what they should print."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .. import image, processes
from ..errors import PoolError
from ..execution import diagnosis
from ..execution.engines import Workshop
from ..execution.runner import Engine, Trial, Watch
from ..execution.runs import Place, Run
from ..scripts.source import BUILT_IN_STAND_INS, Modules, Source, Workload

_MAX_COMPUTED_MODULES = 256
# A second roomy run differs in these, to show output that depends on them.
_OTHER_OFFSET = 24
_OTHER_REGION_BYTES = 4096
_REQUIRE_WITHOUT_LITERAL = re.compile(r"""(?<![\w$.])require\b(?!\s*\(\s*["'][^"']*["']\s*\))""")
_EVAL = re.compile(r"\beval\b|\bFunction\s*\(")


@dataclass(frozen=True)
class Request:
    """Each script runs in a heap of its own, after the stand-ins and the preloads."""

    scripts: Sequence[Source]
    preloads: tuple[Source, ...] = ()
    stand_ins: tuple[Source, ...] = ()
    run_for_seconds: float | None = None


@dataclass(frozen=True)
class Survey:
    """`listing` compiled the text, so it has the names and the functions. `roomy` ran on the searcher."""

    workload: Workload
    listing: Run
    roomy: Run
    output_is_compared: bool
    supplied_globals: tuple[str, ...]


def _named_stand_ins(sources: Sequence[Source]) -> frozenset[str]:
    return BUILT_IN_STAND_INS & {word for source in sources for word in re.findall(r"[\w$]+", source.text)}


def _draft(workshop: Workshop, request: Request, script: Source, modules: Modules) -> Workload:
    programs = (*request.preloads, script)
    workload = Workload(request.stand_ins, programs, request.run_for_seconds, tuple(modules.sources), modules.links)
    named = _named_stand_ins([*workload.sources, *workshop.setup.polyfills])
    return dataclasses.replace(workload, globals=named | {"print"})


def _list(workshop: Workshop, request: Request, script: Source, modules: Modules) -> Run:
    """Runs again for each module whose id a script computed."""
    setup = workshop.setup
    engine = workshop.reference if setup.has_scripts_in_flash else workshop.searcher
    watch = Watch(setup.seconds, is_survey=True, output="listing.txt")
    workshop.progress(f"running {script.path.name}", 0)
    for _ in range(_MAX_COMPUTED_MODULES):
        draft = _draft(workshop, request, script, modules)
        run = engine.run(dataclasses.replace(draft, stand_ins=setup.polyfills + draft.stand_ins), engine.roomy, watch)
        added = [modules.add(int(origin), module_id) for origin, module_id in run.records.get("missing_module", [])]
        if not any(added):
            return run
    raise PoolError(f"{script.path}: computes the ids of more than {_MAX_COMPUTED_MODULES} modules; write them out")


def _list_briefly(workshop: Workshop, request: Request, script: Source, modules: Modules) -> Run:
    """Only compiles, unless a script may compute a module's id, or use a stand-in through eval alone."""
    engine, setup = workshop.reference, workshop.setup
    sources = (*setup.polyfills, *_draft(workshop, request, script, modules).sources)
    uncalled = tuple(dataclasses.replace(source, text=f"(function () {{{source.text}\n}});") for source in sources)
    run = engine.run(Workload((), uncalled, None), engine.roomy, Watch(setup.seconds, is_survey=True))
    text = "\n".join(source.text for source in sources)
    may_hide_a_name = _EVAL.search(text) and _named_stand_ins(sources) - run.words("name")
    may_hide_a_module = "require" in run.words("name") and _REQUIRE_WITHOUT_LITERAL.search(text)
    return _list(workshop, request, script, modules) if may_hide_a_name or may_hide_a_module else run


def _used_globals(workshop: Workshop, draft: Workload, listing: Run) -> frozenset[str]:
    """A word in a comment costs no heap. Firmware that runs text always has `print`."""
    if not listing.finished:
        return draft.globals
    always = set() if workshop.setup.has_scripts_in_flash else {"print"}
    return draft.globals & (listing.words("name") | listing.words("stand_in_name") | always)


def _workloads(
    workshop: Workshop, request: Request, lister: Callable[[Workshop, Request, Source, Modules], Run] = _list
) -> list[tuple[Workload, Run]]:
    scripts, first = list(dict.fromkeys(request.scripts)), [*request.preloads, *request.stand_ins]
    # One image has one table of modules.
    shared = Modules([*scripts, *first]) if workshop.setup.has_scripts_in_flash else None
    modules = [shared or Modules([script, *first]) for script in scripts]
    listings = [lister(workshop, request, *pair) for pair in zip(scripts, modules)]
    drafts = [_draft(workshop, request, *pair) for pair in zip(scripts, modules)]
    used = [_used_globals(workshop, *pair) for pair in zip(drafts, listings)]
    if shared and any("require" in names for names in used):
        used = [names | {"require"} for names in used]
    return [(dataclasses.replace(draft, globals=names), run) for draft, names, run in zip(drafts, used, listings)]


def _searcher(workshop: Workshop, workloads: Sequence[Workload]) -> Engine:
    workshop.load(workloads)
    try:
        return workshop.searcher
    except image.ScriptError as error:
        for workload in workloads:
            for source in (*workload.programs, *workload.modules, *workshop.setup.polyfills):
                if source.name == error.file and error.line:
                    holder = dataclasses.replace(workload, programs=(source,))
                    raise diagnosis.script_error(Place(source.path, error.line, ""), error.reason, holder) from error
        raise


def refuse_flash_writes(run: Run) -> None:
    lines = [
        f"{place}: changes {f'the property {key!r} of ' * bool(key)}a built-in, which is read-only in flash"
        for place, (key,) in run.events("flash_write")
    ]
    if lines:
        remedy = "Move that code to a file of --polyfill, which runs at build time, or change an object of your own"
        raise PoolError("\n".join([*lines, remedy]))


def _difference(workshop: Workshop, workload: Workload) -> PoolError:
    """Each engine's file holds the output of the run that it made last."""
    engine = workshop.reference
    in_ram = dataclasses.replace(workload, stand_ins=workshop.setup.polyfills + workload.stand_ins)
    engine.run(in_ram, engine.roomy, Watch(workshop.setup.seconds, output="listing.txt"))
    ram, flash_lines = (
        [*(each.folder / name).read_text("utf-8", "replace").splitlines(), "(nothing)"]
        for each, name in ((engine, "listing.txt"), (workshop.searcher, "roomy.txt"))
    )
    pairs = (f"\n  in RAM:   {old}\n  in flash: {new}" for old, new in zip(ram, flash_lines) if old != new)
    return PoolError(
        f"{workload.script}: prints something else with the built-ins in flash than in RAM, so its work may differ."
        f"{next(pairs, '')}\nThe manual's page on flash lists what differs. 'tune' keeps the built-ins in RAM"
    )


def _survey(workshop: Workshop, workload: Workload, listing: Run) -> Survey:
    engine, setup = workshop.searcher, workshop.setup
    if not (listing.finished or setup.has_scripts_in_flash):
        raise diagnosis.failure_of(workshop, workload, listing)
    workshop.progress(f"running {workload.script.name}", 0)
    elsewhere = Trial(engine.roomy.table.in_region(engine.largest_region - _OTHER_REGION_BYTES), _OTHER_OFFSET)
    runs = [
        (engine.roomy, Watch(setup.seconds, counts_instructions=True, output="roomy.txt")),
        (elsewhere, Watch(setup.seconds, is_survey=True)),
    ]
    roomy, second = processes.in_parallel(lambda pair: engine.run(workload, *pair), runs)
    if setup.has_scripts_in_flash:
        refuse_flash_writes(roomy)
    for run in (roomy, listing):
        if not run.finished:
            raise diagnosis.failure_of(workshop, workload, run)
    is_compared = not second.finished or second.output == roomy.output
    if setup.has_scripts_in_flash and is_compared and listing.output != roomy.output:
        raise _difference(workshop, workload)
    supplied = (second.words("global") & listing.words("name")) - {"require", "globalThis"}
    return Survey(workload, listing, roomy, is_compared, tuple(sorted(supplied)))


def survey(workshop: Workshop, request: Request) -> list[Survey]:
    """Raises the first error of a script. Afterwards, the workshop knows what goes to flash."""
    listed = _workloads(workshop, request)
    _searcher(workshop, [workload for workload, _ in listed])
    return [_survey(workshop, *pair) for pair in listed]


def prepare(workshop: Workshop, request: Request) -> list[Workload]:
    """The workloads that survey() would give, without its runs: scripts may yet fail, or run out of memory."""
    workloads = [workload for workload, _ in _workloads(workshop, request, _list_briefly)]
    _searcher(workshop, workloads)
    return workloads
