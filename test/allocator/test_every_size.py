"""Every size of arena against every size of request. `make sweep` takes all builds, and shares no requests."""

import itertools

import pytest

import builds
import sweeps
from builds import ROOT, STANDALONE
from c_suites import ARENA, BOUNDED_CACHE, BY_ADDRESS, CACHE, CHECKED, COMPRESSION, DIAGNOSTICS, WASTE
from duk_pool import paths
from duk_pool.files import write_files

MOST_BYTES = 3072
PLACEMENTS = {"by-age": [], "by-address": [BY_ADDRESS], "cache": [BY_ADDRESS, CACHE], "bounded": BOUNDED_CACHE}
# The switches, and the modules that they need. Those of "tracked" and "checked" include high-water tracking.
OBSERVERS = {
    "bare": ([], []),
    "tracked": ([DIAGNOSTICS, WASTE, COMPRESSION], ["diagnostics"]),
    "checked": ([CHECKED, COMPRESSION], ["diagnostics", "checked"]),
    "collecting": (["-DDUK_ALLOC_POOL_COLLECT_EARLY", DIAGNOSTICS, WASTE], ["collect", "diagnostics"]),
    "collecting-checked": (["-DDUK_ALLOC_POOL_COLLECT_EARLY", CHECKED], ["collect", "diagnostics", "checked"]),
}
# The flags, and the size up to which each arena gets every request in `make test`.
MODES = {"fast": (["-O2"], MOST_BYTES), "small": (["-Os"], MOST_BYTES), "sanitized": (["-O1", *builds.SANITIZERS], 400)}

BUILDS = list(itertools.product(PLACEMENTS, (4, 8), MODES, OBSERVERS))
USUAL_BUILDS = [
    *itertools.product(PLACEMENTS, (4, 8), ["fast"], ["bare"]),
    ("by-age", 4, "sanitized", "checked"),
    ("by-age", 8, "sanitized", "tracked"),
    ("by-address", 4, "sanitized", "bare"),
    ("by-address", 8, "sanitized", "bare"),
    ("cache", 4, "sanitized", "bare"),
    ("cache", 8, "sanitized", "collecting"),
    ("bounded", 4, "sanitized", "tracked"),
    ("bounded", 8, "sanitized", "bare"),
    ("bounded", 8, "sanitized", "collecting-checked"),
]


@pytest.mark.parametrize(("placement", "align", "mode", "observer"), sweeps.cases(BUILDS, usually=USUAL_BUILDS))
def test_no_legal_call_goes_wrong(tmp_path, placement, align, mode, observer):
    switches, modules = OBSERVERS[observer]
    flags, thorough_bytes = MODES[mode]
    if "collect" in modules:
        # Collecting early needs Duktape's headers, and nothing else of it.
        files = builds.engine_of(builds.options_of([f"DUK_USE_ALIGN_BY={align}"]))
        write_files({tmp_path / name: files[name] for name in ("duktape.h", "duk_config.h")})
    engine = [] if "collect" in modules else [STANDALONE]
    sources = [*builds.CORE, *(paths.MODULES / f"duk_alloc_{name}.c" for name in ["inspect", *modules])]
    arguments = [*flags, *engine, ARENA, f"-DDUK_ALLOC_POOL_ALIGN={align}", *PLACEMENTS[placement], *switches, *sources]
    host = builds.host()
    program = builds.compile_program(
        host, tmp_path / "sizes", [*arguments, ROOT / "test/allocator/programs/every_size.c"]
    )
    output = builds.run(host, program, MOST_BYTES, MOST_BYTES if sweeps.IS_FULL else thorough_bytes).stdout
    served, refused = map(int, output.split())
    assert min(served, refused) > 100000
