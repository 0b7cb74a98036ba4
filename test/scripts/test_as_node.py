"""Programs print on the engine of `build` what they print on node.

Each folder of as_node/ is a program. It has the file `expected`, unless the node of the tests can run it and agrees.
"""

from pathlib import Path

import pytest

import folder_builds
import generated_programs
import reference_runs
import sweeps
from duk_pool import processes
from duk_pool.harness.runner import RunOptions
from script_projects import node_output, write_project

CASES = {path.parent.name: path for path in sorted(Path(__file__).with_name("as_node").glob("*/main.*s"))}
SECONDS = 60
SEEDS_IN_AN_IMAGE = 20


def expected_of(name):
    stored = CASES[name].with_name("expected")
    return stored.read_text(encoding="utf-8") if stored.exists() else node_output(CASES[name])


@pytest.mark.parametrize("name", CASES)
def test_a_case_with_only_its_own_polyfills(name):
    assert reference_runs.first_output_of(CASES[name], "--target=wasm32") == expected_of(name)


@pytest.mark.parametrize(
    ("name", "flag"),
    sweeps.cases(
        [(name, flag) for name in CASES for flag in ("--strip", "--margin=10")],
        usually=[("console-objects", "--strip")],
    ),
)
def test_a_case_as_cortex_m3_firmware(tool, name, flag):
    tool("build", CASES[name], flag, "--target=cortex-m3", "--memory=180K", "--output-directory=js")
    printed = folder_builds.firmware_output(
        tool.folder / "js", folder_builds.BOARD_MAIN, arguments=["60", CASES[name].name]
    )
    assert printed == expected_of(name)


@pytest.mark.parametrize("first", sweeps.cases(range(0, 2000, SEEDS_IN_AN_IMAGE), usually=[0]))
def test_generated_programs_from_flash(tmp_path, first):
    texts = {f"{seed}.js": generated_programs.program(seed) for seed in range(first, first + SEEDS_IN_AN_IMAGE)}
    write_project(tmp_path, texts)

    def output(engine, program):
        run = engine.run(program, engine.largest, RunOptions(SECONDS, output="out.txt"))
        return (engine.folder / "out.txt").read_text(encoding="utf-8") if run.finished else run.events("uncaught")

    arguments = [*(tmp_path / name for name in texts), "--strip", "--target=wasm32"]
    with reference_runs.engines_of("build", *arguments) as (engines, programs):
        printed = processes.on_worker(lambda: [output(engines.search, each.program) for each in programs])
    assert dict(zip(texts, printed)) == dict(zip(texts, generated_programs.node_outputs(list(texts.values()))))
    assert all(text.count("\n") == 3 for text in printed)


def test_a_script_that_is_only_compiled_at_first_still_gets_require(tool):
    write_project(tool.folder, {"main.js": "print(require('./m.js').a);", "m.js": "exports.a = 1;"}, packages=())
    assert tool("run", "main.js", "--target=wasm32").stdout == "1\n"
