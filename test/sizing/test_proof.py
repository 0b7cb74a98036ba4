"""A size that is printed must hold: what a script hides, and what differs on a device."""

import os
import re
import signal
import subprocess
from types import SimpleNamespace

import pytest

import builds
import surveys
from duk_pool import processes
from duk_pool.engine.runner import Trial
from duk_pool.fitting.fit import Goal
from duk_pool.output import header
from duk_pool.progress import no_progress
from duk_pool.sizing.disturbances import Disturbances
from duk_pool.sizing.regions import choose_regions
from duk_pool.table import Machine, arena_table

WORK = """function onTick() {
  var rows = [];
  for (var i = 0; i < ROWS; i++) rows.push({ id: i, name: "sensor-" + i });
}
"""
HIDDEN = {
    "catch": "try { onTick(); } catch (e) {}",
    "finally": "(function () { try { onTick(); } finally { return; } })();",
    "finalizer": "var o = {}; Duktape.fin(o, onTick); o = null;",
    "finalizer at the end": "var o = {}; Duktape.fin(o, onTick);",
    "coroutine": "Duktape.Thread.resume(new Duktape.Thread(function () { try { onTick(); } catch (e) {} }));",
    "timer": "setInterval(function () { try { onTick(); } catch (e) {} }, 40000); ",
}
RAW_NATIVE = """#include "duktape.h"
static duk_ret_t send(duk_context *ctx) {
    duk_free_raw(ctx, duk_alloc_raw(ctx, 50000));
    return 0;
}
void duk_pool_define_natives(duk_context *ctx) {
    duk_push_c_function(ctx, send, 0);
    duk_put_global_string(ctx, "send");
}
"""


def work(rows, ending):
    return WORK.replace("ROWS", str(rows)) + ending


def test_work_that_catches_its_errors_needs_what_bare_work_needs(tool):
    bare, caught = (tool.json("tune", tool.write("x.js", work(800, end))) for end in ("onTick();", HIDDEN["catch"]))
    assert bare["smallest_region_bytes"] > 120000
    assert caught["smallest_region_bytes"] == pytest.approx(bare["smallest_region_bytes"], rel=0.1)


@pytest.mark.parametrize("hiding", HIDDEN)
def test_running_out_of_memory_cannot_be_hidden(tool, hiding):
    done = tool("tune", tool.write("x.js", work(8000, HIDDEN[hiding])), "--header", "table.h", status=1)
    assert re.search(r"does not fit: it runs out of memory.*x\.js:3", done.stderr)
    assert not (tool.folder / "table.h").exists()


def test_a_raw_allocation_that_fails_is_final(tool):
    flags = [tool.write("x.js", "send();"), "--native", tool.write("radio.c", RAW_NATIVE)]
    assert tool.json("tune", *flags)["smallest_region_bytes"] > 50000 + 30000


def test_the_smallest_region_holds_at_addresses_that_were_not_tried(tool):
    script = builds.WORKLOADS / "events.js"
    result = tool.json("tune", script, "--target", "wasm32", "--margin", "0", "--header", "table.h")
    table = header.parse(tool.read("table.h"), tool.folder)
    assert table.region_bytes == result["region_bytes"]
    with surveys.trials_of("tune", script, "--target", "wasm32") as trials:
        elsewhere = [Trial(table, offset=1000 + 8 * 127 * step) for step in range(64)]
        assert trials.first_failing(elsewhere) is None
        assert len({trials.run(0, trial).figures["call_digest"] for trial in elsewhere}) > 8
        assert trials.first_failing([trial.in_region(table.region_bytes * 4 // 5) for trial in elsewhere])


def test_the_margin_starts_above_the_last_region_that_fails():
    """As for real scripts, a band of failing sizes lies above the smallest region."""

    def regions_with(band):
        def first_failing(trials):
            failing = (each for each in trials if (size := each.table.region_bytes) < 40000 or size in band)
            return next(failing, None)

        engine = SimpleNamespace(largest_region=100000, ram_bytes=lambda table: table.region_bytes)
        workshop = SimpleNamespace(progress=no_progress)
        trials = SimpleNamespace(engine=engine, workshop=workshop, first_failing=first_failing)
        found = choose_regions(trials, Disturbances(4, 32, 1, True), [Trial(arena_table(40000, Machine()))], Goal())
        return found.smallest.table.region_bytes, found.recommended.table.region_bytes

    assert regions_with(range(0)) == (40000, 44000)
    assert regions_with(range(41600, 42001)) == (40000, 46200)


def test_the_size_holds_for_other_random_numbers(tool):
    script = "var kept = []; if (Math.random() < 0.25) { while (kept.length < 300) kept.push({ n: kept.length }); }"
    by_chance = tool.json("tune", tool.write("x.js", script))
    assert by_chance["disturbed_runs"] >= 30
    assert by_chance["smallest_region_bytes"] > 43000 + 300 * 56


def test_the_same_input_gives_the_same_bytes_on_any_number_of_cores(tool):
    script = tool.write(
        "x.js", "var a = []; while (a.length < 200) a.push(Date.now() + ':' + Math.random()); print(a);"
    )
    one_core = {"preexec_fn": lambda: os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])}
    first, second = tool.json("tune", script, "--header=1.h"), tool.json("tune", script, "--header=2.h", **one_core)
    assert first == second
    assert tool.read("1.h") == tool.read("2.h")
    assert first["scripts"][0]["output_is_compared"]


def test_the_deepest_c_stack_is_reported(tool):
    def run(script):
        return tool("tune", tool.write("x.js", script), "--target", "cortex-m3").stdout

    def stack_bytes(text):
        return int(re.search(r"C stack +(\d+) +with -mcpu=cortex-m3 -mthumb -Os", text)[1])

    empty = run("")
    assert not re.search(r"\ball\b", empty)
    assert 1000 < stack_bytes(empty) < 6000
    assert stack_bytes(run(r"/^(\w|\s)*$/.test(new Array(1001).join('a'));")) > 200000
    assert stack_bytes(run("for (var i = 0, l; i < 300; i++) { l = { next: l }; } Duktape.gc();")) > 10000


def test_functions_that_never_ran_are_named(tool):
    tool.write("unused.js", "exports.n = 1;")
    script = "function used() {}\nused();\n\nfunction onStart() { require('./unused'); }"
    done = tool("tune", tool.write("x.js", script))
    assert re.findall(r"(?m)^    (\S+: .*)", done.stderr) == ["x.js:4: onStart", "unused.js:1: (the whole module)"]
    assert re.search("never ran.*--stand-in", done.stderr)
    caller = tool.write("board.js", "setTimeout(function () { onStart(); });")
    assert tool.json("tune", "x.js", "--stand-in", caller)["functions_not_run"] == []


def test_errors_that_a_script_catches_get_a_note(tool):
    done = tool("tune", tool.write("x.js", "\ntry { radio.send(1); } catch (e) {}"))
    assert re.search(r"not in the figure.*\n +x\.js:2: ReferenceError: identifier 'radio' undefined", done.stderr)


def test_a_header_stops_a_build_with_other_options(tool):
    tool("tune", tool.write("x.js", ""), "--header", "table.h")

    def compiled(table, *changes):
        profiles = ["--option-file=low_memory", "--option-file=ptrcomp", "-DDUK_ALLOC_POOL_ARENA"]
        tool("configure", "--output-directory", "out", *profiles, *changes)
        command = ["gcc", "-fsyntax-only", "-Wundef", "-Werror", "-Iout", "-xc", table]
        return subprocess.run(command, cwd=tool.folder, capture_output=True, text=True, check=False).stderr

    assert compiled("table.h") == ""
    assert compiled("table.h", "-DDUK_USE_NATIVE_CALL_RECLIMIT=50") == ""
    assert "tuned with DUK_USE_LIGHTFUNC_BUILTINS" in compiled("table.h", "-UDUK_USE_LIGHTFUNC_BUILTINS")
    assert "tuned without DUK_USE_TRACEBACKS" in compiled("table.h", "-DDUK_USE_TRACEBACKS")
    assert "DUK_USE_STRTAB_MINSIZE 128" in compiled("table.h", "-DDUK_USE_STRTAB_MINSIZE=64")
    assert compiled(builds.ROOT / "test/stored/format1.h", "-UDUK_USE_LIGHTFUNC_BUILTINS", "-DDUK_USE_ALIGN_BY=4") == ""


@pytest.mark.usefixtures("quick_compiler")
def test_editing_a_header_that_an_option_includes_changes_the_size(tool):
    """The header sizes only a native's buffer, but every file of the engine reads it."""
    tool.write("board.yaml", """DUK_USE_FATAL_HANDLER:\n  verbatim: '#include "board.h"'\n""")
    tool.write("radio.c", RAW_NATIVE.replace("50000", "PACKET_BYTES"))
    flags = ["--option-file=low_memory", "--option-file=ptrcomp", "--option-file=board.yaml", "--native=radio.c"]
    sizes = []
    for packet_bytes in (20000, 60000):
        tool.write(
            "board.h", f"#define PACKET_BYTES {packet_bytes}\n#define DUK_USE_FATAL_HANDLER(udata, text) abort()\n"
        )
        sizes.append(tool.json("tune", tool.write("x.js", "send();"), *flags)["smallest_region_bytes"])
    assert sizes[1] - sizes[0] == pytest.approx(40000, abs=2000)


def test_the_time_limit_counts_no_time_that_a_run_spent_waiting(tmp_path):
    """As on a loaded machine, the program gets no CPU for longer than its limit."""
    starved = f"(sleep 1; kill -{signal.SIGCONT:d} $$) & kill -{signal.SIGSTOP:d} $$"
    assert processes.run(["sh", "-c", starved], tmp_path, cpu_limit=0.3).returncode == 0
    with pytest.raises(subprocess.TimeoutExpired):
        processes.run(["sh", "-c", "while :; do :; done"], tmp_path, cpu_limit=0.3)
