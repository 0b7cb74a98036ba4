"""What is proved is what ships: built folders as firmware on the Cortex-M3."""

import math
import subprocess
from pathlib import Path

import pytest

import builds
import folder_builds
import freertos_builds
import reference_runs
import sweeps
from duk_pool import paths, toolchain
from duk_pool.formats.elf import Elf
from duk_pool.harness import targets
from folder_builds import BOARD_MAIN, DEVICE, RELEASED_FIRMWARE, firmware_output

SCRIPTS, PROGRAMS = Path(__file__).parent / "js", Path(__file__).parent / "programs"
RANDOM_TRAFFIC = ["gateway", "thermostat", "door_lock"]
DEVICES = ["clock", "nine", "arguments", *RANDOM_TRAFFIC]
MONTH_SECONDS = 30 * 86400
BASIC_FUNCTIONS = """duk_pool_start duk_pool_run duk_pool_run_text duk_pool_poll duk_pool_get_usage
    duk__pool_date_now duk__pool_random_seed"""
# With the most flash that each may add.
OPTIONAL_FUNCTIONS = {
    "duk_pool_create_heap": 256,
    "duk_pool_call": 512,
    "duk_pool_call duk_pool_push_promise duk_pool_resolve duk_pool_reject": 1152,
    "duk_pool_start_recording": 768,
}


def built(shared_run, script, *flags):
    done = shared_run("build", script, *flags, "--target=cortex-m3", "--output-directory=js", "--json")
    return done.folder / "js", done.json


@pytest.mark.parametrize("name", sweeps.cases(DEVICES, usually=["clock", "nine", "arguments", "door_lock"]))
def test_firmware_with_no_margin_prints_what_the_proof_printed(shared_run, tmp_path, name):
    script = SCRIPTS / f"{name}.js"
    folder, result = built(shared_run, script, "--margin=0")
    seconds = math.ceil(result["covered_seconds"] or MONTH_SECONDS)
    expected = reference_runs.output_of("build", script, "--target=wasm32", f"--run-for={seconds}")
    assert result["warnings"] == []
    assert expected.count("\n") >= 2
    assert firmware_output(folder, BOARD_MAIN, arguments=[seconds, script.name], place=tmp_path) == expected


@pytest.mark.parametrize("name", sweeps.cases(RANDOM_TRAFFIC, usually=["thermostat"]))
def test_firmware_with_the_default_margin_runs_for_a_month(shared_run, tmp_path, name):
    folder, _ = built(shared_run, SCRIPTS / f"{name}.js")
    seconds = MONTH_SECONDS if sweeps.IS_FULL else 86400
    output = firmware_output(folder, BOARD_MAIN, arguments=[seconds, f"{name}.js"], place=tmp_path)
    assert output.count("\n") >= seconds // 3600


def test_the_example_runs_with_no_margin(shared_run, tmp_path):
    flags = [DEVICE / "main.js", "--native", DEVICE / "board.c"]
    folder, result = built(shared_run, *flags, "--margin=0")
    output = firmware_output(folder, DEVICE / "firmware.c", DEVICE / "board.c", place=tmp_path)
    printed, _, usage = output.partition("heap: ")
    assert printed == reference_runs.output_of("build", *flags, "--target=wasm32")
    assert 0 < int(usage.split()[0]) < int(usage.split()[4]) < result["region_bytes"]


def test_the_example_s_task_runs_under_freertos(shared_run, tmp_path):
    files = {
        "main.js": "[300, 100].forEach(function (ms) { setTimeout(function () { print(ms, Date.now()); }, ms); });"
    }
    flags = ["--native", DEVICE / "board.c", "--target=cortex-m3", "--output-directory=js"]
    folder = shared_run("build", "main.js", *flags, files=files).folder / "js"
    parts = [DEVICE / "freertos_task.c", DEVICE / "board.c", PROGRAMS / "freertos_device.c", freertos_builds.heap_4()]
    objects = folder_builds.objects_of(folder, targets.cortex_m3())
    program = freertos_builds.compile_firmware(tmp_path, [f"-I{folder}", *parts, *objects])
    *timers, last = builds.run(freertos_builds.board(shift=0), program).stdout.splitlines()
    assert [(int(due), int(now) // 10 * 10) for due, now in map(str.split, timers)] == [(100, 100), (300, 300)]
    assert last == "passed"


def test_firmware_with_its_own_globals_gets_milliseconds_and_new_random_numbers(shared_run, tmp_path):
    dice = {"dice.js": "print(Math.random());"}
    done = shared_run("build", SCRIPTS / "clock.js", "dice.js", "--output-directory=js", files=dice)
    assert "even your own print or console, only if you pass them with --native" in done.stdout
    parts = [PROGRAMS / "own_globals.c", RELEASED_FIRMWARE / "timers.c"]
    program = folder_builds.firmware(done.folder / "js", *parts, place=tmp_path)
    assert builds.run(targets.cortex_m3(), program, 0, "clock.js").stdout == "sent 10\n" * 30
    assert len({builds.run(targets.cortex_m3(), program, start, "dice.js").stdout for start in (0, 1, 1000)}) == 3


def test_the_runtime_takes_at_most_3_kb_of_flash(shared_run, tmp_path, record_figure):
    """The console shows only text here. The code for objects and formats is linked only where a script may need it."""
    files = {
        "all.js": "console.log('on'); [print, setTimeout, setInterval, clearTimeout, clearInterval, queueMicrotask];"
    }
    folder = shared_run("build", "all.js", "--target=cortex-m3", "--output-directory=js", files=files).folder / "js"
    board = targets.cortex_m3()
    names = {"duk_alloc_recorder.c", *(path.name for path in paths.APP.glob("*.c"))} - {"duk_pool_require.c"}
    command = [*board.compiler, "-Os", *toolchain.SECTION_FLAGS, "-c", *(folder / name for name in names)]
    subprocess.run(command, cwd=tmp_path, check=True)

    def linked_bytes(functions):
        roots = [f"--require-defined={name}" for name in functions.split()]
        link = ["arm-none-eabi-ld", "-r", "--gc-sections", *roots, *tmp_path.glob("*.o"), "-o", tmp_path / "kept"]
        subprocess.run(link, check=True)
        return Elf((tmp_path / "kept").read_bytes()).stored_bytes

    size = linked_bytes(BASIC_FUNCTIONS)
    added = {name: linked_bytes(f"{BASIC_FUNCTIONS} {name}") - size for name in OPTIONAL_FUNCTIONS}
    record_figure(f"the runtime: {size} bytes of flash, and more for {added}")
    assert 1024 < size <= 3072
    assert all(0 < added[name] <= most for name, most in OPTIONAL_FUNCTIONS.items())


def test_a_pending_timer_takes_at_most_24_bytes(tool):
    def smallest_region(count):
        script = tool.write("x.js", f"function f() {{}} for (var i = 0; i < {count}; i++) setTimeout(f, 10);")
        return tool.json("build", script, "--target=wasm32", "--margin=0", "--output-directory=js")["region_bytes"]

    assert 16 <= (smallest_region(550) - smallest_region(50)) / 500 <= 24
