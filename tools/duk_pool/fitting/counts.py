"""The arithmetic of the old simulator's commands, on pool configs whose unknown keys pass through."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from ..errors import DoesNotFitError, PoolError
from ..formats import pool_config
from ..formats.logs import Log
from ..formats.pool_config import Config
from ..formats.table import exact_table
from . import demand, replayer, steady
from .fit_pools import trimmed
from .growth import Pools


def read_configs(paths: Sequence[Path]) -> list[Config]:
    """Configs of pools alone, all with the same sizes."""
    configs = [pool_config.read(path) for path in paths]
    for path, config in zip(paths, configs):
        if "arena" in config:
            raise PoolError(f"{path}: has an arena, which this command predates; use 'replay' or 'fit --pools-only'")
        if _sizes(config) != _sizes(configs[0]):
            raise PoolError(f"{path}: its pool sizes differ from those of {paths[0]}; derive both from one config")
    return configs


def _sizes(config: Config) -> list[int]:
    return [pool["size"] for pool in config["pools"]]


def _counts(config: Config) -> list[int]:
    return [pool["count"] for pool in config["pools"]]


def _bytes(config: Config, counts: Sequence[int]) -> int:
    return sum(size * count for size, count in zip(_sizes(config), counts))


def with_counts(config: Config, counts: Sequence[int]) -> Config:
    pools = [{**pool, "count": count} for pool, count in zip(config["pools"], counts)]
    return {**config, "pools": pools, "total_bytes": _bytes(config, counts)}


def counts_without_borrowing(config: Config, log: Log) -> Config:
    return with_counts(config, demand.pool_peaks([log], _sizes(config)))


def counts_with_borrowing(tight: Config, log: Log) -> Config:
    """Lowers counts that need no borrowing, from the largest pool down."""
    machine = pool_config.machine_of(tight)
    strict = [i for i, pool in enumerate(tight["pools"]) if not pool.get("borrow", True)]

    def passes(pools: Pools) -> bool:
        table = exact_table(pools, machine)
        if not replayer.fits(table, [log]):
            return False
        # Lending to smaller pools can drain one that must not borrow.
        uses = replayer.watch(table, log).rows if strict else []
        return not any(uses[i].misses for i in strict)

    pools = pool_config.counts_of(tight)
    rows = sorted(set(range(len(pools))) - set(strict), key=lambda i: -pools[i][0])
    return with_counts(tight, [count for _, count in trimmed(pools, rows, passes)])


def difference(minuend: Config, subtrahend: Config) -> Config:
    return with_counts(minuend, [max(a - b, 0) for a, b in zip(_counts(minuend), _counts(subtrahend))])


def maximum(configs: Sequence[Config]) -> Config:
    return with_counts(configs[0], [max(counts) for counts in zip(*map(_counts, configs))])


def counts_for_memory(memory: int, baseline: Config, applications: Sequence[Config]) -> Config:
    base = _counts(baseline)
    if _bytes(baseline, base) > memory:
        raise DoesNotFitError(f"does not fit in {memory} bytes: the baseline alone needs {_bytes(baseline, base)}")
    extras = [difference(application, baseline) for application in applications]
    # If no application outgrows the baseline, its own mix is the only guide.
    extras = [extra for extra in extras if extra["total_bytes"]] or [with_counts(baseline, [n or 1 for n in base])]
    # Blocks per byte above the baseline.
    weights = [
        max(Fraction(extra["pools"][i]["count"], extra["total_bytes"]) for extra in extras) for i in range(len(base))
    ]

    def scaled(scale: int) -> list[int]:
        return [count + int(weight * scale) for count, weight in zip(base, weights)]

    too_much = 2 * memory + 2 * sum(_sizes(baseline))
    counts = scaled(steady.bisect(lambda scale: _bytes(baseline, scaled(scale)) > memory, 0, too_much, 1) - 1)
    for i, size in sorted(enumerate(_sizes(baseline)), key=lambda pool: -pool[1]):
        counts[i] += (memory - _bytes(baseline, counts)) // size if weights[i] else 0
    return with_counts(baseline, counts)
