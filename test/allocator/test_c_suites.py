"""Runs the suites of test/allocator/suites under many switches, compilers and CPUs."""

import json
import subprocess
import sys

import pytest

import builds
import c_suites
import sweeps
from builds import ROOT, STANDALONE
from c_suites import (
    ALIGN_4,
    ARENA,
    BOUNDED_CACHE,
    BY_ADDRESS,
    CACHE,
    CHECKED,
    LARGE,
    MEMORY_CHECKER,
    ON_OTHER_CPUS,
    SWITCHES,
    WASTE,
)
from duk_pool import paths
from duk_pool.harness import targets

SAMPLED_ON_OTHER_CPUS = sweeps.cases(ON_OTHER_CPUS, usually=["pools-waste-rom", "arena-4"])


def build_suites(target, folder, flags):
    return builds.compile_program(target, folder / "suites", c_suites.arguments([*builds.WARNINGS, *flags]))


def assert_suites_pass(target, folder, flags):
    assert builds.run(target, build_suites(target, folder, flags)).stdout == "all passed\n"


@pytest.mark.parametrize("name", SWITCHES)
def test_under_address_and_undefined_behaviour_sanitizers(tmp_path, name):
    # The checked build's own tests need the allocator's annotations off.
    annotations = "-DDUK_ALLOC_POOL_NO_ASAN" if name == "arena-checked-4" else MEMORY_CHECKER
    flags = ["-O1", *builds.SANITIZERS, "-DDUK_ALLOC_POOL_DEBUG", annotations, *SWITCHES[name]]
    assert_suites_pass(builds.host("clang"), tmp_path, flags)


@pytest.mark.parametrize("name", ["pools", "arena-4", "arena-8"])
def test_optimised_paths_under_the_undefined_behaviour_sanitizer(tmp_path, name):
    flags = ["-O2", "-fsanitize=undefined", "-fno-sanitize-recover=all", *SWITCHES[name]]
    assert_suites_pass(builds.host(), tmp_path, flags)


def test_the_checked_build_follows_placement_by_address(tmp_path):
    assert_suites_pass(builds.host(), tmp_path, ["-Og", ARENA, *BOUNDED_CACHE, CHECKED])


def test_the_cache_as_build_ships_it(tmp_path):
    assert_suites_pass(targets.cortex_m3(), tmp_path, ["-Os", ARENA, ALIGN_4, *BOUNDED_CACHE])


@pytest.mark.parametrize("name", SAMPLED_ON_OTHER_CPUS)
@pytest.mark.parametrize(("board", "level"), [(targets.cortex_m3, "-O2"), (builds.cortex_m0, "-Os")], ids=["m3", "m0"])
def test_on_cortex_m(tmp_path, board, level, name):
    assert_suites_pass(board(), tmp_path, [level, *(flag for flag in SWITCHES[name] if flag != LARGE)])


@pytest.mark.parametrize("name", SAMPLED_ON_OTHER_CPUS)
def test_on_32_bit_risc_v(tmp_path, name):
    assert_suites_pass(builds.riscv32(), tmp_path, ["-Os", *(flag for flag in SWITCHES[name] if flag != LARGE)])


def test_the_emulated_cortex_m0_faults_on_unaligned_access(tmp_path):
    source = tmp_path / "unaligned.c"
    source.write_text(
        "int words[2]; volatile int skew = 1; int main(void) { return *(int *) ((char *) words + skew); }"
    )
    statuses = [
        builds.run(board, builds.compile_program(board, tmp_path / "unaligned", [source]), check=False).returncode
        for board in (targets.cortex_m3(), builds.cortex_m0())
    ]
    assert statuses[0] == 0
    assert statuses[1] != 0


@pytest.mark.parametrize("name", SAMPLED_ON_OTHER_CPUS)
def test_on_big_endian_powerpc(tmp_path, name):
    program = build_suites(builds.host("powerpc-linux-gnu-gcc"), tmp_path, ["-O2", "-static", *SWITCHES[name]])
    assert subprocess.run(["qemu-ppc", program], capture_output=True, text=True, check=False).stdout == "all passed\n"


def test_valgrind_reports_nothing_for_correct_use(tmp_path):
    flags = ["-O1", "-g", ARENA, WASTE, "-DDUK_ALLOC_POOL_VALGRIND", MEMORY_CHECKER]
    program = build_suites(builds.host(), tmp_path, flags)
    done = subprocess.run(
        ["valgrind", "-q", "--error-exitcode=9", program], capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "all passed\n", "")


def make_check(folder, *settings):
    """With -S, Python has no packages."""
    command = ["make", "check", f"PYTHON={sys.executable} -S", f"CHECK_FOLDER={folder}", *settings]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def test_make_check_says_why_it_fails(tmp_path):
    for compiler, reason in [("false", "false ended with status 1"), ("no-such-cc", "cannot run no-such-cc")]:
        done = make_check(tmp_path, f"CC={compiler}")
        assert done.returncode != 0
        assert reason in done.stdout


def test_make_check_passes_and_covers_the_allocator_and_the_arena(tmp_path, record_figure):
    done = make_check(tmp_path, "CC=gcc", f"CFLAGS=--coverage {' '.join(builds.WARNINGS)}")
    assert done.returncode == 0, done.stdout + done.stderr
    covered = r".*/(duk_alloc_pool\.[ch]|duk_alloc_arena\.c|duk_alloc_arena_(layout|marks|by_address)\.h)$"
    command = [
        sys.executable,
        "-m",
        "gcovr",
        "--root",
        ROOT,
        "--filter",
        covered,
        "--merge-mode-functions=merge-use-line-min",
    ]
    subprocess.run([*command, "--json", "lines.json", tmp_path], cwd=tmp_path, check=True, capture_output=True)

    lines, branches = {}, {}
    for file in json.loads((tmp_path / "lines.json").read_text())["files"]:
        for line in (line for line in file["lines"] if not line.get("gcovr/excluded")):
            place = file["file"], line["line_number"]
            lines[place] = lines.get(place, 0) + line["count"]
            for i, branch in enumerate(line["branches"]):
                branches[(*place, i)] = branches.get((*place, i), 0) + branch["count"]
    missed_lines = [place for place, count in lines.items() if not count]
    missed_branches = [place for place, count in branches.items() if not count]
    record_figure(
        f"coverage of the allocator and the arena: {len(lines) - len(missed_lines)} of {len(lines)} lines, "
        f"{len(branches) - len(missed_branches)} of {len(branches)} branches"
    )
    assert len(lines) > 400
    assert not missed_lines
    assert len(missed_branches) <= 0.05 * len(branches), missed_branches


def count_sequences(depth, live=0):
    """Of up to `depth` calls with five sizes, if none were refused."""
    if depth == 0:
        return 0
    onward = [1 + count_sequences(depth - 1, max(live + change, 0)) for change in (1, 0, -1)]
    return 5 * onward[0] + 5 * live * onward[1] + live * onward[2]


@pytest.mark.parametrize(
    "flags",
    [
        ["-O2", ALIGN_4],
        ["-Os"],
        ["-O2", ALIGN_4, BY_ADDRESS],
        ["-Os", ALIGN_4, BY_ADDRESS, CACHE],
        ["-Os", ALIGN_4, *BOUNDED_CACHE],
    ],
    ids=["fast-4", "small-8", "by-address", "cache", "bounded"],
)
def test_every_sequence_of_calls_on_a_tiny_arena(tmp_path, flags, record_figure):
    depth = 6 if sweeps.IS_FULL else 5
    parts = [ROOT / "test/allocator/programs/every_sequence.c", *builds.CORE, paths.MODULES / "duk_alloc_inspect.c"]
    arguments = [*flags, *builds.WARNINGS, STANDALONE, ARENA, "-DDUK_ALLOC_POOL_DEBUG", *parts]
    program = builds.compile_program(builds.host(), tmp_path / "sequences", arguments)
    count = int(builds.run(builds.host(), program, depth).stdout)
    record_figure(f"every sequence of up to {depth} calls: {count} checked")
    # A refused allocation leaves one block fewer to choose from.
    assert count_sequences(depth - 1) < count <= count_sequences(depth)
