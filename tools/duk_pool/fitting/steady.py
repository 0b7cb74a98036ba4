"""Searches for region sizes, where more memory does not always help."""

from __future__ import annotations

from collections.abc import Callable

from ..formats.table import MAX_REGION_BYTES

STEP_BYTES = 256
PASSES_IN_A_ROW = 4
LARGEST_STEADY_REGION = MAX_REGION_BYTES - STEP_BYTES * PASSES_IN_A_ROW

Test = Callable[[int], bool]


def is_steady(passes: Test, size: int) -> bool:
    """A size counts only if the next three steps pass too."""
    return all(passes(size + i * STEP_BYTES) for i in range(PASSES_IN_A_ROW))


def bisect(passes: Test, low: int, high: int, step: int) -> int:
    """A multiple of `step` above `low` that passes while the one below fails. `high` is taken to pass."""
    low, high = low // step, -(-high // step)
    while high - low > 1:
        middle = (low + high) // 2
        if passes(middle * step):
            high = middle
        else:
            low = middle
    return high * step


def first_steady(passes: Test, start: int, limit: int = LARGEST_STEADY_REGION) -> int | None:
    """The first steady size from `start` to `limit`, in steps that grow while sizes keep failing."""
    size, tries = start, 0
    while size <= limit:
        if is_steady(passes, size):
            return size
        size += STEP_BYTES << max(0, tries // 8 - 3)
        tries += 1
    return None
