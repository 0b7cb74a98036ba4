"""wasm32 stands for the Cortex-M3, and needs no tool but the portable extra."""

import os
import re

import pytest

import builds
import reference_runs
import sweeps
from duk_pool import processes
from duk_pool.fitting import steady
from duk_pool.harness.runner import RunOptions

# Makes other calls on the fast target than on the target.
TELLING_NATIVE = """#include "duktape.h"
void duk_pool_define_natives(duk_context *ctx) {
#if defined(__wasm__)
    duk_push_fixed_buffer(ctx, 8);
#else
    duk_push_fixed_buffer(ctx, 9000);
#endif
    duk_put_global_string(ctx, "frame");
}
"""


def events_of(tester, heap):
    """The lines of the run's log, with each address counted from the first."""
    run = tester.engine.run(tester.references[0].program, heap, RunOptions(600, log="run.log"))
    assert run.finished
    text = (tester.engine.folder / "run.log").read_text()
    first = int(re.search(r"0x\w+", text)[0], 16)
    return re.sub(r"0x\w+", lambda address: str(int(address[0], 16) - first), text).splitlines()


@pytest.mark.parametrize("script", sweeps.cases(builds.EIGHT_SCRIPTS, usually=["events", "nmea", "templates"]))
def test_wasm32_logs_what_the_cortex_m3_logs(script):
    flags = reference_runs.workload_flags(builds.files_of(script))
    with (
        reference_runs.tester_of("tune", *flags, "--target=wasm32") as fast,
        reference_runs.tester_of("tune", *flags, "--target=cortex-m3") as board,
    ):
        largest = fast.engine.largest
        least = steady.bisect(lambda size: not fast.first_failing([largest.in_region(size)]), 0, 128 << 10, 512)
        assert fast.first_failing([largest.in_region(least - 512)])
        for heap in (largest, largest.in_region(least)):
            on_fast, on_board = processes.in_parallel(lambda each, heap=heap: events_of(each, heap), [fast, board])
            assert len(on_board) > 10000
            assert next((pair for pair in zip(on_fast, on_board) if pair[0] != pair[1]), None) is None
            assert len(on_fast) == len(on_board)


def test_without_the_extra_the_result_is_the_same(tool, monkeypatch):
    flags = ["tune", tool.write("x.js", "print([1, 2].join());"), "--target=cortex-m3", "--margin=0"]
    with_extra = tool.json(*flags, "--header=1.h")
    tool.write("sitecustomize.py", "import sys; sys.modules['wasmtime'] = None")
    monkeypatch.setenv("PYTHONPATH", str(tool.folder))
    without = tool.json(*flags, "--header=2.h")
    assert (with_extra["searched_on"], without["searched_on"]) == ("wasm32", "cortex-m3")
    assert tool.read("1.h") == tool.read("2.h")
    assert with_extra["ram_bytes"] == without["ram_bytes"]
    assert "pip install" in tool("tune", "x.js", "--target=wasm32", status=2).stderr


def test_a_fast_target_that_disagrees_is_given_up(tool):
    flags = [tool.write("x.js", ""), "--native", tool.write("frame.c", TELLING_NATIVE), "--target=cortex-m3"]
    done = tool("tune", *flags, "--margin=0", "--verbose")
    assert re.search("ran on cortex-m3 itself.*other calls", done.stderr)
    assert int(re.search(r"peak live bytes +(\d+)", done.stdout)[1]) > 20000 + 9000


def test_recursion_through_c_is_stopped_on_wasm32(tool):
    script = tool.write("x.js", "function f() { [1].forEach(f); }\nf();")
    assert "recursion in f is endless" in tool("tune", script, "--target=wasm32", status=2).stderr


def test_every_command_works_with_an_empty_path(tool):
    empty = {"env": {**{name: value for name, value in os.environ.items() if name != "CC"}, "PATH": ""}}
    log, script = builds.log_of("baseline"), tool.write("x.js", "print(1);")
    assert tool.json("build", script, "--output-directory=js", **empty)["target"] == "wasm32"
    assert tool.json("tune", script, "--target=wasm32", **empty)["region_bytes"] > 20000
    assert tool.json("profile", script, **empty)["sites"]
    assert tool.json("stats", log, **empty) == tool.json("stats", log)
    assert tool.json("fit", log, "--header=t.h", **empty) == tool.json("fit", log)
    tool("replay", log, "--pool-config=t.h", **empty)
    tool("report", log, "--pool-config=t.h", "--out=report.html", **empty)
    tool("configure", "--output-directory=out", "--option-file=rom", **empty)
