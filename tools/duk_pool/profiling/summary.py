"""Sentences about a profile, which `profile`, `tune` and `build` share."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..diagnosis.failures import OutOfMemoryError
from ..errors import DoesNotFitError
from ..scripts.programs import MAX_RUN_SECONDS
from .leaks import Leak, hours_until_full, leaks_of
from .retainers import PROMISE_HANDLERS
from .sites import KINDS, Profile, Site

_NAMED_LINES = 3
_SHOWN_LEAKS = 5
_LONGER_RUN = 10
_PROMISE_ADVICE = (
    "A promise that never settles keeps all that waits for it. So does a chain in which each `then` returns the next "
    "promise: start the next round without returning it, or use a loop with `await`."
)
_UNITS = (("days", 86400), ("hours", 3600), ("minutes", 60))


def duration(seconds: float) -> str:
    unit, length = next((pair for pair in _UNITS if seconds >= 2 * pair[1]), ("seconds", 1))
    return f"{seconds / length:.1f}".removesuffix(".0") + f" {unit}"


def length_of(profile: Profile) -> str:
    if profile.virtual_seconds is None:
        return "one pass through the script, with no timers"
    noun = "callback" if profile.callbacks == 1 else "callbacks"
    callbacks = f" long, with {profile.callbacks} {noun}" if profile.callbacks else " long"
    return f"{profile.virtual_seconds:.10g} virtual seconds{callbacks}"


def kinds_of(site: Site) -> str:
    """Names the one or two kinds of block that have most of a line's bytes."""
    ranked = sorted(zip(site.kinds, KINDS), reverse=True)[:2]
    return ", ".join(kind for amount, kind in ranked if amount.bytes > ranked[0][0].bytes / 4)


def named(site: Site) -> str:
    return f"{site.name} in {site.place.function}" if site.place.function else site.name


def telling_request(profile: Profile) -> str:
    """Describes the failed or the largest request, for which a heap needs room on top of what is reachable."""
    place, size = profile.failed_request or profile.largest_request
    at = f", at {place}" if place.line else ""
    return f"The {'request that failed' if profile.failed_request else 'largest request'} was for {size} bytes{at}."


def _leak_line(leak: Leak) -> str:
    rate = f"{leak.bytes_per_hour:.0f} bytes per virtual hour" if leak.bytes_per_hour else f"{leak.grown_bytes} bytes"
    return f"{named(leak.site)} leaks {rate}, kept by {leak.site.path}"


def _leak_lines(leaks: Sequence[Leak]) -> list[str]:
    is_of_promises = any(leak.site.path.endswith(PROMISE_HANDLERS) for leak in leaks)
    return [*map(_leak_line, leaks), *([_PROMISE_ADVICE] if is_of_promises else [])]


def holders(profiles: Sequence[Profile]) -> str:
    """Lists the lines that hold most memory, in the script that needs most, for a "does not fit" message."""
    if not profiles:
        return ""
    profile = max(profiles, key=lambda each: each.peak.bytes)
    largest = [site for site in profile.sites if site.is_line and site.peak.bytes][:_NAMED_LINES]
    no_line = sum(site.peak.bytes for site in profile.sites if not site.is_line)
    lines = [f"At its peak {profile.script} keeps {profile.peak.bytes} bytes reachable. These lines hold most:"]
    lines += [f"    {named(site)}: {site.peak.bytes} bytes ({kinds_of(site)})" for site in largest]
    lines.append(f"    the engine and its compiler: {no_line} bytes")
    lines.append(telling_request(profile))
    if profile.virtual_seconds:
        lines += _leak_lines(leaks_of(profile)[:_NAMED_LINES])
    return "".join(f"\n{line}" for line in [*lines, f"For all lines, run 'duk-pool profile {profile.script}'"])


def explained(error: DoesNotFitError, profiles: Sequence[Profile]) -> str:
    """The message of the error, with the lines that hold most. A larger region is no remedy for a leak."""
    leaks = [leak for profile in profiles if profile.virtual_seconds for leak in leaks_of(profile)]
    if not (leaks and isinstance(error, OutOfMemoryError)):
        return f"{error}{holders(profiles)}"
    return f"{error.cause}.\n{leak_warning(leaks)}{holders(profiles)}"


def _forecast(profile: Profile, leaks: Sequence[Leak], region_bytes: int) -> str:
    if profile.failed_request or profile.bytes_at_end >= region_bytes:
        return "Then memory ran out." if profile.failed_request else f"The script has outgrown {region_bytes} bytes."
    hours = hours_until_full(profile, leaks, region_bytes)
    runs = 1 + (region_bytes - profile.bytes_at_end) / sum(leak.grown_bytes for leak in leaks)
    when = f"if the script ran {runs:.1f} times as long" if hours is None else f"within {duration(3600 * hours)}"
    return f"At this rate, the {region_bytes}-byte heap would be full {when}."


def outlook(profile: Profile, leaks: Sequence[Leak], region_bytes: int) -> list[str]:
    """Sentences on when the region is full, and on how to tell a leak from a cache."""
    seconds = profile.program.run_for_seconds or profile.virtual_seconds or 0
    longer = f"run again with --run-for {min(math.ceil(_LONGER_RUN * seconds), MAX_RUN_SECONDS)}"
    test = longer if profile.was_stopped else f"make the script work {_LONGER_RUN} times as long"
    advice = "" if profile.failed_request else f" To find out, {test}: only a leak keeps growing."
    return [
        f"The run was {length_of(profile)}. {_forecast(profile, leaks, region_bytes)}",
        f"This may also be a table or a cache that is not full yet.{advice}",
    ]


def leak_warning(leaks: Sequence[Leak]) -> str:
    names = ", ".join(leak.site.name for leak in leaks[:_NAMED_LINES])
    return f"Warning: the heap keeps growing, at {names}. If that is a leak, no size is enough."


def leak_details(profile: Profile, leaks: Sequence[Leak], region_bytes: int) -> str:
    rest = [f"and {len(leaks) - _SHOWN_LEAKS} more lines"] if len(leaks) > _SHOWN_LEAKS else []
    lines = [f"    {line}" for line in (*_leak_lines(leaks[:_SHOWN_LEAKS]), *rest)]
    heading = f"{profile.script} keeps growing until the run ends:"
    return "\n".join([heading, *lines, *outlook(profile, leaks, region_bytes)])
