"""Reports the size that `tune` or `build` found: first the answer, then warnings, then how it was tested."""

from __future__ import annotations

import dataclasses
from typing import Any

from ..harness import targets
from ..profiling import summary
from ..profiling.leaks import leaks_of
from ..profiling.lengths import Lengths
from ..sizing.measurements import Sizing
from ..sizing.regions import Regions
from .fit_report import describe_fit
from .profile_report import leaks_as_data
from .result import Result, columns, columns_with_remarks


def _answer(sizing: Sizing) -> str:
    fit, stack, target = sizing.regions.fit, sizing.stack_bytes or 0, sizing.project.settings.target
    region = fit.table.region_bytes
    rows = [
        ("RAM", sizing.ram_bytes + stack, f"bytes on {target.name}{'' if stack else ', without the C stack'}"),
        ("  heap", region, f"{fit.spare_percent:.0f}% above the smallest region, {fit.smallest_region_bytes}"),
        ("  state", sizing.ram_bytes - region, ""),
        ("  C stack", stack, f"with {target.stack_flags}"),
        ("Flash", linked, f"bytes, linked {'with' if target.links_c_library else 'without'} the C library")
        if (linked := sizing.flash.linked_bytes)
        else ("Flash", sizing.flash.object_bytes, "bytes before linking, without the C library"),
    ]
    return columns_with_remarks([row for row in rows if row[1]])


def _costs(sizing: Sizing) -> str:
    scripts = [(s.path, s.peak_live_bytes, s.failed_calls_at_smallest, s.failed_calls) for s in sizing.scripts]
    costs = [(c.region_bytes, c.collections, f"{c.slowdown:.2f}" if c.slowdown else "-") for c in sizing.costs]
    return (
        f"{columns([('script', 'peak live bytes', 'failed calls: smallest', 'recommended'), *scripts])}\n\n"
        "After a failed call, Duktape collects garbage and tries again. A small region therefore costs time:\n"
        f"{columns([('region', 'collections', 'instructions (largest region = 1)'), *costs])}"
    )


def _in_words(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _variation(sizing: Sizing) -> str:
    inputs = [each.inputs for each in sizing.references if each.inputs.vary]
    padding = max((each.padding_percent for each in inputs), default=0)
    changes = {
        "shorter strings and buffers from the board": any(each.are_shortened for each in inputs),
        "lower counts": any(each.have_lower_counts for each in inputs),
        f"up to {padding}% of padding in each string and buffer": padding and sizing.regions.fit.table.has_arena,
    }
    made = [change for change, is_made in changes.items() if is_made]
    return f"Real inputs vary, so some of those runs had {_in_words(made)}." if made else ""


def _cost_of_variation(varied: Regions, exact: Regions) -> str:
    rows = [
        (name, before.table.region_bytes, after.table.region_bytes)
        for name, before, after in (
            ("heap", exact.recommended, varied.recommended),
            ("smallest region", exact.smallest, varied.smallest),
        )
    ]
    priced = [(*row, f"{row[2] / row[1] - 1:+.0%}") for row in rows]
    return (
        "Inputs of unequal lengths leave gaps in the heap, which cost RAM:\n"
        f"{columns([('bytes', 'exact lengths', 'varied lengths', 'cost'), *priced])}"
    )


def _length(lengths: Lengths, sizing: Sizing) -> str:
    text = f"The timers of {lengths.whole.script} ran for {summary.duration(lengths.covered_seconds or 0)}"
    if lengths.proof != lengths.whole and sizing.searched_on != sizing.project.settings.target.name:
        return f"{text} on {sizing.searched_on}. QEMU is slow, so it repeated only the start of that run."
    return f"{text}."


def _proof(sizing: Sizing) -> str:
    regions = sizing.regions
    kinds = ["other heap addresses", "larger heaps"]
    if sizing.disturbances.draws_random:
        kinds.append("other random seeds")
    if sizing.disturbances.reads_clock:
        kinds.append("a slower CPU")
    if regions.has_room_for_ballast:
        kinds.append("extra long-lived blocks")
    target = sizing.project.settings.target.name
    lines = [
        f"Every script ran on {target} with this pool table, in a heap of exactly this size.",
        f"Each also passed {regions.disturbed_runs} disturbed runs on {sizing.searched_on}, with {_in_words(kinds)}.",
    ]
    lines += filter(None, [_variation(sizing)])
    lines += [_length(each.lengths, sizing) for each in sizing.references if each.lengths.covered_seconds]
    if not regions.has_room_for_ballast:
        lines.append("The heap has no room to spare for anything else that your firmware allocates in it.")
    if not sizing.disturbances.covers_every_address:
        lines.append("With these options the heap's address affects the size, and only some addresses were tried.")
    if not sizing.stack_bytes:
        lines.append(f"The C stack is not included. To measure it, pass --target {targets.CORTEX_M3}.")
    return "\n".join(lines)


def _data(sizing: Sizing) -> dict[str, Any]:
    stack = {"stack_bytes": sizing.stack_bytes, "stack_compiler_flags": sizing.project.settings.target.stack_flags}
    return {
        "target": sizing.project.settings.target.name,
        "searched_on": sizing.searched_on,
        "collect_percent": sizing.regions.recommended.collect_percent,
        "disturbed_runs": sizing.regions.disturbed_runs,
        "varied_lengths": sizing.disturbances.varies_lengths,
        "scripts": [{**dataclasses.asdict(script), "path": str(script.path)} for script in sizing.scripts],
        "trades": [
            {"region_bytes": c.region_bytes, "collections": c.collections, "instructions_over_roomy": c.slowdown}
            for c in sizing.costs
        ],
        "functions_not_run": [{**place._asdict(), "file": str(place.file)} for place in sizing.functions_not_run],
        **(stack if sizing.stack_bytes else {}),
    }


def describe_sizing(sizing: Sizing, is_verbose: bool, notes: list[str]) -> Result:
    """Turns a sizing into text and JSON. The details of any leak are added to `notes`."""
    fit = sizing.regions.fit
    tables = describe_fit(fit, sizing.ram_bytes, max(script.peak_live_bytes for script in sizing.scripts))
    data, answer = {**tables.data, **_data(sizing)}, [_answer(sizing)]
    lengths = [each.lengths for each in sizing.references]
    warnings = [f"the size {each.warning}" for each in lengths if each.shortfall]
    warnings += dict.fromkeys(warning for each in sizing.references for warning in each.inputs.warnings)
    warnings += filter(None, [sizing.unmet_budget])
    answer += [f"Warning: {warning}" for warning in warnings]
    data.update(
        covered_seconds=min(filter(None, (each.covered_seconds for each in lengths)), default=None), warnings=warnings
    )
    for profile in filter(None, (each.profile for each in lengths)):
        if leaks := leaks_of(profile):
            answer.append(summary.leak_warning(leaks))
            data.setdefault("leaks", []).extend(leaks_as_data(profile, leaks, fit.table.region_bytes))
            notes.append(summary.leak_details(profile, leaks, fit.table.region_bytes))
    details = [tables.text, _costs(sizing)] if is_verbose else []
    if sizing.with_exact_lengths:
        details.append(_cost_of_variation(sizing.regions, sizing.with_exact_lengths))
    return Result(data, "\n\n".join(["\n".join(answer), _proof(sizing), *details]))
