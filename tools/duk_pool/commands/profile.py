"""duk-pool profile"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import PoolError
from ..files import refuse_overwriting, write_files
from ..profiling import summary
from ..profiling.leaks import leaks_of
from ..profiling.profiler import profile_scripts
from ..profiling.sites import KINDS, Amount, Profile, total
from ..reporters.size_report import inputs_of
from .common import Context, Result, add_command, columns, counted, size
from .report import INSTALL_EXTRA, can_draw
from .script_flags import add_flash_flags, flash_setup, request_of

if TYPE_CHECKING:
    from .common import Commands

_SHOWN_LINES = 8
_SHOWN_GARBAGE_LINES = 3


def _table(heading: str, rows: Sequence[tuple[str, Amount, str]], shown: int) -> str:
    """Each row has a name, an amount and a remark. Those past `shown` are summed."""
    whole = total(amount for _, amount, _ in rows)
    if len(rows) > shown + 1:
        rest = counted(len(rows) - shown, "more line"), total(amount for _, amount, _ in rows[shown:]), ""
        rows = [*rows[:shown], rest]
    cells = [(name, *amount, f"{amount.bytes / whole.bytes:.0%}") for name, amount, _ in rows]
    lines = columns([(heading, "bytes", "blocks", ""), *cells]).split("\n")
    return "\n".join(f"{line}  {remark}".rstrip() for line, remark in zip(lines, ["", *(row[2] for row in rows)]))


def _text(profile: Profile, region_bytes: int) -> str:
    peak, leaks = profile.peak, leaks_of(profile)
    held = [(summary.named(site), site.peak, summary.kinds_of(site)) for site in profile.sites if site.peak.bytes]
    kinds = [(kind, amount, "") for kind, amount in profile.kinds.items() if amount.bytes]
    garbage = [(summary.named(site), site.garbage, "") for site in profile.garbage_sites]
    parts = [
        f"{profile.script}: at the peak, {peak.bytes} bytes in {peak.blocks} blocks are reachable.\n"
        f"With {profile.garbage_at_peak} bytes of garbage, the allocator counts {profile.allocator_bytes}.\n"
        f"{summary.telling_request(profile)}",
        _table("allocated by", held, _SHOWN_LINES),
        _table("kind", kinds, len(KINDS)),
        _table("garbage that only a collection frees", garbage, _SHOWN_GARBAGE_LINES)
        if garbage
        else "No garbage had to wait for a collection.",
        summary.leak_details(profile, leaks, region_bytes)
        if leaks
        else f"No line keeps growing. The run was {summary.length_of(profile)}.",
    ]
    return "\n\n".join(parts)


def _kinds_as_data(kinds: Iterable[tuple[str, Amount]]) -> dict[str, dict[str, int]]:
    return {kind: amount._asdict() for kind, amount in kinds if amount.bytes}


def _script_as_data(profile: Profile) -> dict[str, Any]:
    return {
        "script": str(profile.script),
        "peak_bytes": profile.peak.bytes,
        "peak_blocks": profile.peak.blocks,
        "garbage_bytes_at_peak": profile.garbage_at_peak,
        "allocator_bytes_at_peak": profile.allocator_bytes,
        "kinds": _kinds_as_data(profile.kinds.items()),
        "virtual_seconds": profile.virtual_seconds,
        "callbacks": profile.callbacks,
        "ran_out_of_memory": profile.failed_request is not None,
        "largest_request_bytes": profile.largest_request.bytes,
    }


def _data(profiles: Sequence[Profile], region_bytes: int) -> dict[str, Any]:
    sites = [
        {
            **summary.place_as_data(profile, site),
            "peak_bytes": site.peak.bytes,
            "peak_blocks": site.peak.blocks,
            "kinds": _kinds_as_data(zip(KINDS, site.kinds)),
            "garbage_bytes": site.garbage.bytes,
            "garbage_blocks": site.garbage.blocks,
        }
        for profile in profiles
        for site in profile.sites
        if site.peak.bytes or site.garbage.bytes
    ]
    return {
        **_script_as_data(max(profiles, key=lambda profile: profile.peak.bytes)),
        "region_bytes": region_bytes,
        "sites": sorted(sites, key=lambda site: -site["peak_bytes"]),
        "leaks": [leak for each in profiles for leak in summary.leaks_as_data(each, leaks_of(each), region_bytes)],
        "scripts": list(map(_script_as_data, profiles)),
    }


def _run(context: Context) -> Result:
    args = context.args
    request, setup = request_of(args), flash_setup(args)
    if args.out:
        refuse_overwriting([args.out], inputs_of(setup, request))
        if not can_draw():
            raise PoolError(f"--out needs {INSTALL_EXTRA}")
    done = profile_scripts(setup, request, context.progress)
    context.notes += done.notes
    region_bytes = min(args.memory or done.largest_region, done.largest_region)
    texts = [_text(profile, region_bytes) for profile in done.profiles]
    if args.out:
        from ..reporters.profile_page import render  # noqa: PLC0415 (needs the extra)

        refuse_overwriting([args.out], [module.path for each in done.profiles for module in each.workload.modules])
        write_files({args.out: render(done.profiles, region_bytes)})
        texts.append(f"Wrote {args.out}")
    failures = done.failures or [
        f"{profile.script}: does not fit in {region_bytes} bytes: it keeps {profile.peak.bytes} reachable"
        for profile in done.profiles
        if profile.peak.bytes > region_bytes
    ]
    return Result(_data(done.profiles, region_bytes), "\n\n".join(texts), "\n".join(failures) or None)


def register(commands: Commands) -> None:
    what = "say which lines of a script hold the RAM, and whether it leaks"
    parser = add_command(commands, "profile", _run, what, "main.js --run-for 3600 --memory 32K --out profile.html")
    add_flash_flags(parser)
    add = parser.add_argument
    add("--memory", type=size, metavar="SIZE", help="say when a leak fills this region (default: the largest)")
    add("--out", type=Path, metavar="FILE.html", help="also write a page with a chart and the source")
