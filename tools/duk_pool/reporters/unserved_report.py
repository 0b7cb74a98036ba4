"""What to say of a log whose device ran out of memory."""

from __future__ import annotations

from collections.abc import Sequence

from ..fitting import unserved
from ..formats.logs import LIMITS, Log
from .result import counted

_NAMED_SIZES = 10


def unserved_sizes(logs: Sequence[Log]) -> list[int]:
    """The sizes of the requests that were never served, the largest first."""
    return sorted({request.size for log in logs for request in unserved.requests_of(log)}, reverse=True)


def _listed(sizes: Sequence[int]) -> str:
    *rest, last = map(str, sizes[:_NAMED_SIZES])
    named = f"{', '.join(rest)} and {last} bytes" if rest else f"{last} bytes"
    left_out = len(sizes) - _NAMED_SIZES
    return f"{named}, and {counted(left_out, 'smaller size')}" if left_out > 0 else named


def log_note(log: Log) -> str | None:
    """For any command that reads the log. None if the device served every request in the end."""
    requests = unserved.requests_of(log)
    if not requests:
        return None
    return (
        f"{log.name}:{requests[0].line}: the device ran out of memory, so this log shows too little. It never served "
        f"requests for {_listed(unserved_sizes([log]))}. Record the log again in a larger region"
    )


def fit_warning(sizes: Sequence[int]) -> str:
    """For a table that was fitted with room for requests of these sizes."""
    too_large = f", except for those above {LIMITS.block_bytes} bytes" if sizes[0] > LIMITS.block_bytes else ""
    return (
        "the device ran out of memory, so it may need more than this. The table has room for the requests that were "
        f"never served ({_listed(sizes)}){too_large}, but not for the work that would have followed them"
    )
