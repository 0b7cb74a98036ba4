"""The changes for speed leave every result as it is in an engine without them, with the fast paths off."""

import dataclasses
from pathlib import Path

import pytest

import builds
import sweeps
from flash_builds import BIG_ENDIAN, CHECKED, CORTEX_M3, PRESETS, UNCOMPRESSED, Platform

JS = Path(__file__).with_name("js")
ROUNDS = {"numbers": 150, "integers": 1000, "arrays": 1000, "properties": 1000}
UNCHANGED = Platform(builds.host, ["-O0"], ["low_memory", "flash"], traits=["standard"])


def checked_with(*options, presets=PRESETS):
    """Warnings are errors, since an option may leave a part of a change unused."""
    flags = ["-O0", "-Wall", "-Werror", "-fsanitize=address"]
    return dataclasses.replace(CHECKED, flags=flags, presets=[*presets, "DUK_USE_ASSERTIONS", *options])


PLATFORMS = {
    "checked": CHECKED,
    # It has values of 8 bytes, and divides in software.
    "cortex-m3": CORTEX_M3,
    "big-endian": BIG_ENDIAN,
    "without-fast": checked_with("-UDUK_USE_64BIT_OPS", presets=[name for name in PRESETS if name != "fast"]),
    "hash-part": checked_with(
        "DUK_USE_HOBJECT_HASH_PROP_LIMIT=2", "-UDUK_USE_ARRAY_PROP_FASTPATH", presets=UNCOMPRESSED
    ),
    "without-counts": checked_with("-UDUK_USE_REFERENCE_COUNTING", "-UDUK_USE_ARRAY_FASTPATH", presets=UNCOMPRESSED),
    "prefer-speed": checked_with(
        "-UDUK_USE_PREFER_SIZE", "-UDUK_USE_EXEC_PREFER_SIZE", "DUK_USE_FAST_REFCOUNT_DEFAULT"
    ),
}


@pytest.fixture(scope="module")
def unchanged(tmp_path_factory):
    return UNCHANGED.build(tmp_path_factory.mktemp("unchanged"))


@pytest.fixture(scope="module", params=sweeps.cases(PLATFORMS, usually=["checked", "cortex-m3"]))
def changed(request, tmp_path_factory):
    return PLATFORMS[request.param].build(tmp_path_factory.mktemp(request.param))


@pytest.mark.parametrize("seed", sweeps.cases(range(1, 6), usually=[1]))
@pytest.mark.parametrize("script", ROUNDS)
def test_a_seeded_script_prints_the_same(unchanged, changed, script, seed):
    parts = [(JS / f"{name}.js").read_text() for name in ("seeded", script)]
    text = "".join([f"var SEED = {seed * 7919}, ROUNDS = {ROUNDS[script]};", *parts])
    expected = unchanged.output_of_text(text).splitlines()
    assert len(expected) >= ROUNDS[script]
    printed = changed.output_of_text(text).splitlines()
    assert next((pair for pair in zip(printed, expected) if pair[0] != pair[1]), None) is None
    assert len(printed) == len(expected)
