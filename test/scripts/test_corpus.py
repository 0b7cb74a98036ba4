"""Each program of corpus/ prints what it prints on node, in the same order of jobs and timers."""

from pathlib import Path

import pytest

import reference_runs
import sweeps
from duk_pool import processes
from duk_pool.harness.runner import RunOptions
from script_projects import node_output

PROGRAMS = {path.name: path for path in sorted(Path(__file__).with_name("corpus").glob("*.*"))}
SECONDS = 60


@pytest.mark.parametrize("target", sweeps.cases(["wasm32", "cortex-m3"], usually=["wasm32"]))
def test_from_flash_with_the_polyfills_prerun(target):
    def outputs(engine, programs):
        for found in programs:
            run = engine.run(found.program, engine.largest, RunOptions(SECONDS, output="out.txt"))
            printed = (engine.folder / "out.txt").read_text(encoding="utf-8")
            yield found.program.script.name, printed if run.finished else run.events("uncaught")

    assert len(PROGRAMS) >= 40
    with reference_runs.engines_of("build", *PROGRAMS.values(), f"--target={target}") as (engines, programs):
        printed = processes.on_worker(lambda: dict(outputs(engines.search, programs)))
    assert printed == {name: node_output(path) for name, path in PROGRAMS.items()}


@pytest.mark.parametrize("name", sweeps.cases(PROGRAMS, usually=["async_generators.js"]))
def test_from_text_with_only_its_own_polyfills(name):
    assert reference_runs.output_of("tune", PROGRAMS[name]) == node_output(PROGRAMS[name])
