"""How analysis reports that it is advancing, and how a terminal shows it."""

from __future__ import annotations

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator

# Called with what is being done and how much of it is done, from 0 to 1. An empty text erases the meter at once.
Progress = Callable[[str, float], None]

_QUIET_SECONDS = 0.5
_REFRESH_SECONDS = 0.1

_lock = threading.Lock()
# What has been announced. None unless a command runs whose standard error is no terminal.
_announced: set[str] | None = None


def no_progress(_stage: str, _fraction: float) -> None:
    pass


def announce(slow_work: str) -> None:
    """Explains a long silence, once for each command, to a log or a pipe. A terminal has its meter."""
    with _lock:
        if _announced is not None and slow_work not in _announced:
            _announced.add(slow_work)
            print(f"duk-pool: {slow_work}", file=sys.stderr, flush=True)


@contextlib.contextmanager
def _announcing() -> Iterator[None]:
    global _announced  # noqa: PLW0603 (there is one standard error)
    _announced = set()
    try:
        yield
    finally:
        _announced = None


def _plain_meter(stage: str, fraction: float) -> str:
    return f"{stage}: {fraction:4.0%}"


def _best_meter() -> Callable[[str, float], str]:
    try:
        from tqdm import tqdm  # noqa: PLC0415 (a checkout may lack it)
    except ImportError:
        return _plain_meter
    is_ascii = not (sys.stderr.encoding or "").lower().startswith("utf")
    return lambda stage, fraction: str(
        tqdm.format_meter(fraction, 1, 0, ncols=78, prefix=stage, ascii=is_ascii, bar_format="{l_bar}{bar}|")
    )


@contextlib.contextmanager
def terminal_progress() -> Iterator[Progress]:
    """One line on standard error that is erased at the end. Short work shows nothing, and a pipe only `announce`."""
    if not sys.stderr.isatty():
        with _announcing():
            yield no_progress
        return
    meter = _best_meter()
    latest: tuple[str, float] | None = None
    width, is_done, drawing = 0, threading.Event(), threading.Lock()

    def draw() -> None:
        nonlocal width
        with drawing:
            line = meter(*latest) if latest else ""
            if line or width:
                # Spaces erase on every console; escape codes do not.
                print(f"\r{line:<{width}}", end="" if line else "\r", file=sys.stderr, flush=True)
            width = max(width, len(line)) if line else 0

    def remember(stage: str, fraction: float) -> None:
        nonlocal latest
        latest = (stage, min(fraction, 1)) if stage else None
        if not stage:
            draw()

    # A thread draws, so that a stage shows even if it reports only its start.
    def keep_drawing() -> None:
        pause = _QUIET_SECONDS
        while not is_done.wait(pause):
            draw()
            pause = _REFRESH_SECONDS

    drawer = threading.Thread(target=keep_drawing, daemon=True)
    drawer.start()
    try:
        yield remember
    finally:
        is_done.set()
        drawer.join()
        remember("", 0)
