"""fit and replay, and the files between them."""

import json
import os
import re
import subprocess

import pytest

import builds
from builds import ALIGN_4, ARENA, ROOT, STANDALONE, log_of
from duk_pool.fitting import replayer, stored_tables
from duk_pool.formats.table import Machine

BASELINE = log_of("baseline")
SMALL_LOG = "A 0x10 24\nA 0x20 24\nA 0x30 100\nF 0x20 24\nA 0x40 300\n"


@pytest.mark.parametrize("flags", [[], ["--pools-only"], ["--pointer-size", "8"]], ids=["hybrid", "pools", "64-bit"])
def test_replay_reads_back_both_outputs(tool, flags):
    fitted = tool.json("fit", BASELINE, "--header", "out/table.h", "--out-pool-config", "table.json", *flags)
    by_header, by_json = (
        tool.json("replay", BASELINE, "--pool-config", name) for name in ("out/table.h", "table.json")
    )
    assert by_header == by_json
    assert (by_json["fits"], by_json["ram_bytes"]) == (True, fitted["ram_bytes"])
    assert 1.1 <= fitted["region_bytes"] / fitted["smallest_region_bytes"] < 1.11
    assert ("{DUK_POOL_ARENA" in tool.read("out/table.h")) == ("--pools-only" not in flags)


def test_the_same_input_gives_the_same_bytes(tool):
    for seed in ("1", "2"):
        tool("fit", BASELINE, "--header", f"{seed}.h", env={**os.environ, "PYTHONHASHSEED": seed})
    assert tool.read("1.h") == tool.read("2.h")


@pytest.mark.parametrize("flags", [[], ["--baseline", BASELINE]], ids=["estimated", "given"])
def test_b_covers_start_up_and_one_table_serves_other_regions(tool, flags):
    tool("fit", log_of("events"), log_of("phases"), "--out-pool-config", "table.json", *flags)
    config = json.loads(tool.read("table.json"))
    base = sum(row["b"] for row in [*config["pools"], config["arena"]])
    assert 23505 < base < 1.1 * 23505
    tool("replay", log_of("events"), log_of("phases"), "--pool-config", "table.json")
    tool("replay", BASELINE, "--pool-config", "table.json", "--memory", base + 512)
    tool("replay", log_of("templates"), "--pool-config", "table.json", "--memory", "200KiB")


def test_a_budget_is_filled_or_the_need_is_named(tool):
    assert tool.json("fit", BASELINE, "--memory", "32K")["region_bytes"] == 32768
    need = int(
        re.findall(
            r"needs a region of (\d+)", tool("fit", BASELINE, "--memory", "20K", "--header", "x.h", status=1).stderr
        )[0]
    )
    assert not list(tool.folder.iterdir())
    assert "less than the margin" in tool("fit", BASELINE, "--memory", need).stderr


def test_a_failed_replay_names_the_line_the_size_and_the_pools(tool):
    tool.write("x.log", "boot\n" + SMALL_LOG)
    tool.write("c.json", {"pools": [{"size": 24, "count": 1}, {"size": 512, "count": 1}]})
    done = tool("replay", "x.log", "--pool-config", "c.json", "--json", status=1)
    assert re.search(r"x\.log:4: out of memory.* no room for 100 bytes", done.stderr)
    assert re.search(r"(?m)^24 +1 +1 +1 +2 +1$", done.stderr)
    assert json.loads(done.stdout)["logs"][0]["failure"]["line"] == 4
    tool("replay", "x.log", "--pool-config", "c.json", "--memory", "2K")


def test_edited_counts_win_over_stale_factors(tool):
    config = tool.json("fit", tool.write("x.log", SMALL_LOG), "--pools-only")["pool_config"]
    config["pools"][0]["count"] = 50
    rows = tool.json("replay", "x.log", "--pool-config", tool.write("c.json", config))["logs"][0]["rows"]
    assert [row["count"] for row in rows] == [pool["count"] for pool in config["pools"]]


@pytest.mark.parametrize("name", ["format1.json", "format1.h"])
def test_files_of_format_1_open(tool, name):
    result = tool.json("replay", BASELINE, "--pool-config", ROOT / "test/stored" / name)
    assert [(row["size"], row["count"]) for row in result["logs"][0]["rows"]] == [(24, 100), (32, 50), (0, 26000)]


@pytest.mark.parametrize("name", ["format2.json", "format2.h"])
def test_files_of_format_2_open(name):
    table = stored_tables.read_table(ROOT / "test/stored" / name)
    assert (table.machine, table.region_bytes) == (Machine(4, 4, by_address=True), 15068)
    assert [row.size for row in table.rows] == [12, 16, 24, 28, 0]
    assert list(replayer.dealt_counts(table)) == [0, 100, 0, 102, 10612]


@pytest.mark.parametrize("name", ["format3.json", "format3.h"])
def test_files_of_format_3_open(name):
    table = stored_tables.read_table(ROOT / "test/stored" / name)
    assert (table.machine, table.region_bytes) == (Machine(4, 4, by_address=True, cache=True), 18176)
    assert list(replayer.dealt_counts(table)) == [0, 54, 0, 41, 14964]


def test_a_stored_table_with_no_margin_still_replays_its_log(tool):
    """The first release wrote it. It has no bytes to spare, so it shows any change of placement."""
    command = ["replay", builds.log_of("nmea"), "--pool-config", ROOT / "test/stored/nmea_no_margin.h"]
    assert tool.json(*command)["region_bytes"] == 39996
    tool(*command, "--memory", 39996 - 64, status=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_configs_saved_on_windows(tool, encoding):
    text = '{"note": "größe",\r\n"pools": [{"size": 512, "count": 4.0}]}\r\n'
    result = tool.json(
        "replay", tool.write("x.log", SMALL_LOG), "--pool-config", tool.write("c.json", text.encode(encoding))
    )
    assert result["region_bytes"] == 2048


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ('{"pools": [\n{"size": 8,}]}', "c.json:2: not valid JSON"),
        ("[" * 100000, "c.json"),
        ([], 'a list named "pools"'),
        ({"pools": []}, "has 0 pools"),
        ({"pools": [7]}, "pool 1: expected an object"),
        ({"pools": [{"size": 10, "count": 1}]}, "pool 1: bad block size 10"),
        ({"pools": [{"size": 8, "count": -1}]}, '"count" is -1'),
        ({"pools": [{"size": 8, "count": "many"}]}, '"count" is "many"'),
        ({"pools": [{"size": 1 << 20, "count": 1 << 20}]}, "larger than the largest region"),
        ({"pools": [{"size": 8}], "format": 5}, "from a later duk-pool"),
        ({"pools": [{"size": 8}], "format": 3, "cache": True}, 'needs "by_address"'),
        ("static const duk_pool_config duk_pool_configs[] = {{8, 1}};", "not a header as 'fit' writes it"),
    ],
    ids=range(12),
)
def test_bad_configs(tool, config, message):
    assert message in tool("replay", BASELINE, "--pool-config", tool.write("c.json", config), status=2).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.log"], "missing.log: cannot read: No such file"),
        (["."], "cannot read"),
        (["x.log", "bad.log"], "bad.log:2: unknown pointer 0x99"),
        (["x.log", "--memory", "64Q"], "is not a size"),
        (["x.log", "--margin", "nan"], "is not from 0"),
        (["x.log", "--out-pool-config", "x.log"], "is already an input"),
        (["x.log", "--out-pool-config", "x.log/c.json"], "cannot write"),
    ],
)
def test_bad_input_leaves_every_file_as_it_was(tool, arguments, message):
    files = {"x.log": SMALL_LOG, "bad.log": "A 0x10 8\nF 0x99 8\n", "old.h": "old"}
    for name, text in files.items():
        tool.write(name, text)
    assert message in tool("fit", *arguments, "--header", "old.h", status=2).stderr
    assert {path.name: path.read_text() for path in tool.folder.iterdir()} == files


def compile_header(tool, *flags):
    tool.write("use.c", '#include "table.h"\n#include "table.h"\nint rows = sizeof(duk_pool_configs) / 12;\n')
    command = ["gcc", "-std=c99", *builds.WARNINGS, "-fsyntax-only", f"-I{ROOT}", STANDALONE, *flags, "use.c"]
    return subprocess.run(command, cwd=tool.folder, capture_output=True, text=True, check=False).stderr


def test_a_header_stops_a_build_that_does_not_match(tool):
    tool("fit", tool.write("x.log", "A 0x10 300000\n"), "--header", "table.h")
    assert compile_header(tool, ARENA, ALIGN_4) == ""
    assert "define DUK_ALLOC_POOL_ARENA" in compile_header(tool, ALIGN_4)
    assert "is for alignment 4" in compile_header(tool, ARENA)
    assert "pointer compression" in compile_header(tool, ARENA, ALIGN_4, "-DDUK_USE_HEAPPTR16")


def test_a_file_name_stays_text_in_the_header(tool):
    name = tool.write("*??=\n#error injected\\", SMALL_LOG)
    tool("fit", name, "--pools-only", "--header", "table.h")
    assert compile_header(tool) == ""
    assert json.loads(re.findall("Input: (.*)", tool.read("table.h"))[0]) == name
