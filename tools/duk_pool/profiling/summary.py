"""What is said of a profile, in the same words by profile, tune and build."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..scripts.programs import MAX_RUN_SECONDS
from .leaks import Leak, hours_until_full, leaks_of
from .sites import KINDS, Profile, Site

_NAMED_LINES = 3
_SHOWN_LEAKS = 5
_LONGER_RUN = 10
_UNITS = (("days", 86400), ("hours", 3600), ("minutes", 60))


def duration(seconds: float) -> str:
    unit, length = next((pair for pair in _UNITS if seconds >= 2 * pair[1]), ("seconds", 1))
    return f"{seconds / length:.1f}".removesuffix(".0") + f" {unit}"


def length_of(profile: Profile) -> str:
    if profile.virtual_seconds is None:
        return "one pass through the script, with no timers"
    callbacks = f", in {profile.callbacks} callback{'s' * (profile.callbacks > 1)}" if profile.callbacks else ""
    return f"{profile.virtual_seconds:.10g} virtual seconds{callbacks}"


def kinds_of(site: Site) -> str:
    """The two that have most of its bytes."""
    ranked = sorted(zip(site.kinds, KINDS), reverse=True)[:2]
    return ", ".join(kind for amount, kind in ranked if amount.bytes > ranked[0][0].bytes / 4)


def named(site: Site) -> str:
    return f"{site.name} in {site.place.function}" if site.place.function else site.name


def telling_request(profile: Profile) -> str:
    """A region needs room for it on top of what is reachable: a table that grows exists twice for a moment."""
    place, size = profile.failed_request or profile.largest_request
    at = f", at {place}" if place.line else ""
    return f"The {'request that failed' if profile.failed_request else 'largest request'} was for {size} bytes{at}."


def _leak_line(leak: Leak) -> str:
    rate = f"{leak.bytes_per_hour:.0f} bytes a virtual hour" if leak.bytes_per_hour else f"{leak.grown_bytes} bytes"
    return f"{named(leak.site)} leaks {rate}, kept by {leak.site.path}"


def holders(profiles: Sequence[Profile]) -> str:
    """Follows "does not fit". Of several scripts, it speaks of the one that keeps most."""
    if not profiles:
        return ""
    profile = max(profiles, key=lambda each: each.peak.bytes)
    largest = [site for site in profile.sites if site.is_line and site.peak.bytes][:_NAMED_LINES]
    no_line = sum(site.peak.bytes for site in profile.sites if not site.is_line)
    lines = [f"At its peak {profile.script} keeps {profile.peak.bytes} bytes reachable. The largest lines:"]
    lines += [f"    {named(site)}: {site.peak.bytes} bytes ({kinds_of(site)})" for site in largest]
    lines.append(f"    no line, but the engine and its compiler: {no_line} bytes")
    lines.append(telling_request(profile))
    if profile.virtual_seconds:
        lines += map(_leak_line, leaks_of(profile)[:_NAMED_LINES])
    return "".join(f"\n{line}" for line in [*lines, f"For all lines, run 'duk-pool profile {profile.script}'"])


def _forecast(profile: Profile, leaks: Sequence[Leak], region_bytes: int) -> str:
    if profile.failed_request or profile.bytes_at_end >= region_bytes:
        return "Memory ran out there." if profile.failed_request else f"It has outgrown {region_bytes} bytes."
    hours = hours_until_full(profile, leaks, region_bytes)
    runs = 1 + (region_bytes - profile.bytes_at_end) / sum(leak.grown_bytes for leak in leaks)
    wait = f"a run {runs:.1f} times as long" if hours is None else duration(3600 * hours)
    return f"A region of {region_bytes} bytes is full after {wait}, at the latest."


def outlook(profile: Profile, leaks: Sequence[Leak], region_bytes: int) -> list[str]:
    """Sentences on when the region is full, and on how to tell a leak from a cache."""
    seconds = profile.program.run_for_seconds or profile.virtual_seconds or 0
    longer = f"run again with --run-for {min(math.ceil(_LONGER_RUN * seconds), MAX_RUN_SECONDS)}"
    test = longer if profile.was_stopped else f"make the script work {_LONGER_RUN} times as long"
    advice = "" if profile.failed_request else f" To tell, {test}: only a leak goes on growing."
    return [
        f"The run was {length_of(profile)}. {_forecast(profile, leaks, region_bytes)}",
        f"A table or bounded cache that is still filling looks the same.{advice}",
    ]


def leak_warning(leaks: Sequence[Leak]) -> str:
    names = ", ".join(leak.site.name for leak in leaks[:_NAMED_LINES])
    return f"Warning: the heap keeps growing, at {names}. If that is a leak, no size is enough."


def leak_details(profile: Profile, leaks: Sequence[Leak], region_bytes: int) -> str:
    rest = [f"and {len(leaks) - _SHOWN_LEAKS} more lines"] if len(leaks) > _SHOWN_LEAKS else []
    lines = [f"    {line}" for line in (*map(_leak_line, leaks[:_SHOWN_LEAKS]), *rest)]
    heading = f"{profile.script} keeps growing until the run ends:"
    return "\n".join([heading, *lines, *outlook(profile, leaks, region_bytes)])
