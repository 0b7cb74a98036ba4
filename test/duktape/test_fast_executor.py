"""Random programs print the same with the fast executor as without it, whenever allocations fail."""

import dataclasses
import re
from pathlib import Path

import pytest

import builds
import random_programs
import sweeps
from duk_pool.image import Script
from flash_builds import BIG_ENDIAN, CHECKED, CORTEX_M3, PRESETS, UNCOMPRESSED, Platform, configure, script_of

HERE = Path(__file__).parent
LIBRARY = script_of(HERE / "js/edges.js")
PROGRAMS = 24
# It compiles every script from text, and has none of the changes and options for speed.
SWITCHED_OFF = Platform(builds.host, ["-O0"], ["low_memory", "rom", "flash", "DUK_POOL_NO_SPEED_CHANGES"])


def sanitized(*options, presets=PRESETS):
    flags = ["-O0", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    # Duktape's own text adds 0 to NULL, converts doubles of any size, and aligns pointers to 4 if it is asked to.
    flags.append("-fno-sanitize=pointer-overflow,float-cast-overflow,alignment")
    return dataclasses.replace(CHECKED, flags=flags, presets=[*presets, "DUK_USE_ASSERTIONS", *options])


PLATFORMS = {
    "checked": CHECKED,
    # It has values of 8 bytes, which the fast paths read in their own way.
    "cortex-m3": CORTEX_M3,
    "big-endian": BIG_ENDIAN,
    "undefined-behaviour": sanitized("DUK_USE_INTERRUPT_COUNTER"),
    "uncompressed": sanitized("DUK_USE_HOBJECT_HASH_PROP_LIMIT=2", presets=UNCOMPRESSED),
    # The image has its hints, but the engine has no fast executor to read them.
    "debugger": dataclasses.replace(
        CHECKED, presets=[*PRESETS, "DUK_USE_INTERRUPT_COUNTER", "DUK_USE_DEBUGGER_SUPPORT"]
    ),
}


def scripts_of(batch):
    seeds = range(batch * PROGRAMS, (batch + 1) * PROGRAMS)
    return [Script(f"p{seed}.js", random_programs.program(seed)) for seed in seeds]


def linked(platform, folder, texts, **contents):
    """`texts` are the scripts that it can read from files."""
    files = configure(platform.presets, **contents) | {script.name: script.text.encode() for script in texts}
    return platform.link(folder, files, main=HERE / "edge_run.c")


def outputs(program, scripts, library="-", period=0, burst=0):
    text = program.output(str(period), str(burst), library, *(script.name for script in scripts))
    # Standard error comes after all the output, and so belongs to no script.
    _, *parts = re.split(r"(?m)^== (.*)\n", text.partition("duk-run: ")[0])
    return dict(zip(parts[::2], map(str.splitlines, parts[1::2])))


@pytest.fixture(scope="module", params=sweeps.cases(range(4), usually=[0]))
def scripts(request):
    return scripts_of(request.param)


@pytest.fixture(scope="module")
def expected(scripts, tmp_path_factory):
    program = linked(SWITCHED_OFF, tmp_path_factory.mktemp("off"), [LIBRARY, *scripts])
    return outputs(program, scripts, LIBRARY.name)


@pytest.fixture(scope="module", params=sweeps.cases(PLATFORMS, usually=["checked", "cortex-m3"]))
def platform(request):
    return PLATFORMS[request.param]


@pytest.fixture(scope="module")
def in_flash(platform, scripts, tmp_path_factory):
    return linked(platform, tmp_path_factory.mktemp("flash"), [], scripts=scripts, prerun=[LIBRARY])


def assert_same(printed, expected):
    assert printed
    for name, lines in printed.items():
        assert lines == expected[name], name


def test_the_programs_run_to_their_ends_and_meet_errors(expected):
    """One may damage the functions that it prints with."""
    assert sum(lines[-1] == "outcome 0" for lines in expected.values()) >= PROGRAMS - 2
    lines = [line for lines in expected.values() for line in lines]
    errors = [line for line in lines if re.match(r"\w+Error ", line)]
    assert 2 * PROGRAMS < len(errors) < len(lines) / 2


def test_programs_in_flash_print_the_same(in_flash, scripts, expected):
    assert_same(outputs(in_flash, scripts), expected)


def test_programs_from_text_print_the_same(platform, scripts, expected, tmp_path):
    program = linked(platform, tmp_path, [LIBRARY, *scripts])
    assert_same(outputs(program, scripts[:6], LIBRARY.name), expected)


@pytest.mark.parametrize("period", sweeps.cases([1, 2, 3, 7, 19], usually=[3]))
def test_a_collection_in_any_allocation_changes_nothing(in_flash, scripts, expected, period):
    assert_same(outputs(in_flash, scripts[period % 3 :: 3], period=period, burst=1), expected)


@pytest.mark.parametrize("period", sweeps.cases([23, 61, 101, 149, 307], usually=[61, 149]))
def test_running_out_of_memory_anywhere_leaves_a_sound_heap(in_flash, scripts, period):
    """edge_run.c checks that every block is freed, and Duktape's assertions check the reference counts."""
    text = in_flash.output(str(period), "40", "-", *(script.name for script in scripts))
    assert text.count("outcome ") == PROGRAMS
    assert re.search("out%20of%20memory|alloc%20failed", text)


def test_a_missing_method_is_reported_at_its_own_line(platform, tmp_path):
    """Stock Duktape gives the line of the previous call."""
    text = "try {\nMath.abs(1);\n[].missing();\n} catch (error) { print(error.lineNumber); }"
    program = linked(platform, tmp_path, [Script("line.js", text)])
    assert outputs(program, [Script("line.js", text)])["line.js"][0] == (
        "2" if platform is PLATFORMS["debugger"] else "3"
    )


def test_the_workloads_print_what_stock_duktape_prints(platform, tmp_path):
    paths = sorted((builds.WORKLOADS / "programs").glob("*.js"))
    program = platform.build(tmp_path, scripts=list(map(script_of, paths)))
    for path in paths:
        assert program.output(path.name) == builds.stock_output(path)
