"""A table keeps the placement that it was proved with: in its files, in replay and in the firmware's build."""

import dataclasses
import gzip
import subprocess
import zlib

import pytest

from builds import ALIGN_4, ARENA, ROOT, STANDALONE, log_of
from duk_pool.errors import PoolError
from duk_pool.fitting import replayer, stored_tables
from duk_pool.formats import header, pool_config
from duk_pool.formats.logs import read_log
from duk_pool.formats.option_checks import ProvedEngine
from duk_pool.formats.table import Machine, arena_table

BY_ADDRESS, CACHE = "-DDUK_ALLOC_POOL_BY_ADDRESS", "-DDUK_ALLOC_POOL_CACHE"
BOUNDED = "-DDUK_ALLOC_POOL_BOUNDED_CACHE"
MACHINES = {
    1: Machine(),
    2: Machine(by_address=True),
    3: Machine(by_address=True, cache=True),
    4: Machine(by_address=True, cache=True, bounded_cache=True),
}
# By default the large block lies between the two small ones, and its gap is too small for the last.
LOG = "A 0x1 16\nA 0x2 1500\nA 0x3 16\nF 0x2 1500\nA 0x4 3000\n"


def table_of(version):
    return arena_table(4096, MACHINES[version])


def header_of(table, collect_percent=0):
    return header.render(table, replayer.dealt_counts(table), "build", [], ProvedEngine({}, b"", collect_percent))


@pytest.mark.parametrize("version", MACHINES)
def test_replay_takes_the_placement_from_either_file(tool, version):
    table, log = table_of(version), tool.write("x.log", LOG)
    config = pool_config.from_table(table, replayer.dealt_counts(table))
    assert config["format"] == version
    for name in (tool.write("table.h", header_of(table)), tool.write("table.json", config)):
        assert stored_tables.read_table(tool.folder / name) == table
        tool("replay", log, "--pool-config", name, status=1 if version == 1 else 0)


@pytest.mark.parametrize(
    ("name", "digest"),
    [
        ("format2.h", 2827429594),
        ("format3.h", 2867705169),
        ("format3.json", 2867705169),
        ("format4.h", 227089542),
        ("format4.json", 227089542),
    ],
)
def test_a_stored_table_places_every_block_as_its_release_did(tool, name, digest):
    """The region is too small, so the replay stops in a full heap. The releases replayed no request for 0 bytes."""
    text = gzip.decompress(log_of("nmea").read_bytes()).replace(b"R NULL -1 NULL 0\n", b"")
    table = stored_tables.read_table(ROOT / "test/stored" / name).in_region(36000)
    blocks = [tuple(span) for span in replayer.arena_map(table, read_log(tool.folder / tool.write("x.log", text)))]
    assert len(blocks) > 300
    assert zlib.crc32(repr(blocks).encode()) == digest


def test_the_need_of_an_arena_is_not_guessed_by_address(tool):
    log, machine = read_log(tool.folder / tool.write("x.log", LOG)), Machine()
    assert replayer.arena_need([], machine, [log], 8192).size > 4096
    with pytest.raises(ValueError, match="placement"):
        replayer.arena_need([], dataclasses.replace(machine, by_address=True), [log], 8192)


@pytest.mark.parametrize(
    ("version", "percent", "switches", "error"),
    [
        (2, 0, [BY_ADDRESS], None),
        (3, 0, [BY_ADDRESS, CACHE], None),
        (4, 0, [BY_ADDRESS, CACHE, BOUNDED], None),
        (4, 0, [BY_ADDRESS, CACHE], "proved with DUK_ALLOC_POOL_BOUNDED_CACHE"),
        (3, 0, [BY_ADDRESS, CACHE, BOUNDED], "proved without DUK_ALLOC_POOL_BOUNDED_CACHE"),
        (2, 0, [BY_ADDRESS, BOUNDED], "DUK_ALLOC_POOL_BOUNDED_CACHE is for the cache"),
        (3, 0, [BY_ADDRESS], "proved with DUK_ALLOC_POOL_CACHE"),
        (2, 0, [BY_ADDRESS, CACHE], "proved without DUK_ALLOC_POOL_CACHE"),
        (1, 0, [CACHE], "DUK_ALLOC_POOL_CACHE needs placement by address"),
        (2, 0, [], "proved with DUK_ALLOC_POOL_BY_ADDRESS"),
        (1, 0, [BY_ADDRESS], "proved without DUK_ALLOC_POOL_BY_ADDRESS"),
        (2, 25, [BY_ADDRESS], "proved with DUK_ALLOC_POOL_COLLECT_EARLY"),
    ],
)
def test_a_header_stops_a_build_with_other_switches(tmp_path, version, percent, switches, error):
    (tmp_path / "table.h").write_text(header_of(table_of(version), percent))
    command = ["gcc", "-fsyntax-only", STANDALONE, ARENA, ALIGN_4, *switches, f"-I{ROOT}", tmp_path / "table.h"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode == 0) if error is None else (error in done.stderr)


def test_a_header_from_before_the_bounded_cache_stops_a_build_with_it():
    command = ["gcc", "-fsyntax-only", STANDALONE, ARENA, ALIGN_4, BY_ADDRESS, CACHE, f"-I{ROOT}"]
    for more in ([], [BOUNDED]):
        done = subprocess.run([*command, *more, ROOT / "test/stored/format3.h"], capture_output=True, check=False)
        assert (b"proved without DUK_ALLOC_POOL_BOUNDED_CACHE" in done.stderr) == bool(more)


def test_a_config_has_the_bounded_cache_only_from_format_4_on_and_with_the_cache(tmp_path):
    config = {**pool_config.from_table(table_of(4), [4096]), "format": 3}
    assert pool_config.machine_of(config) == MACHINES[3]
    with pytest.raises(PoolError, match='"bounded_cache" needs "cache"'):
        pool_config.parse(pool_config.render({**config, "format": 4, "cache": False}), tmp_path / "table.json")
