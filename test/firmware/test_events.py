"""Events from C, and what firmware can learn of its heap, in built folders."""

import re
import shutil
from pathlib import Path

import pytest

import builds
import folder_builds
import sweeps
from duk_pool.harness import targets
from folder_builds import DEVICE, firmware_output

HERE = Path(__file__).parent
TRANSFER = HERE / "events/c-events"
TIMEOUT = "[RangeError: execution timeout]"


@pytest.fixture(scope="module", params=sweeps.cases(["host", "cortex-m3"], usually=["host"]))
def output_of(request, shared_run, tmp_path_factory):
    flags = ["--memory=100K", "--option-file=watchdog", f"--target={request.param}", "--output-directory=js"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CC", str(builds.ROOT / "test/support/quick_cc"))
        folder = shared_run("build", HERE / "js/events.js", *flags).folder / "js"
    target, place = targets.TARGETS[request.param](), tmp_path_factory.mktemp("events")
    program = folder_builds.firmware(folder, HERE / "programs/events_board.c", target=target, place=place)
    return lambda mode: builds.run(target, program, mode).stdout


@pytest.fixture(scope="module")
def played(output_of):
    """The lines that each event printed."""
    sections = (section.splitlines() for section in output_of("events").split("# ")[1:])
    return {name: lines for name, *lines in sections}


def test_a_call_runs_the_jobs_before_and_after_it(played):
    assert played["queues"] == ["a job of the script", "handler 1000000", "job", "returned 1, top 0"]


def test_an_error_goes_to_the_board_and_leaves_the_stack_clean(played):
    assert played["throws"] == ["[Error: no]", "job", "returned 0, top 0"]
    assert played["missing"] == ["[TypeError: undefined not callable]", "returned 0, top 0"]
    assert played["nothing to call"] == ["[TypeError: duk_pool_call needs a function and its arguments]", "returned 0"]


def test_the_watchdog_ends_a_call_and_its_jobs(played):
    assert played["spins"] == [TIMEOUT, "returned 0, top 0"]
    assert played["spinsInJobs"] == [TIMEOUT, "returned 1, top 0"]


def test_a_call_from_a_binding_leaves_the_jobs_and_the_watchdog_to_its_caller(played):
    assert played["nests"] == ["handler 1", "[inner]", "true false", "job", "returned 1, top 0"]
    assert played["spinsAroundCalls"] == [TIMEOUT, "returned 0, top 0"]


def test_c_settles_promises_in_any_order_and_only_once(played):
    assert played["waits"] == ["returned 1, top 0", "resolved 1 11", "rejected 0 10", "top 0"]
    assert played["waitsAlways"] == ["returned 1, top 0", "grew 0"]


def test_a_promise_of_a_destroyed_heap_settles_nothing(played):
    assert played["a new heap"] == ["a job of the script", "returned 1, top 0", "resolved 2 15", "top 0"]


def test_the_board_gives_the_time_zone(played):
    assert played["localTime"][0] == "5 60 0"


def test_firmware_can_tell_a_leak_from_fragmentation(played):
    def figures(event):
        [line] = [line for line in played[event] if line.startswith("full: ")]
        return map(int, line.split()[1:])

    request, unused, largest = figures("leaks")
    assert largest < request < 400
    assert unused < 6000
    request, unused, largest = figures("fragments")
    assert largest < 30000 < request < unused


def test_a_folder_records_a_log_among_its_other_output(output_of, tool):
    text = output_of("log")
    peak = int(re.search(r"peak (\d+)", text)[1])
    assert "handler 1000000\n" in text
    assert 0.8 * peak < tool.json("stats", tool.write("uart.log", text))["peak_live_bytes"] <= peak


def test_the_example_s_button_and_conversions_run_with_no_margin(shared_run, tmp_path):
    flags = ["--native", DEVICE / "button_board.c", "--strip", "--margin=0", "--target=cortex-m3"]
    done = shared_run("build", DEVICE / "button.js", *flags, "--output-directory=js")
    parts = [DEVICE / "button_firmware.c", DEVICE / "button_board.c"]
    output = firmware_output(done.folder / "js", *parts, place=tmp_path)
    assert output == "press 1: 3295 mV\npress 3: the converter is busy\npress 2: 3287 mV\n"
    assert done.stderr == ""
    assert "Warning" not in done.stdout


@sweeps.only
def test_a_played_event_is_in_the_size(shared_run, tmp_path):
    flags = [f"--native={TRANSFER / name}" for name in ("board.c", "play.c")]
    done = shared_run(
        "build", TRANSFER / "main.ts", *flags, "--margin=0", "--target=cortex-m3", "--output-directory=js"
    )
    output = firmware_output(done.folder / "js", TRANSFER / "firmware.c", TRANSFER / "board.c", place=tmp_path)
    assert (output, done.stderr) == ("got 200\n", "")


def test_endless_events_follow_the_virtual_clock_and_an_error_in_one_has_its_trace(tool):
    board = """#include "duk_pool_app.h"
        int32_t duk_pool_play_events(duk_context *ctx) {
            duk_get_global_string(ctx, "onTick");
            duk_pool_call(ctx, 0);
            return 700;
        }"""
    script = """setTimeout(print, 1000, 'timer');
        function onTick() { print(performance.now()); if (performance.now() > 2000) null.pin; }"""
    flags = [tool.write("x.js", script), "--native", tool.write("board.c", board)]
    assert tool("run", *flags, "--run-for=2").stdout == "0\n700\ntimer\n1400\n"
    assert "  at onTick (x.js:2)\n" in tool("run", *flags, status=2).stderr


def test_an_event_that_is_not_played_gives_a_warning_and_no_leak(tool):
    done = tool("profile", TRANSFER / "main.ts", "--native", TRANSFER / "board.c", "--json")
    assert re.search(r"main\.ts:3: this await never resumed\n.*readAsync.*\n.*duk_pool_play_events", done.stderr)
    assert '"leaks": []' in done.stdout


def test_a_binding_s_promises_bring_the_polyfill_to_a_script_that_never_names_it(tool):
    script = tool.write("x.js", "readAsync().then(print).catch(print);")
    flags = [f"--native={TRANSFER / name}" for name in ("board.c", "play.c")]
    assert "board.c: needs the polyfill of Promise, but" in tool("run", script, *flags, status=2).stderr
    (tool.folder / "node_modules").symlink_to(builds.ROOT / "node_modules")
    assert tool("run", script, *flags, "--strip").stdout == "200\n"


@sweeps.only
def test_what_a_stand_in_calls_ships_with_strip(tool):
    shutil.copytree(HERE / "events/strip-callback", tool.folder, dirs_exist_ok=True)
    flags = ["--prerun=lib.js", "--stand-in=board.js", "--strip", "--target=cortex-m3"]
    tool("build", "main.js", *flags, "--output-directory=js")
    assert firmware_output(tool.folder / "js", tool.folder / "firmware.c") == "started\npacket 200\n"
