"""Random changes to built-ins and to prerun objects give what they give in a heap in RAM."""

import dataclasses
from pathlib import Path

import pytest

import builds
import flash_builds
import sweeps
from flash_builds import CHECKED, PRESETS, STOCK

HERE = Path(__file__).parent
PRERUN, SCRIPT = (HERE / "js" / name for name in ("prerun_objects.js", "random_changes.js"))
FAST_PATHS = ["DUK_USE_ARRAY_FASTPATH", "DUK_USE_ARRAY_PROP_FASTPATH", "DUK_USE_FASTINT"]
PLATFORMS = {
    "checked": CHECKED,
    # These have hash parts and every fast path, and ASan sees each block.
    "stock-options": dataclasses.replace(CHECKED, presets=["rom", "DUK_USE_ASSERTIONS", "DUK_USE_FASTINT"]),
    "no-fast-paths": dataclasses.replace(
        CHECKED, presets=[*PRESETS, "DUK_USE_ASSERTIONS", *(f"-U{name}" for name in FAST_PATHS)]
    ),
}
SEEDS = 300 if sweeps.IS_FULL else 12


def linked(platform, folder):
    contents = {"scripts": [flash_builds.script_of(SCRIPT)], "prerun": [flash_builds.script_of(PRERUN)]}
    files = flash_builds.configure(platform.presets, **({} if platform is STOCK else contents))
    files.update((path.name, path.read_bytes()) for path in (PRERUN, SCRIPT))
    return platform.link(folder, files, main=HERE / "programs/random_changes.c")


def run(program, *arguments):
    *lines, failures = builds.run(program.target, program.path, *arguments).stdout.splitlines()
    return lines, int(failures)


@pytest.fixture(scope="module")
def in_ram(tmp_path_factory):
    return linked(STOCK, tmp_path_factory.mktemp("ram"))


@pytest.fixture(scope="module", params=sweeps.cases(PLATFORMS, usually=["checked"]))
def in_flash(request, tmp_path_factory):
    return linked(PLATFORMS[request.param], tmp_path_factory.mktemp("flash"))


def test_objects_change_as_in_ram_and_each_heap_starts_clean(in_ram, in_flash):
    expected, _ = run(in_ram, 1, SEEDS)
    assert all(any(f"status {status}" in line for line in expected) for status in (0, 1))
    assert any(line.endswith("finalized 1") for line in expected)
    assert run(in_flash, 1, SEEDS)[0] == expected


def test_a_change_that_runs_out_of_memory_leaves_the_object_as_it_was(in_ram, in_flash):
    seeds = SEEDS // 6
    lines, failures = run(in_flash, 1000, seeds, "short")
    assert failures > 30 * seeds
    assert lines == run(in_ram, 1000, seeds)[0]
