"""Real Duktape, with its assertions on, at every way of running out of memory. `make sweep` takes all cases."""

import re
from collections import Counter

import pytest

import builds
import flash_builds
import sweeps
from builds import ROOT
from duk_pool.image import Script

STRIDE = 12
SEED = 20261221
ON_ASSERTION = (
    "DUK_USE_FATAL_HANDLER(udata,message)="
    "do { extern void sweep_assertion_failed(const char *); sweep_assertion_failed(message); } while (0)"
)
SWITCHES = ["DUK_USE_ASSERTIONS", "DUK_ALLOC_POOL_ARENA", "DUK_ALLOC_POOL_TRACK_HIGHWATER", ON_ASSERTION]
PROGRAMS = ROOT / "test/allocator/programs"
SCRIPT = PROGRAMS / "out_of_memory.js"
PARTS = [PROGRAMS / "out_of_memory.c", builds.RUNNER / "run_scripts.c", *builds.PORTABLE_SOURCES]


def assert_clean_endings(program, script, name, record_figure, thinning=1):
    stride = 1 if sweeps.IS_FULL else STRIDE * thinning
    for mode in ("once", "onward", "region"):
        output = builds.run(builds.host(), program, mode, stride, SEED, script).stdout
        endings = Counter(re.findall(r"case \d+: (.*)", output))
        record_figure(f"out of memory, {name}, {mode}: {dict(endings)}")
        assert "broken" not in endings, output[-4000:]
        # Duktape survives one failure by collecting, and seldom a lasting one.
        assert endings["clean error"] > 0 or mode == "once"
        assert endings["finished"] > 0 or mode == "onward"
        # The two faults of Duktape that docs/allocator.rst describes need a lasting failure.
        assert mode != "once" or set(endings) <= {"finished", "clean error"}


@pytest.mark.parametrize("presets", [["low_memory"], builds.COMPRESSED], ids=["plain", "compressed"])
def test_every_run_ends_in_the_right_output_or_a_clean_error(tmp_path, presets, record_figure):
    host = builds.host()
    duktape = builds.duktape_object(host, tmp_path, [*presets, *SWITCHES], ["-O0"])
    program = builds.compile_program(host, tmp_path / "sweep", ["-O1", *PARTS, duktape])
    assert_clean_endings(program, SCRIPT, presets[-1], record_figure)


def test_collecting_early_refuses_nothing_and_ends_as_cleanly(tmp_path, record_figure):
    host = builds.host()
    switches = [
        *SWITCHES,
        *(f"DUK_ALLOC_POOL_{name}" for name in ("COLLECT_EARLY", "BY_ADDRESS", "CACHE", "BOUNDED_CACHE")),
    ]
    duktape = builds.duktape_object(host, tmp_path, [*builds.COMPRESSED, *switches], ["-O0"])
    parts = [PROGRAMS / "collect_early.c", *builds.PORTABLE_SOURCES, duktape]
    program = builds.compile_program(host, tmp_path / "collect", [*builds.WARNINGS, *parts])
    assert builds.run(host, program).stdout == "all passed\n"
    program = builds.compile_program(host, tmp_path / "sweep", ["-O1", *PARTS, duktape])
    assert_clean_endings(program, SCRIPT, "collecting early", record_figure, 3)


def test_so_does_every_run_from_flash(tmp_path, record_figure):
    host = builds.host()
    script = Script("main.js", SCRIPT.read_text() + (PROGRAMS / "leaves_flash.js").read_text())
    prerun = Script(
        "lib.js", "var prerun = (function (n) { return { list: [1], next: function () { return ++n; } }; })(0)"
    )
    files = flash_builds.configure([*flash_builds.PRESETS, *SWITCHES], scripts=[script], prerun=[prerun])
    engine = flash_builds.compile_folder([*host.compiler, "-O0"], tmp_path, files, ["duktape.c", "duk_pool_image.c"])
    program = builds.compile_program(host, tmp_path / "sweep", ["-O1", *PARTS, *engine])
    assert_clean_endings(program, script.name, "flash", record_figure)
