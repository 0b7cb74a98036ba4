"""build, and the example device as Cortex-M3 firmware."""

import re
import shutil
import subprocess

import pytest

import builds
import cmake_projects
import reference_runs
import usual_runs
from duk_pool.fitting import stored_tables
from duk_pool.harness import targets
from folder_builds import DEVICE, RELEASED_FIRMWARE, firmware_output

DEVICE_FLAGS = [DEVICE / "main.js", "--native", DEVICE / "board.c"]


def device_output(folder, *more):
    """Of the example firmware of the last release."""
    parts = (RELEASED_FIRMWARE / name for name in ("firmware.c", "timers.c", *more))
    return firmware_output(folder, *parts, DEVICE / "board.c")


@pytest.fixture(scope="module")
def expected_output():
    text = reference_runs.output_of("tune", *DEVICE_FLAGS)
    assert (text.count("\n"), "no answer" in text, '"pump":true' in text) == (10, True, True)
    return text


def test_the_example_device_runs_from_the_folder(tool, expected_output):
    result = tool.json("build", *DEVICE_FLAGS, "--output-directory", "mes scripts é")
    assert result["target"] == "cortex-m3"
    assert result["region_bytes"] < result["ram_bytes"] < 8000
    assert result["collect_percent"] > 0
    assert result["pool_config"]["by_address"]
    assert 100000 < result["flash_bytes"] < 200000
    assert 1000 < result["stack_bytes"] < 8000
    assert result["globals_to_supply"] == ["board", "clearInterval", "print", "setInterval", "setTimeout"]
    assert result["functions_not_run"] == []
    assert device_output(tool.folder / "mes scripts é") == expected_output


def test_the_example_device_runs_in_the_size_that_tune_gives(tool, expected_output):
    presets = ["--option-file=low_memory", "--option-file=ptrcomp", "-DDUK_ALLOC_POOL_ARENA"]
    tool("configure", "--output-directory=js", *presets)
    tool("tune", *DEVICE_FLAGS, "--target=cortex-m3", "--header=js/pool_config.h")
    assert device_output(tool.folder / "js", "from_text.c") == expected_output


def test_a_folder_with_pools_only_has_no_arena_and_runs(tmp_path, shared_run):
    folder = shutil.copytree(usual_runs.built_on_pools(shared_run).folder / "js", tmp_path / "js")
    table = stored_tables.read_table(folder / "pool_config.h")
    assert len(table.rows) > 3
    assert not table.has_arena
    assert firmware_output(folder, cmake_projects.MAIN) == "24.5\n"


def build(tool, *arguments, **options):
    return tool("build", *arguments, "--target=wasm32", "--output-directory=js", **options)


def contents_of(folder):
    return {path.name: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.iterdir()}


def test_building_again_changes_only_what_differs(tool):
    board = tool.write("board.js", "var gpio = { read: function () { return 'only in the stand-in'; } };")
    done = build(tool, tool.write("x.js", "gpio.read();"), "--stand-in", board)
    assert "define the globals gpio\n" in done.stdout
    assert re.search(r"Flash +1\d{5} ", done.stdout)
    tool.write("js/notes.txt", "mine")
    before = contents_of(tool.folder / "js")
    assert not any(b"only in the stand-in" in content for content, _ in before.values())

    build(tool, tool.write("x.js", "gpio.read(2);"), "--stand-in", board)
    changed = {name for name, entry in contents_of(tool.folder / "js").items() if entry != before[name]}
    assert {"duk_pool_image.c"} <= changed <= {"duk_pool_image.c", "pool_config.h", "duk_pool_digests.txt"}

    before = contents_of(tool.folder / "js")
    build(tool, tool.write("x.js", "gpio.write();"), "--stand-in", board, status=2)
    assert contents_of(tool.folder / "js") == before


def test_a_file_of_the_user_is_never_replaced(tool):
    (tool.folder / "js").mkdir()
    tool.write("js/CMakeLists.txt", "project(mine)")
    assert "did not write this file" in build(tool, tool.write("x.js", ""), status=2).stderr
    assert [path.read_text() for path in (tool.folder / "js").iterdir()] == ["project(mine)"]


@pytest.mark.parametrize("flag", ["--preload", "--polyfill"])
def test_a_library_that_changes_built_ins_and_draws_a_random_number_builds_either_way(tool, flag):
    shim = """(function (tag) {
        Array.prototype.last = function () { return tag && this[this.length - 1]; };
    })('k' + Math.random());"""
    script = tool.write("x.js", "if ([4, 5].last() !== 5) { throw new Error('wrong'); }")
    build(tool, script, flag, tool.write("shim.js", shim))
    assert '"last"' in tool.read("js/duk_pool_image.c")


def test_output_that_differs_from_that_in_ram_is_refused(tool):
    done = build(
        tool, tool.write("x.js", "print('value' in Object.getOwnPropertyDescriptor(Duktape, 'env'));"), status=2
    )
    assert "in RAM:   true\n  in flash: false" in done.stderr


def test_a_script_may_print_tracebacks(shared_run):
    assert "differs from run to run" not in usual_runs.built_tracebacks(shared_run).stderr


def test_two_scripts_of_one_name_are_refused(tool):
    (tool.folder / "other").mkdir()
    assert "x.js" in build(tool, tool.write("x.js", "1;"), tool.write("other/x.js", "2;"), status=2).stderr


@pytest.mark.usefixtures("quick_compiler")
def test_tune_takes_built_ins_in_flash(tool):
    presets = ["--option-file=low_memory", "--option-file=ptrcomp", "--option-file=rom"]
    assert tool.json("tune", tool.write("x.js", "print(Math.PI);"), *presets, "--header=t.h")["ram_bytes"] < 12000


def errors_with_stored_header(folder, name):
    command = [*targets.cortex_m3().compiler, "-fsyntax-only", "-Wundef", "-Werror", f"-I{folder}"]
    return subprocess.run(
        [*command, builds.ROOT / "test/stored" / name], capture_output=True, text=True, check=False
    ).stderr


def test_a_stored_header_of_format_2_compiles_with_the_presets_that_it_names(tool):
    presets = [f"--option-file={name}" for name in ("low_memory", "ptrcomp", "rom", "flash")]
    switches = [f"-DDUK_ALLOC_POOL_{name}" for name in ("ARENA", "BY_ADDRESS", "COLLECT_EARLY")]
    tool("configure", *presets, *switches, "--output-directory=js")
    messages = errors_with_stored_header(tool.folder / "js", "format2.h")
    assert "does not record its engine" in messages
    assert "error" not in messages


def test_a_new_folder_refuses_the_header_of_an_earlier_folder(shared_run):
    folder = usual_runs.built_workload(shared_run, "baseline").folder / "js"
    assert "use the pool_config.h that build wrote" in errors_with_stored_header(folder, "format3.h")
    assert "was tuned without DUK_USE_ARRAY_FASTPATH" in errors_with_stored_header(folder, "format2.h")
