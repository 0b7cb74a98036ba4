"""A table keeps the placement that it was proved with: in its files, in replay and in the firmware's build."""

import dataclasses
import subprocess

import pytest

from builds import ALIGN_4, ARENA, ROOT, STANDALONE
from duk_pool.fitting import replayer, stored_tables
from duk_pool.formats import header, pool_config
from duk_pool.formats.logs import read_log
from duk_pool.formats.option_checks import ProvedEngine
from duk_pool.formats.table import Machine, arena_table

BY_ADDRESS = "-DDUK_ALLOC_POOL_BY_ADDRESS"
# By default the large block lies between the two small ones, and its gap is too small for the last.
LOG = "A 0x1 16\nA 0x2 1500\nA 0x3 16\nF 0x2 1500\nA 0x4 3000\n"


def table_of(by_address):
    return arena_table(4096, Machine(by_address=by_address))


def header_of(table, collect_percent=0):
    return header.render(table, replayer.dealt_counts(table), "build", [], ProvedEngine({}, b"", collect_percent))


@pytest.mark.parametrize("by_address", [False, True])
def test_replay_takes_the_placement_from_either_file(tool, by_address):
    table, log = table_of(by_address), tool.write("x.log", LOG)
    config = pool_config.from_table(table, replayer.dealt_counts(table))
    assert config["format"] == 1 + by_address
    for name in (tool.write("table.h", header_of(table)), tool.write("table.json", config)):
        assert stored_tables.read_table(tool.folder / name) == table
        tool("replay", log, "--pool-config", name, status=0 if by_address else 1)


def test_the_need_of_an_arena_is_not_guessed_by_address(tool):
    log, machine = read_log(tool.folder / tool.write("x.log", LOG)), Machine()
    assert replayer.arena_need([], machine, [log], 8192).size > 4096
    with pytest.raises(ValueError, match="placement"):
        replayer.arena_need([], dataclasses.replace(machine, by_address=True), [log], 8192)


@pytest.mark.parametrize(
    ("by_address", "percent", "switches", "error"),
    [
        (True, 0, [BY_ADDRESS], None),
        (True, 0, [], "proved with DUK_ALLOC_POOL_BY_ADDRESS"),
        (False, 0, [BY_ADDRESS], "proved without DUK_ALLOC_POOL_BY_ADDRESS"),
        (True, 25, [BY_ADDRESS], "proved with DUK_ALLOC_POOL_COLLECT_EARLY"),
    ],
)
def test_a_header_stops_a_build_with_other_switches(tmp_path, by_address, percent, switches, error):
    (tmp_path / "table.h").write_text(header_of(table_of(by_address), percent))
    command = ["gcc", "-fsyntax-only", STANDALONE, ARENA, ALIGN_4, *switches, f"-I{ROOT}", tmp_path / "table.h"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode == 0) if error is None else (error in done.stderr)
