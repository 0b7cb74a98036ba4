"""Finds a table and a region for scripts by searching on the real engine.

A log from a roomy heap overstates need, because cyclic garbage waits for a collection.
So each round records in the tightest region so far, fits a table to that, and searches again.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import DoesNotFitError, PoolError
from ..fitting import fit, search
from ..fitting.logs import Log, read_log
from ..progress import Progress
from ..table import Row, Table, arena_table
from .runner import Engine, Run

_ROUNDS = 3
_GROWTH_SHARES = (1, 0.75, 0.5, 0.25, 0)
_FIRST_GUESS_BYTES = 64 << 10

# The preloads, then the script.
Workload = tuple[Path, ...]


@dataclass(frozen=True)
class ScriptResult:
    path: Path
    peak_live_bytes: int
    failed_calls_at_smallest: int
    failed_calls: int
    output_is_compared: bool


@dataclass(frozen=True)
class Tuning:
    table: Table
    header: str
    ram_bytes: int
    smallest_region_bytes: int
    scripts: list[ScriptResult]


def _roomy_run(engine: Engine, workload: Workload) -> Run:
    run = engine.run(workload, arena_table(engine.largest_region, engine.machine))
    script = workload[-1]
    if run.finished:
        return run
    if run.timed_out:
        raise PoolError(
            f"{script}: did not end within the time limit of {engine.time_limit:g} s. "
            "Give it a version that stops after its busiest work, or raise --time-limit"
        )
    if run.failed_calls:
        remedy = "tune without pointer compression (--option-file low_memory), or " if engine.has_compression else ""
        raise DoesNotFitError(
            f"{script}: does not fit: it runs out of memory in the largest region, {engine.largest_region} bytes. "
            f"Either {remedy}make it keep less alive"
        )
    if run.threw:
        raise PoolError(
            f"the script threw: {run.message}\nMend it, or --preload what it needs; only 'print' is built in. "
            "Low-memory builds leave out error texts: Duktape's 'duk' command shows them"
        )
    raise PoolError(f"{script}: the engine crashed (status {run.exit_status}); check the option files. {run.message}")


class _Trials:
    """Runs the workloads on tables, and remembers the runs."""

    def __init__(self, engine: Engine, workloads: list[Workload], progress: Progress) -> None:
        self._engine = engine
        self._order = list(workloads)
        self._progress = progress
        self.workloads = workloads
        self.rounds_done = 0
        self._runs: dict[tuple[Table, Workload], Run] = {}
        # Without an entry, two roomy runs printed different things, as with Date or Math.random.
        self.outputs = {}
        for workload in workloads:
            first, second = _roomy_run(engine, workload), _roomy_run(engine, workload)
            if first.output == second.output:
                self.outputs[workload] = first.output

    def is_right(self, workload: Workload, run: Run) -> bool:
        return run.finished and run.output == self.outputs.get(workload, run.output)

    def run(self, table: Table, workload: Workload) -> Run:
        if (table, workload) not in self._runs:
            self._progress(f"running in {table.region_bytes} bytes", self.rounds_done / (_ROUNDS + 1))
            self._runs[table, workload] = self._engine.run(workload, table)
        return self._runs[table, workload]

    def test(self, table: Table) -> search.Test:
        def passes(size: int) -> bool:
            # Steps past the largest region cannot be run, and no firmware can take them.
            sized = table.in_region(min(size, self._engine.largest_region))
            for workload in self._order:
                if not self.is_right(workload, self.run(sized, workload)):
                    # The one that failed is likeliest to fail again.
                    self._order.remove(workload)
                    self._order.insert(0, workload)
                    return False
            return True

        return passes

    def smallest(self, table: Table, limit: int) -> Table | None:
        """The table in its smallest steady region up to `limit`, searched from its present one."""
        passes = self.test(table)
        low, high = 0, min(table.region_bytes, limit)
        while high < limit and not passes(high):
            low, high = high, min(high + high // 2, limit)
        high -= high % search.STEP_BYTES
        edge = search.bisect(passes, low, high, search.STEP_BYTES) if passes(high) else high
        size = search.first_steady(passes, search.lowest_nearby(passes, edge), limit)
        return None if size is None else table.in_region(size)


def _without_idle_rows(pools: list[Row]) -> list[Row]:
    """An empty row only keeps smaller requests out of the pool right after it; elsewhere it just costs its state."""
    return [row for i, row in enumerate(pools) if any(near.a + near.b for near in pools[i : i + 2])]


def variants(table: Table) -> list[Table]:
    """A log cannot tell garbage from live data, and a pool sized for garbage strands memory after a collection.

    So also try pools that grow less, with the arena taking the difference.
    """
    if not table.has_arena:
        return [table]
    *pools, arena = table.rows
    tables = []
    for share in _GROWTH_SHARES:
        rows = _without_idle_rows([row._replace(a=int(row.a * share)) for row in pools])
        freed = sum(row.a for row in pools) - sum(row.a for row in rows)
        tables.append(dataclasses.replace(table, rows=(*rows, arena._replace(a=arena.a + freed))))
    return tables


def _record(engine: Engine, workload: Workload, table: Table) -> Log:
    engine.run(workload, table, record=True)
    return read_log(engine.log_path)


def _recommended_size(smallest: Table, goal: fit.Goal, passes: search.Test, largest: int) -> int:
    wanted = goal.with_margin(smallest.region_bytes, smallest.machine.align)
    if goal.memory is not None:
        return fit.size_in_budget(smallest, goal, passes, largest, search.STEP_BYTES)
    size = search.first_steady(passes, wanted, largest)
    if size is None:
        raise DoesNotFitError(
            f"does not fit: the scripts run in {smallest.region_bytes} bytes, but the margin of {goal.margin:g}% "
            f"passes the largest region, {largest} bytes. Lower --margin"
        )
    return size


def _search(engine: Engine, trials: _Trials, goal: fit.Goal) -> Table | None:
    """The table that needs least RAM, in its smallest steady region."""
    recorded_on = trials.smallest(arena_table(_FIRST_GUESS_BYTES, engine.machine), engine.largest_region)
    best = None if goal.pools_only else recorded_on
    for _ in range(_ROUNDS):
        if recorded_on is None:
            break
        trials.rounds_done += 1
        logs = [_record(engine, workload, recorded_on) for workload in trials.workloads]
        for table in variants(fit.smallest_table(logs, engine.machine, goal)):
            to_beat = engine.ram_bytes(best) - engine.ram_bytes(table.in_region(1)) if best else engine.largest_region
            best = trials.smallest(table, min(to_beat, engine.largest_region)) or best
        # The same recording would give the same tables.
        recorded_on = None if best == recorded_on else best
    return best


def tune(
    engine: Engine,
    workloads: list[Workload],
    goal: fit.Goal,
    render_header: Callable[[Table], str],
    progress: Progress,
) -> Tuning:
    trials = _Trials(engine, workloads, progress)
    smallest = _search(engine, trials, goal)
    if smallest is None:
        raise DoesNotFitError(
            f"does not fit: no table serves the scripts in the largest region, {engine.largest_region} bytes. "
            + ("Tune without --pools-only" if goal.pools_only else "Make them keep less alive")
        )
    table = smallest.in_region(_recommended_size(smallest, goal, trials.test(smallest), engine.largest_region))

    header = render_header(table)
    progress("proving the header", 1)
    results = []
    for workload, proof in zip(workloads, engine.run_with_header(workloads, header)):
        if not trials.is_right(workload, proof):
            raise DoesNotFitError(
                f"{workload[-1]}: passed in {table.region_bytes} bytes but failed there with the header, so its use "
                "of memory varies between runs. Raise --margin, or fix its inputs (Date, Math.random)"
            )
        peak = _record(engine, workload, smallest).summary.peak_bytes
        tight_failures = trials.run(smallest, workload).failed_calls
        results.append(ScriptResult(workload[-1], peak, tight_failures, proof.failed_calls, workload in trials.outputs))
    return Tuning(table, header, engine.ram_bytes(table), smallest.region_bytes, results)


def workloads_of(scripts: Sequence[Path], preloads: Sequence[Path]) -> list[Workload]:
    return [(*preloads, script) for script in dict.fromkeys(scripts)]
