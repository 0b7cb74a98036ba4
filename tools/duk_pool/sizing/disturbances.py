"""The ways in which a device's run differs from ours, as runs that a size must pass."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..fitting.steady import PASSES_IN_A_ROW, STEP_BYTES
from ..formats.defines import Setting, c_number
from ..harness.runner import HeapConfig, Variation
from .inputs import PADDING_PERCENT
from .reference import Reference

# Duktape seeds string hashes with the heap's address, and frees strings in the order of its table of them.
# With the presets' table of 128 chains, only the address modulo 128 decides that order.
ADDRESS_PERIOD = 128
_SEEDS = 16
_BALLAST_BYTES = (128, 256, 384, 512) * 3
_LARGER_SHARES = (0.03, 0.1, 0.3, 1)


@dataclass(frozen=True)
class Disturbances:
    """Makes the heaps of the disturbed runs, for scripts that depend on the things that the fields name."""

    align: int
    addresses: int
    covers_every_address: bool
    draws_random: bool = False
    reads_clock: bool = False
    varies_lengths: bool = False

    @property
    def seeds(self) -> int:
        """How many seeds to try. Each gives other random numbers, and with an odd one, reading the clock takes time."""
        return _SEEDS if self.draws_random else 1 + self.reads_clock

    def varied(self, heap: HeapConfig, turn: int) -> HeapConfig:
        """The heap at another address and with another seed. Turns from 0 take each address and seed in order."""
        return dataclasses.replace(heap, offset=turn % self.addresses * self.align, seed=turn % self.seeds)

    def with_lengths(self, heap: HeapConfig, turn: int, is_long: bool = False) -> HeapConfig:
        """As `varied`, with other lengths of strings and buffers too. Two turns pad them, and the next two shorten."""
        if not self.varies_lengths:
            return self.varied(heap, turn)
        shortens = turn // 2 % 2 == 1
        variation = Variation(0 if shortens else PADDING_PERCENT, shortens, turn, is_long)
        return dataclasses.replace(self.varied(heap, turn), variation=variation)

    def each_kind_of_lengths(self, heap: HeapConfig, is_long: bool = False) -> list[HeapConfig]:
        return [self.with_lengths(heap, turn, is_long) for turn in (1, 2)] if self.varies_lengths else []

    def for_size(self, heap: HeapConfig, size: int) -> HeapConfig:
        """One of the heaps of `anywhere`, chosen so that neighbouring sizes get other addresses and seeds."""
        return self.with_lengths(heap.in_region(size), size // STEP_BYTES * 11)

    def anywhere(self, heap: HeapConfig) -> list[HeapConfig]:
        """The same region at other addresses, with other seeds and lengths, and the next steps above it."""
        size = heap.table.region_bytes
        steps = [self.for_size(heap, size + step * STEP_BYTES) for step in range(1, PASSES_IN_A_ROW)]
        lengths = self.each_kind_of_lengths(heap, is_long=True)
        return steps + lengths + [self.varied(heap, turn) for turn in range(max(self.addresses, self.seeds))]

    def larger(self, heap: HeapConfig) -> list[HeapConfig]:
        size = heap.table.region_bytes
        return [self.for_size(heap, size + int(size * share) // self.align * self.align) for share in _LARGER_SHARES]

    def crowded(self, heap: HeapConfig) -> list[HeapConfig]:
        """The heap with some long-lived blocks taken first, as a few more bindings would take them."""
        return [
            dataclasses.replace(self.with_lengths(heap, 5 * turn), ballast_bytes=ballast - 4 * turn)
            for turn, ballast in enumerate(_BALLAST_BYTES)
        ]


def disturbances_for(macros: Mapping[str, Setting], align: int, references: Sequence[Reference]) -> Disturbances:
    draws_random, reads_clock = (
        any(each.lengths.run.figures[name] for each in references) for name in ("drew_random", "read_clock")
    )
    varies_lengths = any(each.inputs.vary for each in references)
    if "DUK_USE_ROM_STRINGS" in macros:
        # Strings in flash need a fixed seed, so the address decides nothing. A second one checks that.
        return Disturbances(align, 2, True, draws_random, reads_clock, varies_lengths)
    chains = c_number(macros.get("DUK_USE_STRTAB_MAXSIZE"))
    is_covered = chains is not None and chains <= ADDRESS_PERIOD and "DUK_USE_STRHASH_DENSE" not in macros
    return Disturbances(align, ADDRESS_PERIOD // align, is_covered, draws_random, reads_clock, varies_lengths)
