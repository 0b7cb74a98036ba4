"""The JSON form of a table, which is the old simulator's with a few more keys."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..errors import PoolError
from ..files import read_text
from .table import ARENA, MAX_REGION_BYTES, Machine, Table

# Format 2 adds "by_address", format 3 "cache" and format 4 "bounded_cache".
# A table is written in the first format that can hold it.
FORMAT = 4
MAX_ROWS = 1000

Config = dict[str, Any]


def from_table(table: Table, counts: Sequence[int]) -> Config:
    config: Config = {"format": 1, "align": table.machine.align, "pointer_size": table.machine.pointer_size}
    if table.machine.by_address:
        config.update(format=2, by_address=True)
    if table.machine.cache:
        config.update(format=3, cache=True)
    if table.machine.bounded_cache:
        config.update(format=4, bounded_cache=True)
    config["pools"] = []
    for (size, a, b), count in zip(table.rows, counts):
        if size == ARENA:
            config["arena"] = {"bytes": count, "a": a, "b": b}
        else:
            config["pools"].append({"size": size, "count": count, "borrow": True, "a": a, "b": b})
    config["total_bytes"] = table.region_bytes
    return config


def render(config: Config) -> str:
    return json.dumps(config, indent=2) + "\n"


def _number(holder: Any, key: str, where: str, default: int | None = None) -> int:
    """Checks a whole number, and stores it as an int: the old simulator's arithmetic left 12.0 behind."""
    if not isinstance(holder, dict):
        raise PoolError(f"{where}: expected an object")
    if key not in holder:
        if default is None:
            raise PoolError(f'{where}: "{key}" is missing')
        return default
    value = holder[key]
    if type(value) not in (int, float) or not 0 <= value <= MAX_REGION_BYTES or value != int(value):
        raise PoolError(
            f'{where}: "{key}" is {json.dumps(value)[:40]}, not a whole number from 0 to {MAX_REGION_BYTES}'
        )
    holder[key] = int(value)
    return int(value)


def _check_pool(pool: Any, align: int, where: str) -> None:
    size = _number(pool, "size", where)
    if size == 0 or size % align:
        raise PoolError(f"{where}: bad block size {size}; it must be a positive multiple of {align}")
    for key in ("count", "a", "b"):
        _number(pool, key, where, default=0)
    if not isinstance(pool.get("borrow", True), bool):
        raise PoolError(f'{where}: "borrow" must be true or false')


def _check_placement(machine: Machine, path: Path) -> None:
    if machine.cache and not machine.by_address:
        raise PoolError(f'{path}: "cache" needs "by_address": true')
    if machine.bounded_cache and not machine.cache:
        raise PoolError(f'{path}: "bounded_cache" needs "cache": true')


def parse(text: str, path: Path) -> Config:
    """A checked config, with its unknown keys. A pool with no count has 0."""
    try:
        config = json.loads(text)
    except json.JSONDecodeError as error:
        raise PoolError(f"{path}:{error.lineno}: not valid JSON: {error.msg}") from error
    except (RecursionError, ValueError) as error:
        raise PoolError(f"{path}: not a pool config: {error}") from error
    if not isinstance(config, dict) or not isinstance(config.get("pools"), list):
        raise PoolError(f'{path}: expected an object with a list named "pools"')
    # Before format 1 this key was unknown, and passed through with any value.
    if isinstance(config.get("format"), int) and config["format"] > FORMAT:
        raise PoolError(f"{path}: format {config['format']} is from a later duk-pool; this one reads up to {FORMAT}")
    for key in ("align", "pointer_size"):
        if _number(config, key, str(path), default=4) not in (4, 8):
            raise PoolError(f'{path}: "{key}" must be 4 or 8')
    _check_placement(machine_of(config), path)
    if not 0 < len(config["pools"]) + ("arena" in config) <= MAX_ROWS:
        raise PoolError(f"{path}: has {len(config['pools'])} pools; a table has from 1 to {MAX_ROWS} rows")
    for i, pool in enumerate(config["pools"]):
        _check_pool(pool, config.get("align", 4), f"{path}: pool {i + 1}")
        pool.setdefault("count", 0)
    if "arena" in config:
        for key, default in (("bytes", None), ("a", 0), ("b", 0)):
            _number(config["arena"], key, f"{path}: arena", default)
    if sum(count * (size or 1) for size, count in counts_of(config)) > MAX_REGION_BYTES:
        raise PoolError(f"{path}: the table is larger than the largest region, {MAX_REGION_BYTES} bytes")
    return config


def read(path: Path) -> Config:
    return parse(read_text(path), path)


def counts_of(config: Config) -> list[tuple[int, int]]:
    arena = [(ARENA, config["arena"]["bytes"])] if "arena" in config else []
    return [(pool["size"], pool["count"]) for pool in config["pools"]] + arena


def machine_of(config: Config) -> Machine:
    def is_on(key: str, first_format: int) -> bool:
        """In an earlier format the key was unknown, and had no effect."""
        return config.get("format") in range(first_format, FORMAT + 1) and config.get(key) is True

    placement = is_on("by_address", 2), is_on("cache", 3), is_on("bounded_cache", 4)
    return Machine(config.get("align", 4), config.get("pointer_size", 4), *placement)
