"""Checks the figures of `build` against --max-ram and --max-flash."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import DoesNotFitError, PoolError
from ..formats.option_checks import NO_SPEED_CHANGES
from ..profiling import summary
from .measurements import Sizing

_SHOWN_PARTS = 5


class Budget(NamedTuple):
    """The most RAM and flash that the user allows, in bytes. None means any amount."""

    ram: int | None = None
    flash: int | None = None


def _advice(flags: Iterator[str]) -> str:
    lines = "".join(f"\n    {flag}" for flag in flags)
    return f"\nThese flags would help:{lines}" if lines else ""


def _ways_to_less_ram(sizing: Sizing, excess: int) -> Iterator[str]:
    fit, project = sizing.regions.fit, sizing.project
    spare = fit.table.region_bytes - fit.smallest_region_bytes
    if spare >= excess:
        yield f"a smaller --margin or --memory gives up some of the {spare} bytes that the heap has to spare"
    if not project.engine.is_on("DUK_USE_HEAPPTR16"):
        yield "--option-file ptrcomp makes the pointers in the heap smaller"
    if project.preloads or any(each.program.modules for each in sizing.references):
        yield "--prerun keeps the objects that a library makes while it loads in flash"
    if project.loaded:
        yield "a smaller file of --loaded needs less room to be compiled"
    if project.stand_ins:
        yield "--native in place of --stand-in keeps the stand-in's own code out of the heap"


def _too_much_ram(sizing: Sizing, total: int, limit: int) -> str:
    region = sizing.regions.fit.table.region_bytes
    parts = {"the heap": region, "the C stack": sizing.stack_bytes, "the state": sizing.ram_bytes - region}
    lines = "".join(f"\n    {name}: {size} bytes" for name, size in parts.items() if size)
    holders = summary.holders([each.lengths.profile for each in sizing.references if each.lengths.profile])
    advice = _advice(_ways_to_less_ram(sizing, total - limit))
    return f"RAM is {total} bytes, which is {total - limit} more than --max-ram allows:{lines}{holders}{advice}"


def _ways_to_less_flash(sizing: Sizing) -> Iterator[str]:
    flash, project = sizing.flash, sizing.project
    if flash.strip_saving:
        yield f"--strip saves {flash.strip_saving} bytes, by leaving out the built-ins that no script names"
    if project.keep:
        yield "each --keep that you drop lets --strip leave out more"
    if project.engine.is_on("DUK_USE_VERBOSE_ERRORS"):
        yield "--option-file no_texts leaves out the texts, files and lines of errors"
    if not project.engine.is_on(NO_SPEED_CHANGES):
        yield f"-D{NO_SPEED_CHANGES} leaves out the code that makes scripts run faster"


def _too_much_flash(sizing: Sizing, total: int, limit: int) -> str:
    lines = [f"flash is {total} bytes, which is {total - limit} more than --max-flash allows."]
    for heading, parts in (("Its largest parts", sizing.flash.parts), ("The largest scripts", sizing.flash.scripts)):
        lines += [f"{heading} are:"] if parts else []
        for name, size, place in parts[:_SHOWN_PARTS]:
            lines.append(f"    {name}: {size} bytes{f', kept by {place}' if place else ''}")
    return "\n".join(lines) + _advice(_ways_to_less_flash(sizing))


def check_budget(sizing: Sizing, budget: Budget) -> None:
    """Raises if a figure, as `build` prints it, is above its limit."""
    ram, flash = sizing.ram_bytes + (sizing.stack_bytes or 0), sizing.flash.linked_bytes or sizing.flash.object_bytes
    excesses = [_too_much_ram(sizing, ram, budget.ram)] if budget.ram and ram > budget.ram else []
    if budget.flash and not flash:
        raise PoolError("--max-flash: flash cannot be measured for this host. Use --target cortex-m3 or wasm32")
    if budget.flash and flash and flash > budget.flash:
        excesses.append(_too_much_flash(sizing, flash, budget.flash))
    if excesses:
        raise DoesNotFitError("does not fit, so the folder was not written: " + "\nAlso, ".join(excesses))
