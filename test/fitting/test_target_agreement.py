"""The host's replay must predict a 32-bit target exactly."""

import pytest

import builds
from builds import ARENA, ROOT, STANDALONE
from duk_pool.fitting import fitter, replayer
from duk_pool.formats.logs import read_log
from duk_pool.formats.table import Machine, Row, Table, arena_table
from duk_pool.harness import targets

POOLS = tuple(Row(size, size + 200, size) for size in (4, 12, 20, 28, 36, 52, 64, 128, 520, 512, 2048, 8192))


def make_table(kind, log):
    if kind == "pools":
        return Table(POOLS, 900000, Machine())
    if kind == "arena":
        return arena_table(70000, Machine(8, 4))
    return fitter.smallest_table([log], Machine(), fitter.Goal())


@pytest.mark.parametrize("kind", ["pools", "hybrid", "arena"])
def test_counts_high_water_marks_and_first_failure(tmp_path, kind):
    board, log = targets.cortex_m3(), read_log(builds.log_of("phases"))
    table = make_table(kind, log)
    builds.write_header(table, tmp_path)
    builds.write_events(log, tmp_path / "events.bin")
    switches = [STANDALONE, ARENA, "-DDUK_ALLOC_POOL_TRACK_HIGHWATER", f"-DDUK_ALLOC_POOL_ALIGN={table.machine.align}"]
    parts = [ROOT / "test/fitting/programs/replay_events.c", *builds.CORE]
    program = builds.compile_program(board, tmp_path / "replay.elf", ["-O2", *switches, *parts])

    failures = set()
    for size in (table.region_bytes, table.region_bytes - 333, table.region_bytes // 2, 57000, 45001):
        predicted = replayer.watch(table.in_region(size), log)
        failure = predicted.failure.event if predicted.failure else -1
        expected = [failure, *(number for row in predicted.rows for number in (row.count, row.peak_used))]
        assert list(map(int, builds.run(board, program, "events.bin", size).stdout.split())) == expected
        failures.add(failure)
    assert -1 in failures
    assert len(failures) >= 3
