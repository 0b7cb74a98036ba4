"""Runs each libFuzzer target for seconds, or with `make fuzz` for ten minutes."""

import os
import re
import subprocess

import pytest

import builds
import sweeps
from builds import ALIGN_4, ARENA, ROOT, STANDALONE
from c_suites import BOUNDED_CACHE, BY_ADDRESS, CACHE
from duk_pool import paths

SUITES = ROOT / "test/allocator/suites"
SECONDS = int(os.environ.get("DUK_POOL_FUZZ_SECONDS", "4"))
HEAP = [STANDALONE, ARENA, "-DDUK_ALLOC_POOL_DEBUG", f"-I{SUITES}", SUITES / "fixture.c", SUITES / "shadow.c"]
TARGETS = {
    "init": ["fuzz_init.c", *HEAP, *builds.PORTABLE_SOURCES],
    "calls": ["fuzz_calls.c", ALIGN_4, *HEAP, *builds.PORTABLE_SOURCES],
    "by-address-calls": ["fuzz_calls.c", ALIGN_4, BY_ADDRESS, *HEAP, *builds.PORTABLE_SOURCES],
    "cached-calls": ["fuzz_calls.c", ALIGN_4, BY_ADDRESS, CACHE, *HEAP, *builds.PORTABLE_SOURCES],
    "bounded-calls": ["fuzz_calls.c", ALIGN_4, *BOUNDED_CACHE, *HEAP, *builds.PORTABLE_SOURCES],
    "checked-calls": ["fuzz_calls.c", "-DDUK_ALLOC_POOL_CHECKED", *HEAP, *builds.PORTABLE_SOURCES],
    "log": ["fuzz_log.c", f"-I{paths.REPLAY}", *paths.REPLAY.glob("log_*.c"), paths.REPLAY / "number_map.c"],
}
USUAL_TARGETS = [name for name in TARGETS if name not in ("by-address-calls", "cached-calls")]
LOG_SEEDS = [
    b"A 0x10 8\r\n\x1b[0m[1.5] R 0x10 -1 0x20 9\nA FAIL 3\nF 0x20 9\nF (nil) 0\nA 0x10 8\nA 0x10 8\n",
    b"= Start\n@ a:[0x1] + 0x10 0x8\n@ a:[0x1] < 0x10\n@ a:[0x1] > 0x20 0x9\n! 0x20 0xff\n- 0x20\n= End",
]


@pytest.mark.parametrize(
    "name", sweeps.cases(TARGETS, usually=TARGETS if "DUK_POOL_FUZZ_SECONDS" in os.environ else USUAL_TARGETS)
)
def test_fuzzer_finds_nothing(tmp_path, name, record_figure):
    source, *rest = TARGETS[name]
    arguments = ["-O1", "-fsanitize=fuzzer", *builds.SANITIZERS, ROOT / "test/allocator/fuzz" / source, *rest]
    fuzzer = builds.compile_program(builds.host("clang"), tmp_path / "fuzzer", arguments)
    (tmp_path / "corpus").mkdir()
    for i, seed in enumerate(LOG_SEEDS if name == "log" else []):
        (tmp_path / "corpus" / str(i)).write_bytes(seed)
    command = [fuzzer, f"-max_total_time={SECONDS}", "-max_len=1500", "-seed=1", "corpus"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", check=False)
    assert done.returncode == 0, done.stdout + done.stderr[-4000:]
    record_figure(f"fuzzer {name}: {re.findall('Done (.*)', done.stderr)[0]}")
