"""Searches for region sizes, where more memory does not always help."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator

from ..formats.table import MAX_REGION_BYTES

STEP_BYTES = 256
PASSES_IN_A_ROW = 4
LARGEST_STEADY_REGION = MAX_REGION_BYTES - STEP_BYTES * PASSES_IN_A_ROW
# Near the limit, passing and failing sizes alternate over about this range.
_RAGGED_BYTES = 8 * STEP_BYTES

Test = Callable[[int], bool]


def _failing_step(passes: Test, size: int) -> int | None:
    return next(itertools.filterfalse(passes, range(size, size + PASSES_IN_A_ROW * STEP_BYTES, STEP_BYTES)), None)


def is_steady(passes: Test, size: int) -> bool:
    """A size counts only if the next three steps pass too."""
    return _failing_step(passes, size) is None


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


def upwards(start: int, single_steps: int) -> Iterator[int]:
    """Sizes without end. After `single_steps`, the step doubles at every eighth."""
    steps = (STEP_BYTES << max(0, (tries - single_steps) // 8 + 1) for tries in itertools.count())
    return itertools.accumulate(steps, initial=start)


def first_steady(passes: Test, start: int, limit: int = LARGEST_STEADY_REGION) -> int | None:
    sizes = itertools.takewhile(lambda size: size <= limit, upwards(start, 32))
    return next((size for size in sizes if is_steady(passes, size)), None)


def lowest_steady(passes: Test, start: int) -> int | None:
    """Looks below `start` until a whole ragged range has had no steady size."""
    lowest, size, stride = None, start, _RAGGED_BYTES
    while size > stride and passes(size - stride):
        size, stride = size - stride, 2 * stride
    if size < start:
        size = min(bisect(passes, max(size - stride, 0), size, 4 * STEP_BYTES) + _RAGGED_BYTES // 2, start)
        lowest = first_steady(passes, size, start)
    while size > max((lowest or start) - _RAGGED_BYTES, 0):
        failing = _failing_step(passes, size)
        lowest, size = (
            (size, size - STEP_BYTES) if failing is None else (lowest, failing - PASSES_IN_A_ROW * STEP_BYTES)
        )
    return lowest
