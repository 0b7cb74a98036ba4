"""What tune and build share: they size a heap for scripts, and describe it."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..commands.common import Context, Result, columns
from ..commands.fit import Figure, describe, goal_flags, goal_of, write_table
from ..errors import PoolError
from ..execution import targets
from ..execution.engines import SHIPPED_OPTIMISATION, Setup
from ..execution.runner import Trial
from ..fitting import replayer
from ..fitting.fitter import Fit
from ..formats import header
from ..formats.option_checks import ProvedEngine
from ..formats.table import Machine
from ..profiling import summary
from ..profiling.leaks import leaks_of
from ..sizing import size
from ..sizing.reference import Request, Survey
from ..sizing.size import Sizing

_STACK_FLAGS = " ".join((*targets.CORTEX_M3_FLAGS, SHIPPED_OPTIMISATION))


def inputs_of(setup: Setup, request: Request, surveys: Sequence[Survey] = ()) -> list[Path]:
    """Only surveys know the modules."""
    modules = [module for survey in surveys for module in survey.workload.modules]
    scripts = (*setup.polyfills, *request.stand_ins, *request.preloads, *request.scripts, *modules)
    paths = [each.path for each in scripts] + [each.path for each in setup.natives]
    return list(dict.fromkeys([*paths, *setup.option_files, *setup.fixups]))


def size_heap(context: Context, setup: Setup, request: Request) -> Sizing:
    args, target = context.args, setup.target.name
    goal = goal_of(context, inputs_of(setup, request))
    run_for = "" if request.run_for_seconds is None else f" --run-for {request.run_for_seconds:.10g}"
    command = f"{args.command} --target {target} {goal_flags(goal)}{run_for}"

    def render_header(trial: Trial, macros: Mapping[str, str], surveys: list[Survey]) -> str:
        engine = ProvedEngine(macros, setup.duktape.files["duktape.c"], trial.collect_percent)
        inputs = inputs_of(setup, request, surveys)
        return header.render(trial.table, replayer.dealt_counts(trial.table), command, inputs, engine)

    def check_machine(machine: Machine) -> None:
        if args.pointer_size not in (None, machine.pointer_size):
            raise PoolError(
                f"--pointer-size {args.pointer_size} does not match --target {target}, which has "
                f"{machine.pointer_size}-byte pointers; leave it out or choose another target"
            )

    return size.size(size.Order(setup, request, goal, render_header, check_machine), context.progress, context.notes)


def _other_memory(sizing: Sizing) -> list[Figure]:
    stack = [("C stack", sizing.stack_bytes, f"with {_STACK_FLAGS}")] if sizing.stack_bytes else []
    return stack + ([("flash", sizing.flash_bytes, "without the C library")] if sizing.flash_bytes else [])


def _costs(sizing: Sizing) -> str:
    scripts = [(s.path, s.peak_live_bytes, s.failed_calls_at_smallest, s.failed_calls) for s in sizing.scripts]
    trades = [
        (trade.region_bytes, trade.collections, f"{ratio:.2f}" if (ratio := trade.instructions_over_roomy) else "-")
        for trade in sizing.trades
    ]
    return (
        f"{columns([('script', 'peak live bytes', 'failed calls: smallest', 'recommended'), *scripts])}\n\n"
        "A failed call makes Duktape collect garbage and ask again, so a tight region costs time:\n"
        f"{columns([('region', 'collections', 'instructions over a roomy run'), *trades])}"
    )


def _proof(sizing: Sizing, target: str) -> str:
    regions = sizing.regions
    kinds = "other addresses, random seeds and region sizes"
    lines = [
        f"Every script ran on {target} with this header, in exactly this region.",
        f"Each also passed {regions.disturbed_runs} disturbed runs on {sizing.searched_on}: {kinds}"
        + (", long-lived blocks taken first." if regions.has_room_for_ballast else "."),
    ]
    if not regions.has_room_for_ballast:
        lines.append("The region has no room for anything else that the firmware keeps in the heap.")
    if not sizing.disturbances.covers_every_address:
        lines.append("With these options, the smallest region holds for the addresses tried, not for every one.")
    if not sizing.stack_bytes:
        lines.append(f"The C stack comes on top; --target {targets.CORTEX_M3} measures it.")
    return "\n".join(lines)


def _warn_of_leaks(context: Context, sizing: Sizing, result: Result) -> None:
    region_bytes = sizing.regions.recommended.table.region_bytes
    for profile in sizing.profiles:
        if leaks := leaks_of(profile):
            result.text += f"\n{summary.leak_warning(leaks)}"
            result.data.setdefault("leaks", []).extend(summary.leaks_as_data(profile, leaks, region_bytes))
            context.notes.append(summary.leak_details(profile, leaks, region_bytes))


def deliver_sizing(context: Context, sizing: Sizing, target: str) -> Result:
    regions = sizing.regions
    peak = max(script.peak_live_bytes for script in sizing.scripts)
    fitted = Fit(regions.recommended.table, regions.smallest.table.region_bytes)
    write_table(context.args, fitted.table, sizing.header)
    result = describe(context, fitted, sizing.ram_bytes, peak, _other_memory(sizing))
    _warn_of_leaks(context, sizing, result)
    result.text = "\n\n".join([result.text, _costs(sizing), _proof(sizing, target)])
    result.data.update(
        target=target,
        searched_on=sizing.searched_on,
        collect_percent=regions.recommended.collect_percent,
        disturbed_runs=regions.disturbed_runs,
        scripts=[{**dataclasses.asdict(script), "path": str(script.path)} for script in sizing.scripts],
        trades=list(map(dataclasses.asdict, sizing.trades)),
        functions_not_run=[{**place._asdict(), "file": str(place.file)} for place in sizing.functions_not_run],
    )
    if sizing.stack_bytes:
        result.data.update(stack_bytes=sizing.stack_bytes, stack_compiler_flags=_STACK_FLAGS)
    return result
