"""Reports which lines of a script hold the heap, and which of them leak."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ..profiling import summary
from ..profiling.leaks import Leak, hours_until_full, leaks_of
from ..profiling.profiler import Profiling
from ..profiling.sites import KINDS, Amount, Profile, Site, total
from .result import Result, columns_with_remarks, counted

_SHOWN_LINES = 8
_SHOWN_GARBAGE_LINES = 3


def _table(heading: str, rows: Sequence[tuple[str, Amount, str]], shown: int) -> str:
    """Lays out rows of a name, an amount and a remark. The rows after the first `shown` are summed into one."""
    whole = total(amount for _, amount, _ in rows)
    if len(rows) > shown + 1:
        rest = counted(len(rows) - shown, "more line"), total(amount for _, amount, _ in rows[shown:]), ""
        rows = [*rows[:shown], rest]
    cells = [(name, *amount, f"{amount.bytes / whole.bytes:.0%}", remark) for name, amount, remark in rows]
    return columns_with_remarks([(heading, "bytes", "blocks", "", ""), *cells])


def _text(profile: Profile, region_bytes: int) -> str:
    peak, leaks = profile.peak, leaks_of(profile)
    held = [(summary.named(site), site.peak, summary.kinds_of(site)) for site in profile.sites if site.peak.bytes]
    kinds = [(kind, amount, "") for kind, amount in profile.kinds.items() if amount.bytes]
    garbage = [(summary.named(site), site.garbage, "") for site in profile.garbage_sites]
    parts = [
        f"{profile.script}: at the peak, {peak.bytes} bytes in {peak.blocks} blocks are reachable.\n"
        f"Together with {profile.garbage_at_peak} bytes of garbage, {profile.allocator_bytes} bytes are allocated.\n"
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


def _place_as_data(profile: Profile, site: Site) -> dict[str, Any]:
    file, line, function = site.place
    return {"file": str(file or site.name), "line": line, "function": function, "script": str(profile.script)}


def leaks_as_data(profile: Profile, leaks: Sequence[Leak], region_bytes: int) -> list[dict[str, Any]]:
    hours = hours_until_full(profile, leaks, region_bytes)
    return [
        {
            **_place_as_data(profile, leak.site),
            "grown_bytes": leak.grown_bytes,
            "bytes_per_hour": leak.bytes_per_hour and round(leak.bytes_per_hour),
            "path": leak.site.path,
            "hours_until_full": hours and round(hours, 4),
        }
        for leak in leaks
    ]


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
            **_place_as_data(profile, site),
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
        "leaks": [leak for each in profiles for leak in leaks_as_data(each, leaks_of(each), region_bytes)],
        "scripts": list(map(_script_as_data, profiles)),
    }


def describe_profiles(done: Profiling, region_bytes: int) -> Result:
    failures = done.failures or [
        f"{profile.script}: does not fit in {region_bytes} bytes: it keeps {profile.peak.bytes} bytes reachable"
        for profile in done.profiles
        if profile.peak.bytes > region_bytes
    ]
    text = "\n\n".join(_text(profile, region_bytes) for profile in done.profiles)
    return Result(_data(done.profiles, region_bytes), text, "\n".join(failures) or None)
