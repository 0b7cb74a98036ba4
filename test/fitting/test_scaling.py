"""A fitted table in regions other than its own: the margin below, and other loads above."""

import functools
import json
import re

import pytest

import builds
import sweeps
from duk_pool.fitting import fitter, margins, replayer, stored_tables
from duk_pool.formats.logs import read_log
from duk_pool.formats.table import ARENA, Machine, Row, Table

LOGS = builds.ROOT / "test/fitting/logs"
FITS = [(name, pools_only) for name in builds.EIGHT_SCRIPTS for pools_only in (False, True)]


@functools.cache
def workload(name):
    return read_log(builds.log_of(name))


@functools.cache
def fitted(name, pools_only):
    return fitter.fit([workload(name)], Machine(), fitter.Goal(pools_only=pools_only))


def counts_in(table, region_bytes):
    return dict(zip((row.size for row in table.rows), replayer.dealt_counts(table.in_region(region_bytes))))


def failing_sizes(table, log, sizes):
    return [size for size in sizes if not replayer.fits(table.in_region(size), [log])]


def log_with(tool, name, blocks):
    """Start-up, a pause, and then these blocks, as counts by size."""
    start_up = "".join(f"A {0x1000 + i:#x} 20\n" for i in range(100)) + "A 0x10 8\nF 0x10 8\n" * 200
    sizes = [size for size, count in blocks.items() for _ in range(count)]
    return tool.write(name, start_up + "".join(f"A {0x2000 + i:#x} {size}\n" for i, size in enumerate(sizes)))


@pytest.mark.parametrize(("name", "pools_only"), sweeps.cases(FITS, usually=[("packets", False), ("nmea", True)]))
def test_every_size_in_the_margin_passes_and_so_does_a_tenth_more(name, pools_only):
    result = fitted(name, pools_only)
    sizes = range(result.smallest_region_bytes, result.table.region_bytes * 11 // 10 + 1, 64)
    assert (failing_sizes(result.table, workload(name), sizes), result.skipped_bytes) == ([], 0)
    assert 10 <= result.spare_percent < 10.1


def test_pools_that_pass_by_luck_give_way_to_steadier_ones():
    """The cheapest pools for this log need 1.09 times its peak, but fail in many regions up to 1.22 times."""
    log = read_log(LOGS / "ragged_pools.log.gz")
    table = fitter.fit([log], Machine(), fitter.Goal(0, pools_only=True)).table
    assert table.ram_bytes < 1.13 * log.summary.peak_bytes
    assert failing_sizes(table, log, range(table.region_bytes, table.region_bytes * 11 // 10, 12)) == []


def test_the_check_finds_the_largest_failing_size_of_a_ragged_table():
    log, table = workload("nmea"), stored_tables.read_table(builds.ROOT / "test/stored/nmea_no_margin.h")
    clear = fitter.smallest_region(table.in_region(48000), [log])
    assert replayer.fits(table, [log])
    assert table.region_bytes + 1000 < clear
    assert failing_sizes(table, log, range(clear, 48000, 28)) == []
    assert failing_sizes(table, log, range(clear - 64, clear, 4))


def test_the_check_of_pools_agrees_with_a_replay_in_each_size(tool):
    """Bytes that are left over give blocks of 64, until they are enough for one block of 200."""
    log = read_log(tool.folder / tool.write("x.log", "A 0x10 64\nA 0x20 64\nA 0x30 64\n"))
    table = Table((Row(8, 0, 0), Row(64, 0, 64), Row(200, 200, 0)), 2000, Machine())
    assert failing_sizes(table, log, [191, 192, 263, 264, 328]) == [191, 264]
    for high in range(8, 700, 36):
        failing = max(failing_sizes(table, log, range(1, high + 1)))
        assert margins.SizeCheck(table, [log]).clear_from(1, high) == (None if failing == high else failing + 1)


def test_a_check_that_skips_sizes_says_so(tool):
    done = tool("fit", tool.write("x.log", "A 0x10 24\nA 0x20 100\n"), "--pools-only", "--memory", "16M")
    assert re.search(r"too many to try all, so they were up to \d+ bytes apart", " ".join(done.stdout.split()))


def test_memory_beyond_the_fitted_region_goes_to_the_arena():
    result = fitted("packets", False)
    least, larger = (counts_in(result.table, factor * result.smallest_region_bytes) for factor in (1, 3))
    assert larger == {**least, ARENA: least[ARENA] + 2 * result.smallest_region_bytes}
    for name in ("routing", "templates"):
        peak = workload(name).summary.peak_bytes
        assert replayer.fits(result.table.in_region(peak * 11 // 10), [workload(name)])


def test_logs_of_a_rising_load_show_which_pools_grow(tool):
    logs = [log_with(tool, f"{load}.log", {24: 100 * load, 40: 100, 1000: 20 * load}) for load in (1, 2, 3)]
    tool("fit", *logs, "--margin", 0, "--header", "table.h")
    table = stored_tables.read_table(tool.folder / "table.h")
    own, twice, far = (counts_in(table, factor * table.region_bytes) for factor in (1, 2, 10))
    assert twice[24] == far[24] == 2 * own[24] > 0
    assert far[40] == own[40] > 0
    doubled = log_with(tool, "6.log", {24: 600, 40: 100, 1000: 120})
    for name in (*logs, doubled):
        peak = read_log(tool.folder / name).summary.peak_bytes
        tool("replay", name, "--pool-config", "table.h", "--memory", peak * 11 // 10)


def test_a_size_that_follows_from_an_input_gets_no_pool(tool):
    done = tool("fit", log_with(tool, "longest.log", {200: 200, 24: 20}), "--header", "table.h")
    assert "inputs of other lengths, even shorter ones" in " ".join(done.stdout.split())
    assert not counts_in(stored_tables.read_table(tool.folder / "table.h"), 1 << 20).get(200)
    tool("replay", log_with(tool, "shorter.log", {190: 200, 24: 20}), "--pool-config", "table.h")


def test_pools_alone_get_larger_blocks_from_more_memory_and_the_advice_works(tool):
    tool("fit", LOGS / "small_load.log.gz", "--pools-only", "--header", "table.h")
    replay = ["replay", LOGS / "larger_load.log.gz", "--pool-config", "table.h"]
    tool(*replay, "--memory", "1M")
    [enough] = re.findall(r"fits in a region of (\d+) bytes", tool(*replay, status=1).stderr)
    assert int(enough) < 128 << 10
    tool(*replay, "--memory", enough)


def test_a_request_above_every_row_is_not_answered_with_more_memory(tool):
    tool.write("table.json", {"pools": [{"size": 24, "count": 10}]})
    done = tool("replay", tool.write("x.log", "A 0x10 1704\n"), "--pool-config", "table.json", status=1)
    assert "More memory cannot help, since no row has blocks of 1704 bytes. Fit a table to this log" in done.stderr


def test_without_borrowing_no_request_misses_its_pool_in_any_region(tool):
    command = ["fit", builds.log_of("nmea"), "--no-borrowing", "--header", "table.h", "--out-pool-config", "table.json"]
    assert "--no-borrowing needs --pools-only" in tool(*command, status=2).stderr
    smallest = tool.json(*command, "--pools-only")["smallest_region_bytes"]
    assert not any(pool["borrow"] for pool in json.loads(tool.read("table.json"))["pools"])
    assert "--pools-only --no-borrowing" in tool.read("table.h")
    table = stored_tables.read_table(tool.folder / "table.h")

    def misses(table):
        return sum(row.misses for row in replayer.watch(table, workload("nmea")).rows)

    assert {misses(table.in_region(size)) for size in range(smallest, 2 * smallest, 2020)} == {0}
    assert misses(fitted("nmea", True).table) > 0
