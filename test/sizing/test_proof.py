"""A size that is printed must hold: what a script hides, and what differs on a device."""

import os
import re
import subprocess
from types import SimpleNamespace

import pytest

import builds
import reference_runs
import usual_runs
from duk_pool.fitting.fitter import Goal
from duk_pool.formats import header
from duk_pool.formats.table import ARENA, Machine, Row, Table, arena_table
from duk_pool.harness.runner import HeapConfig
from duk_pool.progress import no_progress
from duk_pool.sizing import table_search
from duk_pool.sizing.disturbances import Disturbances
from duk_pool.sizing.regions import choose_regions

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
    with reference_runs.tester_of("tune", script, "--target", "wasm32") as tester:
        elsewhere = [HeapConfig(table, offset=1000 + 8 * 127 * step) for step in range(64)]
        assert tester.first_failing(elsewhere) is None
        assert len({tester.run(0, heap).figures["call_digest"] for heap in elsewhere}) > 8
        assert tester.first_failing([heap.in_region(table.region_bytes * 4 // 5) for heap in elsewhere])


def test_the_margin_starts_above_the_last_region_that_fails():
    """As for real scripts, a band of failing sizes lies above the smallest region."""

    def regions_with(band):
        def first_failing(heaps):
            failing = (each for each in heaps if (size := each.table.region_bytes) < 40000 or size in band)
            return next(failing, None)

        engine = SimpleNamespace(largest_region=100000, ram_bytes=lambda table: table.region_bytes)
        tester = SimpleNamespace(
            engine=engine, progress=no_progress, first_failing=first_failing, whole=None, is_long=False
        )
        found = choose_regions(
            tester,
            Disturbances(4, 32, True),
            [HeapConfig(arena_table(40000, Machine()))],
            Goal(),
            table_search.FOR_HEADER,
        )
        return found.smallest.table.region_bytes, found.recommended.table.region_bytes

    assert regions_with(range(0)) == (40000, 44000)
    assert regions_with(range(41600, 42001)) == (40000, 46200)


@pytest.mark.parametrize(("block", "region"), [(1000, 44000), (6002, 46000), (30000, 48000)])
def test_with_varied_inputs_the_margin_grows_towards_the_largest_block(block, region):
    lengths = SimpleNamespace(profile=SimpleNamespace(largest_request=SimpleNamespace(bytes=block)))
    tester = SimpleNamespace(
        engine=SimpleNamespace(largest_region=100000, ram_bytes=lambda table: table.region_bytes),
        references=[SimpleNamespace(inputs=SimpleNamespace(long_run=True), lengths=lengths)],
        first_failing=lambda heaps: next((each for each in heaps if each.table.region_bytes < 40000), None),
        progress=no_progress,
        whole=None,
        is_long=False,
    )
    disturbances, arena = Disturbances(4, 32, True, varies_lengths=True), HeapConfig(arena_table(40000, Machine()))
    found = choose_regions(tester, disturbances, [arena], Goal(), table_search.FOR_HEADER)
    assert found.recommended.table.region_bytes == region


def test_the_size_holds_for_other_random_numbers(tool):
    script = "var kept = []; if (Math.random() < 0.25) { while (kept.length < 300) kept.push({ n: kept.length }); }"
    text = tool("tune", tool.write("x.js", script)).stdout
    assert int(re.search(r"(\d+) disturbed runs.*random seeds", text)[1]) >= 30
    assert int(re.search(r"smallest region, (\d+)", text)[1]) > 43000 + 300 * 56


def test_the_same_input_gives_the_same_bytes_on_any_number_of_cores(tool):
    script = tool.write(
        "x.js", "var a = []; while (a.length < 200) a.push(Date.now() + ':' + Math.random()); print(a);"
    )
    one_core = {"preexec_fn": lambda: os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])}
    first, second = tool.json("tune", script, "--header=1.h"), tool.json("tune", script, "--header=2.h", **one_core)
    assert first == second
    assert tool.read("1.h") == tool.read("2.h")
    assert first["scripts"][0]["output_is_compared"]


def test_the_deepest_c_stack_is_reported(tool, shared_run):
    def run(script):
        return tool("tune", tool.write("x.js", script), "--target", "cortex-m3").stdout

    def stack_bytes(text):
        return int(re.search(r"C stack +(\d+) +with -mcpu=cortex-m3 -mthumb -Os", text)[1])

    assert 1000 < stack_bytes(usual_runs.tuned_empty_script(shared_run).stdout) < 6000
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
    assert re.search(r"caught these errors.*\n +x\.js:2: ReferenceError: identifier 'radio' undefined", done.stderr)


def test_a_header_stops_a_build_with_other_options(tool):
    tool("tune", tool.write("x.js", ""), "--header", "table.h")

    def compiled(table, *changes):
        presets = ["--option-file=low_memory", "--option-file=ptrcomp", "-DDUK_ALLOC_POOL_ARENA"]
        tool("configure", "--output-directory", "out", *presets, *changes)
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


def test_pools_that_grow_less_leave_no_idle_rows():
    pools = (Row(12, 0, 0), Row(16, 160, 0), Row(28, 0, 0), Row(32, 320, 64), Row(60, 0, 0), Row(64, 640, 0))
    variants = table_search.variants(Table((*pools, Row(ARENA, 1000, 500)), 2684, Machine()))
    assert variants[0].rows[:-1] == pools
    assert variants[-1].rows == (Row(28, 0, 0), Row(32, 0, 64), Row(ARENA, 2120, 500))
