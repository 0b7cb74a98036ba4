"""The flag --compact, as a user meets it."""

from pathlib import Path

import pytest

import builds
import folder_builds
import sweeps
from duk_pool.harness import targets

RECORDING_BOARD = Path(__file__).with_name("programs") / "recording_board.c"
FILES = {
    "main.js": "var latest = [];\n"
    "setInterval(function () { latest[Math.floor(Math.random() * 16)] = readText(); }, 10000);",
    "board.js": "var serial = 1e6, fill = new Array(594).join('x');\nfunction readText() { return serial++ + fill; }",
}
FLAGS = ["main.js", "--stand-in=board.js", "--target=host", "--run-for=3600", "--output-directory=js"]


@pytest.fixture(autouse=True)
def quick_compiler(monkeypatch):
    monkeypatch.setenv("CC", str(builds.ROOT / "test/support/quick_cc"))


@pytest.fixture
def usual(shared_run):
    return shared_run("build", *FLAGS, "--json", files=FILES)


@pytest.fixture
def compact(shared_run):
    return shared_run("build", *FLAGS, "--json", "--compact", files=FILES)


@sweeps.only
def test_it_saves_about_what_a_build_without_it_says(usual, compact):
    saving = 100 - 100 * compact.json["region_bytes"] / usual.json["region_bytes"]
    assert saving > 10
    assert usual.json["compact_saving_percent"] == pytest.approx(saving, abs=12)
    assert (usual.json["compacts"], compact.json["compacts"]) == (False, True)
    assert compact.json["compact_saving_percent"] is None


@sweeps.only
def test_a_folder_without_it_has_none_of_its_code(usual, compact):
    added = set(compact.json["files"]) - set(usual.json["files"])
    assert added == {"duk_alloc_compact.c", "duk_alloc_compact.h", "duk_pool_compact.h"}
    assert "DUK_ALLOC_POOL_COMPACT" not in (usual.folder / "js/duktape.h").read_text()


def test_the_folder_takes_other_lengths_and_records_a_whole_log(compact, tool):
    host = targets.host()
    program = folder_builds.firmware(compact.folder / "js", RECORDING_BOARD, target=host, place=tool.folder)
    log = builds.run(host, program).stdout
    assert log.count("\nR ") > 360
    done = tool("stats", tool.write("device.log", log))
    assert done.stderr == ""


@pytest.mark.parametrize("flag", ["--pools-only", "-DDUK_ALLOC_POOL_CHECKED", "-UDUK_ALLOC_POOL_COLLECT_EARLY"])
def test_what_rules_it_out_is_named(tool, flag):
    done = tool("build", tool.write("main.js", "1"), "--compact", flag, "--output-directory=js", status=2)
    assert f"--compact cannot be combined with {flag}." in done.stderr
