"""Logs in which the device's allocator returned NULL."""

import dataclasses
import json
import re

import pytest

import builds
from builds import ROOT
from duk_pool.fitting import replayer, unserved
from duk_pool.formats.logs import read_log
from duk_pool.formats.table import Machine, arena_table

OUT_OF_MEMORY = ROOT / "test/fitting/logs/out_of_memory.log.gz"
CACHED = Machine(by_address=True, cache=True)
CACHED_CONFIG = {"format": 3, "by_address": True, "cache": True, "pools": [], "arena": {"bytes": 512}}
START = "A 0x100 60\nA 0x200 120\n"
ERROR = "A 0x900 48\nF 0x900 -1\n"


@pytest.fixture
def read(tool):
    return lambda text: read_log(tool.folder / tool.write("x.log", text))


@pytest.mark.parametrize("call", ["A FAIL 200", "R 0x200 -1 FAIL 400", "A NULL 0", "R NULL 0 NULL 0"])
def test_a_call_that_got_null_empties_the_cache_in_a_replay_too(tool, read, call):
    """Unless the freed block leaves the cache, the next one is cut from the top, and the last finds no room."""
    before, after = START + "F 0x100 -1\n", "A 0x100 40\nA 0x300 120\n"
    tool.write("table.json", CACHED_CONFIG)
    tool("replay", tool.write("device.log", f"{before}{call}\n{after}"), "--pool-config", "table.json")
    assert replayer.fits(arena_table(512, CACHED), [read(f"{before}{call}\n{after}")])
    assert not replayer.fits(arena_table(512, CACHED), [read(f"{before}F NULL 0\n{after}")])


@pytest.mark.parametrize("is_bounded", [False, True], ids=["cache", "bounded cache"])
def test_a_replay_of_a_full_heap_ends_with_every_block_where_the_device_has_it(tool, read, is_bounded):
    table = arena_table(4096, dataclasses.replace(CACHED, bounded_cache=is_bounded))
    builds.write_header(table, tool.folder)
    switches = [f"-DDUK_ALLOC_POOL_{name}" for name in ["BY_ADDRESS", "CACHE", *["BOUNDED_CACHE"] * is_bounded]]
    modules = [ROOT / f"modules/duk_alloc_{name}.c" for name in ("inspect", "recorder")]
    sources = [ROOT / "test/fitting/programs/full_heap.c", *builds.CORE, *modules]
    flags = [builds.STANDALONE, builds.ARENA, builds.ALIGN_4, *switches]
    text = builds.run(
        builds.host(), builds.compile_program(builds.host(), tool.folder / "device", flags + sources)
    ).stdout
    log = read(text)
    assert log.summary.failed_calls > 100
    assert replayer.watch(table, log).failure is None
    assert [str(span.size) for span in replayer.arena_map(table, log)] == re.findall(r"block (\d+)", text)
    assert not replayer.fits(table, [read(re.sub(r".*FAIL.*\n", "", text))])


@pytest.mark.parametrize("call", ["A FAIL 900", "R 0x100 -1 FAIL 900"])
def test_a_larger_heap_that_can_serve_a_failed_call_does_not_keep_the_memory(read, call):
    replay = replayer.watch(arena_table(4096, CACHED), read(f"{START}{call}\nA 0x300 8\n"))
    assert (replay.failure, replay.rows[0].used) == (None, 188)


@pytest.mark.parametrize(
    ("calls", "sizes"),
    [
        ("A FAIL 500\nF 0x100 -1\nA 0x300 500\n", []),
        ("R 0x200 -1 FAIL 500\nF 0x100 -1\nR 0x200 -1 0x300 500\n", []),
        ("A FAIL 500\n" * 10 + "F 0x100 -1\nA 0x300 500\n", []),
        ("A FAIL 500\n" * 3 + "A FAIL 900\n" * 11 + "A 0x400 24\nF 0x100 -1\nA 0x300 500\n", []),
        ("A FAIL 500\n", [500]),
        ("A FAIL 500\nA 0x300 400\n", [500]),
        ("A FAIL 500\n" * 11 + ERROR + "A 0x300 500\n", [500]),
        ("A FAIL 500\n" * 10 + ERROR + "A 0x300 500\n", [500]),
        ("R 0x200 -1 FAIL 500\nF 0x200 -1\nA 0x200 8\nR 0x200 -1 0x300 500\n", [500]),
        ("A FAIL 24\n" + "A FAIL 900\n" * 11 + ERROR + "A 0x300 24\n", [900]),
        ("".join(f"A FAIL {size}\n" for size in range(500, 540)), list(range(500, 540))),
    ],
    ids=[
        "cured",
        "a cured realloc",
        "cured at the last try",
        "cured although compaction failed",
        "the log ends",
        "a smaller request is served",
        "served only after an error",
        "ten tries",
        "the block was freed",
        "between a failure and a later request of its size",
        "many sizes",
    ],
)
def test_which_requests_were_never_served(read, calls, sizes):
    assert [request.size for request in unserved.requests_of(read(START + calls))] == sizes


def test_failed_calls_that_a_collection_cured_change_nothing(tool):
    tool.write("calm.log", START + "F 0x200 -1\nA 0x300 5000\n")
    tool.write("tight.log", START + "A FAIL 5000\nF 0x200 -1\nA 0x300 5000\n")
    calm, tight = tool("fit", "calm.log"), tool("fit", "tight.log")
    assert (tight.stdout, tight.stderr) == (calm.stdout, "")


@pytest.mark.parametrize("flags", [[], ["--pools-only"]], ids=["hybrid", "pools"])
def test_fit_says_first_that_the_device_ran_out_of_memory_and_makes_room(tool, flags):
    done = tool("fit", OUT_OF_MEMORY, "--margin", 0, "--out-pool-config", "table.json", *flags)
    assert done.stdout.startswith("Warning: the device ran out of memory")
    assert "(3216, 864, 824 and 816 bytes)" in " ".join(done.stdout.split())
    assert ":3051: the device ran out of memory, so this log shows too little" in done.stderr.splitlines()[0]
    assert json.loads(tool.read("table.json"))["total_bytes"] > 14237 + 3216 + 864


def test_the_table_serves_what_the_device_could_not(tool):
    tool.write("died.log", START + "A FAIL 5000\n" * 11 + "R 0x200 -1 FAIL 700\n" * 11)
    result = tool.json("fit", "died.log", "--margin", 0, "--header", "table.h")
    assert (result["unserved_sizes"], result["peak_live_bytes"], len(result["warnings"])) == ([5000, 700], 180, 1)
    tool.write("served.log", START + "A 0x300 5000\nR 0x200 -1 0x400 700\n")
    tool("replay", "served.log", "--pool-config", "table.h")
    for command in (["stats"], ["replay", "--pool-config", "table.h"]):
        assert "never served requests for 5000 and 700 bytes" in tool(*command, "died.log").stderr


def test_a_device_that_fails_again_and_again_gets_bounded_room(read):
    log = read(START + "".join(f"A FAIL {size}\n" * 11 + ERROR for size in [*range(1000, 1100), 1 << 40]))
    assert unserved.with_room(log).summary.peak_bytes == 180 + 48 + sum(range(1092, 1100))
