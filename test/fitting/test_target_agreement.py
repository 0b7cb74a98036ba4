"""The host's replay must predict a 32-bit target exactly."""

import json

import pytest

import builds
from builds import ARENA, ROOT, STANDALONE
from duk_pool.engine import targets
from duk_pool.fitting import fit, replay
from duk_pool.fitting.logs import read_log
from duk_pool.table import Machine, Row, Table, arena_table

POOLS = tuple(Row(size, size + 200, size) for size in (4, 12, 20, 28, 36, 52, 64, 128, 520, 512, 2048, 8192))


def make_table(kind, log):
    if kind == "pools":
        return Table(POOLS, 900000, Machine())
    if kind == "arena":
        return arena_table(70000, Machine(8, 4))
    return fit.smallest_table([log], Machine(), fit.Goal())


@pytest.mark.parametrize("kind", ["pools", "hybrid", "arena"])
def test_counts_high_water_marks_and_first_failure(tmp_path, kind):
    board, log = targets.cortex_m3(), read_log(builds.log_of("phases"))
    table = make_table(kind, log)
    builds.write_header(table, tmp_path)
    builds.write_events(log, tmp_path / "events.bin")
    switches = [STANDALONE, ARENA, "-DDUK_ALLOC_POOL_TRACK_HIGHWATER", f"-DDUK_ALLOC_POOL_ALIGN={table.machine.align}"]
    parts = [ROOT / "test/programs/replay_events.c", *builds.CORE]
    program = builds.compile_program(board, tmp_path / "replay.elf", ["-O2", *switches, *parts])

    failures = set()
    for size in (table.region_bytes, table.region_bytes - 333, table.region_bytes // 2, 57000, 45001):
        predicted = replay.watch(table.in_region(size), log)
        failure = predicted.failure.event if predicted.failure else -1
        expected = [failure, *(number for row in predicted.rows for number in (row.count, row.peak_used))]
        assert list(map(int, builds.run(board, program, "events.bin", size).stdout.split())) == expected
        failures.add(failure)
    assert -1 in failures
    assert len(failures) >= 3


@pytest.mark.parametrize(("make_target", "pointer_size"), [(targets.host, 8), (targets.cortex_m3, 4)])
def test_init_vectors_and_the_size_of_state(tmp_path, make_target, pointer_size):
    vectors = [json.loads(line) for line in (ROOT / "test/init-vectors.jsonl").read_text().splitlines()]
    # The board has 16 MiB.
    vectors = [vector for vector in vectors if pointer_size == 8 or vector["region"] < 12 << 20]
    lines = [" ".join(map(str, [vector["region"], *(n for row in vector["table"] for n in row)])) for vector in vectors]
    (tmp_path / "tables").write_text("\n".join(lines) + "\n")
    target, parts = make_target(), [ROOT / "test/programs/init_counts.c", ROOT / "duk_alloc_pool.c"]
    program = builds.compile_program(target, tmp_path / "init", ["-O2", STANDALONE, *parts])

    *counts, state = map(json.loads, builds.run(target, program).stdout.splitlines())
    assert counts == [vector["counts"] for vector in vectors]
    machine = Machine(4, pointer_size)
    assert state == [machine.state_bytes(0), machine.row_state_bytes]
