"""The old simulator's commands."""

import json

import pytest

from builds import log_of

# Two 8s; then three 16s while one 8 lives; then a 64 alone.
LOG = "A 1 8\nA 2 8\nF 2 8\nA 3 16\nA 4 16\nA 5 16\nF 1 8\nF 3 16\nF 4 16\nF 5 16\nA 6 64\n"


def config(counts, sizes=(4, 8, 16, 64), no_borrowing=()):
    pools = [{"size": s, "count": c, "borrow": s not in no_borrowing, "note": "kept"} for s, c in zip(sizes, counts)]
    return {"pools": pools, "total_bytes": -1, "heapptr16": True}


def counts_of(result):
    assert result["total_bytes"] == sum(pool["size"] * pool["count"] for pool in result["pools"])
    assert result["heapptr16"] is True
    assert all(pool["note"] == "kept" for pool in result["pools"])
    return [pool["count"] for pool in result["pools"]]


def run_on_log(tool, command, pools, log=None, **options):
    tool.write("in.json", pools)
    log = log or tool.write("x.log", LOG)
    tool(
        "--out-dir",
        "out",
        "--alloc-log",
        log,
        command,
        "--pool-config",
        "in.json",
        "--out-pool-config",
        "out.json",
        **options,
    )
    return json.loads(tool.read("out.json")) if (tool.folder / "out.json").exists() else None


def test_simulate_writes_high_water_counts_and_graphs(tool):
    run_on_log(tool, "simulate", config([9, 1, 9, 9]))
    assert counts_of(json.loads(tool.read("out/config_tight.json"))) == [0, 1, 3, 1]
    assert tool.read("out/bytes_over_time.svg").startswith("<svg")


@pytest.mark.parametrize(
    ("command", "pools"), [("simulate", config([0, 1, 1, 1])), ("tight_counts_noborrow", config([0, 0], (8, 16)))]
)
def test_a_log_that_does_not_fit_writes_nothing(tool, command, pools):
    assert run_on_log(tool, command, pools, status=1) is None


@pytest.mark.parametrize(
    ("command", "no_borrowing", "expected"),
    [
        ("tight_counts_noborrow", (), [0, 2, 3, 1]),
        ("tight_counts_borrow", (), [0, 1, 2, 1]),
        # With no 8 at all the log still fits, but only by making a 16 borrow.
        ("tight_counts_borrow", (16,), [0, 1, 3, 1]),
        ("tight_counts_borrow", (8, 16), [0, 2, 3, 1]),
    ],
)
def test_tight_counts(tool, command, no_borrowing, expected):
    assert counts_of(run_on_log(tool, command, config([0] * 4, no_borrowing=no_borrowing))) == expected
    assert tool.read("out/config_tight.json") == tool.read("out.json")


def test_tight_counts_fit_the_real_allocator(tool):
    sizes = (4, 8, 12, 16, 20, 24, 32, 40, 52, 64, 128, 256, 520, 512, 1024, 2048, 8192, 32768)
    totals = []
    for command in ("tight_counts_noborrow", "tight_counts_borrow"):
        result = run_on_log(tool, command, config([0] * len(sizes), sizes), log_of("events"))
        replayed = tool.json("replay", log_of("events"), "--pool-config", "out.json")
        assert [row["count"] for row in replayed["logs"][0]["rows"]] == counts_of(result)
        totals.append(replayed["region_bytes"])
    assert totals[1] < totals[0]


def test_arithmetic_on_configs(tool):
    base = tool.write("base.json", config([0, 10, 10, 0]))
    first, second = tool.write("a.json", config([0, 30, 5, 0])), tool.write("b.json", config([0, 10, 10, 50]))
    assert counts_of(json.loads(tool("subtract_pool_counts", first, base).stdout)) == [0, 20, 0, 0]
    assert counts_of(tool.json("max_pool_counts", base, first, second)) == [0, 30, 10, 50]
    # Normalised, each application gets half of the 1,280 bytes above the baseline.
    assert counts_of(tool.json("pool_counts_for_memory", 1520, base, first, second)) == [0, 90, 10, 10]
    assert "baseline alone needs 240" in tool("pool_counts_for_memory", 200, base, first, status=1).stderr


def test_mismatched_sizes_and_missing_flags_are_named(tool):
    first, second = tool.write("a.json", config([1], [8])), tool.write("b.json", config([1], [16]))
    assert "b.json: its pool sizes differ" in tool("max_pool_counts", first, second, status=2).stderr
    assert "needs --alloc-log" in tool("tight_counts_borrow", "--pool-config", first, status=2).stderr
