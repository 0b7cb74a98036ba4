"""wasm32 stands for the Cortex-M3, and needs no tool but the portable extra."""

import os
import re

import pytest

import builds
import surveys
import sweeps
from duk_pool import processes, toolchain
from duk_pool.engine.runner import Watch
from duk_pool.fitting import search

# Makes other calls on the twin than on the target.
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


def events_of(trials, trial):
    """The lines of the run's log, with each address counted from the first."""
    run = trials.engine.run(trials.surveys[0].workload, trial, Watch(600, log="run.log"))
    assert run.finished
    text = (trials.engine.folder / "run.log").read_text()
    first = int(re.search(r"0x\w+", text)[0], 16)
    return re.sub(r"0x\w+", lambda address: str(int(address[0], 16) - first), text).splitlines()


@pytest.mark.parametrize("script", sweeps.cases(builds.EIGHT_SCRIPTS, usually=["events", "nmea", "templates"]))
def test_the_twin_logs_what_the_cortex_m3_logs(script):
    flags = surveys.workload_flags(builds.files_of(script))
    with (
        surveys.trials_of("tune", *flags, "--target=wasm32") as twin,
        surveys.trials_of("tune", *flags, "--target=cortex-m3") as board,
    ):
        roomy = twin.engine.roomy
        least = search.bisect(lambda size: not twin.first_failing([roomy.in_region(size)]), 0, 128 << 10, 512)
        assert twin.first_failing([roomy.in_region(least - 512)])
        for trial in (roomy, roomy.in_region(least)):
            on_twin, on_board = processes.in_parallel(lambda each, trial=trial: events_of(each, trial), [twin, board])
            assert len(on_board) > 10000
            assert next((pair for pair in zip(on_twin, on_board) if pair[0] != pair[1]), None) is None
            assert len(on_twin) == len(on_board)


def test_without_the_extra_the_result_is_the_same(tool, monkeypatch):
    flags = ["tune", tool.write("x.js", "print([1, 2].join());"), "--target=cortex-m3", "--margin=0"]
    with_twin = tool.json(*flags, "--header=1.h")
    tool.write("sitecustomize.py", "import sys; sys.modules['wasmtime'] = None")
    monkeypatch.setenv("PYTHONPATH", str(tool.folder))
    without = tool.json(*flags, "--header=2.h")
    assert (with_twin["searched_on"], without["searched_on"]) == ("wasm32", "cortex-m3")
    assert tool.read("1.h") == tool.read("2.h")
    assert with_twin["ram_bytes"] == without["ram_bytes"]
    assert "[portable]" in tool("tune", "x.js", "--target=wasm32", status=2).stderr


def test_a_twin_that_disagrees_is_given_up(tool):
    flags = [tool.write("x.js", ""), "--native", tool.write("frame.c", TELLING_NATIVE), "--target=cortex-m3"]
    done = tool("tune", *flags, "--margin=0")
    assert re.search("searched on cortex-m3 itself.*other calls", done.stderr)
    assert int(re.search(r"peak live bytes +(\d+)", done.stdout)[1]) > 20000 + 9000


def test_recursion_through_c_is_stopped_on_the_twin(tool):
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


def test_cc_may_have_backslashes_on_windows():
    words = toolchain.command_words(r'"C:\Program Files\LLVM\clang.exe" -IC:\include', has_escapes=False)
    assert words == [r"C:\Program Files\LLVM\clang.exe", r"-IC:\include"]
