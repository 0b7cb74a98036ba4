"""Real Duktape, with its assertions on, at every way of running out of memory. `make sweep` takes all cases."""

import os
import re
from collections import Counter

import pytest

import builds
from builds import ROOT
from duk_pool import sources

STRIDE = 1 if os.environ.get("DUK_POOL_FULL_SWEEP") else 12
SEED = 20261221
ON_ASSERTION = (
    "DUK_USE_FATAL_HANDLER(udata,message)="
    "do { extern void sweep_assertion_failed(const char *); sweep_assertion_failed(message); } while (0)"
)
SWITCHES = ["DUK_USE_ASSERTIONS", "DUK_ALLOC_POOL_ARENA", "DUK_ALLOC_POOL_TRACK_HIGHWATER", ON_ASSERTION]


@pytest.mark.parametrize("profiles", [["low_memory"], ["low_memory", "ptrcomp"]], ids=["plain", "compressed"])
def test_every_run_ends_in_the_right_output_or_a_clean_error(tmp_path, profiles, record_figure):
    host = builds.native()
    duktape = builds.duktape_object(host, tmp_path, [*profiles, *SWITCHES], ["-O0"])
    parts = [ROOT / "test/programs/out_of_memory.c", sources.RUNNER / "run_scripts.c", *builds.PORTABLE_SOURCES]
    program = builds.compile_program(host, tmp_path / "sweep", ["-O1", *parts, duktape])

    for mode in ("once", "onward", "region"):
        output = builds.run(host, program, mode, STRIDE, SEED, ROOT / "test/programs/out_of_memory.js").stdout
        endings = Counter(re.findall(r"case \d+: (.*)", output))
        record_figure(f"out of memory, {profiles[-1]}, {mode}: {dict(endings)}")
        assert "broken" not in endings, output[-4000:]
        # Duktape survives one failure by collecting, and seldom a lasting one.
        assert endings["clean error"] > 0 or mode == "once"
        assert endings["finished"] > 0 or mode == "onward"
        # The two faults of Duktape that docs/debugging.rst describes need a lasting failure.
        assert mode != "once" or set(endings) <= {"finished", "clean error"}
