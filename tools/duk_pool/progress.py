"""How analysis reports that it is advancing, and how a terminal shows it."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

# Called with what is being done and how much of it is done, from 0 to 1.
Progress = Callable[[str, float], None]

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.1


def no_progress(_stage: str, _fraction: float) -> None:
    pass


def _plain_meter(stage: str, fraction: float) -> str:
    return f"{stage}: {fraction:4.0%}"


def _best_meter() -> Callable[[str, float], str]:
    try:
        from tqdm import tqdm  # noqa: PLC0415 (a checkout may lack it)
    except ImportError:
        return _plain_meter
    return lambda stage, fraction: str(
        tqdm.format_meter(fraction, 1, 0, ncols=78, prefix=stage, bar_format="{l_bar}{bar}|")
    )


@contextlib.contextmanager
def terminal_progress() -> Iterator[Progress]:
    """One line on standard error that is erased at the end. Short work and pipes show nothing."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    meter = _best_meter()
    due = time.monotonic() + _QUIET_SECONDS

    def show(stage: str, fraction: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _REFRESH_SECONDS
            print(f"\r{meter(stage, min(fraction, 1))}\x1b[K", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)
