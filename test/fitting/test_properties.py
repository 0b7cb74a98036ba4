"""Properties of any valid log and any table."""

import json
import tempfile
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from duk_pool.fitting import demand, fitter, replayer, steady, stored_tables
from duk_pool.formats import header, pool_config
from duk_pool.formats.logs import read_log
from duk_pool.formats.table import ARENA, Machine, Row, Table

machines = st.builds(Machine, st.sampled_from([4, 8]), st.sampled_from([4, 8]))
sizes = st.one_of(st.just(0), st.integers(1, 130), st.integers(1, 70000))
# Each gives one of a few blocks a new size, starting with a real allocation.
calls = st.lists(st.tuples(st.integers(0, 30), sizes), max_size=150).map(lambda rest: [(0, 24), *rest])


def render_log(calls, pointer="{:#x}", null="NULL", line="{}\n"):
    """The text, the sizes of the events that it holds, and the live sizes after each."""
    blocks, lines, events, history = {}, [], [], []
    for i, (block, size) in enumerate(calls):
        old, old_size = blocks.pop(block, (null, 0))
        new = pointer.format(0x1000 + 16 * i) if size else null
        if size:
            blocks[block] = new, size
        if size or old_size:
            events.append(size)
            history.append([size for _, size in blocks.values()])
        plain = f"A {new} {size}" if not old_size else f"F {old} {old_size}" if not size else None
        lines.append(line.format(plain if plain and i % 3 else f"R {old} {old_size} {new} {size}"))
    return "".join(lines), events, history


def as_log(text, encoding="ascii"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "x.log")
        path.write_bytes(text.encode(encoding))
        return read_log(path)


@given(
    calls,
    st.sampled_from(["{:#x}", "{:08X}", "0X{:016x}"]),
    st.sampled_from(["NULL", "(nil)", "0x0"]),
    st.sampled_from(["{}\n", "{}\r\n", "[0.1] {} \r", "\x1b[31m{}\x1b[m\nnoise\n"]),
    st.sampled_from(["ascii", "utf-8-sig", "utf-16"]),
)
def test_logs_round_trip(calls, pointer, null, line, encoding):
    text, events, history = render_log(calls, pointer, null, line)
    log = as_log(text, encoding)
    assert [log.size_of(i) for i in range(log.event_count)] == events
    assert log.summary.peak_bytes == max(map(sum, history))


@given(calls)
def test_class_peaks_are_the_true_maxima(calls):
    text, _, history = render_log(calls)
    limits = [16, 64, 128, 70000]
    peaks = demand.class_peaks([as_log(text)], limits, len(limits))
    for first, low in enumerate([0, *limits[:-1]]):
        for last in range(first, len(limits)):
            assert peaks[first][last] == max(sum(low < size <= limits[last] for size in live) for live in history)


@settings(max_examples=150)
@given(st.lists(calls, min_size=1, max_size=3), machines, st.booleans(), st.sampled_from([0, 10]))
def test_any_fit_replays(all_calls, machine, pools_only, margin):
    logs = [as_log(render_log(calls)[0]) for calls in all_calls]
    result = fitter.fit(logs, machine, fitter.Goal(margin, None, pools_only))
    table = result.table
    assert replayer.fits(table.in_region(result.smallest_region_bytes), logs)
    assert table.has_arena != pools_only
    for step in range(steady.PASSES_IN_A_ROW):
        larger = table.in_region(table.region_bytes + step * steady.STEP_BYTES)
        assert all(replayer.watch(larger, log).failure is None for log in logs)


@given(calls, machines, st.integers(1, 4000))
def test_the_arena_need_is_enough_and_so_is_any_more(calls, machine, more):
    log = as_log(render_log(calls)[0])
    need = replayer.arena_need([], machine, [log], 1 << 24).size
    assert all(replayer.fits(Table((Row(ARENA, 1, 0),), size, machine), [log]) for size in (need, need + more))


@st.composite
def tables(draw):
    pools = st.builds(Row, st.integers(1, 100).map(lambda n: n * 8), st.integers(1, 500), st.integers(0, 2000))
    rows = draw(st.lists(pools, min_size=1, max_size=12)) + draw(st.sampled_from([[], [Row(ARENA, 7, 200)]]))
    return Table(tuple(rows), sum(row.b for row in rows) + draw(st.integers(1, 100000)), draw(machines))


@given(tables(), st.text())
def test_configs_and_headers_round_trip(table, name):
    counts = replayer.dealt_counts(table)
    text = pool_config.render(pool_config.from_table(table, counts))
    assert stored_tables.to_table(pool_config.parse(text, Path("x"))) == table
    assert json.loads(text)["total_bytes"] == table.region_bytes
    assert header.parse(header.render(table, counts, "fit", [Path(name)]), Path("x")) == table
