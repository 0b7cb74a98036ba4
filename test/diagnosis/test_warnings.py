"""Each warning about work that did not run: where it must speak, and where it must stay silent."""

import re
from pathlib import Path

import pytest

import builds
import reference_runs
import sweeps
from duk_pool import processes
from duk_pool.profiling.leaks import leaks_of
from duk_pool.sizing.notes import functions_not_run, notes_on

CASES = Path(__file__).with_name("cases")
CORPUS = builds.ROOT / "test/scripts/corpus"
EXAMPLES = builds.ROOT / "examples"
USUAL_CORPUS = ["async_errors.js", "async_generators.js", "imports.mjs", "package_p_limit.js", "symbols.js"]
SOUND_PROGRAMS = {
    "corpus": [CORPUS / name for name in sweeps.cases([p.name for p in CORPUS.glob("*.*")], usually=USUAL_CORPUS)],
    "device": [EXAMPLES / "device/main.js", "--native", EXAMPLES / "device/board.c"],
    "button": [EXAMPLES / "device/button.js", "--native", EXAMPLES / "device/button_board.c"],
    "typescript": [EXAMPLES / "typescript/main.ts"],
    "logger": [EXAMPLES / "logger/after.js"],
    "programs": sorted(builds.WORKLOADS.glob("programs/*.[jt]s")),
    **{name: reference_runs.workload_flags(builds.files_of(name)) for name in builds.EIGHT_SCRIPTS},
}
# These programs do catch a TypeError on purpose, or have a function that they never call.
TRUE_WARNINGS = {
    "caught": {"classes.js:5", "errors.js:4", "private_members.js:7", "weak_collections.js:6"},
    "idle": {"promise_chain.js:3", "sched.js:25", "templates.js:5", "weak_collections.js:2"},
}


def warnings_of(*arguments):
    """The places that each kind of warning names, and the text of all notes."""
    with reference_runs.tester_of("build", *arguments, "--target=wasm32") as tester:
        references = tester.references
        text = "\n".join(processes.on_worker(lambda: notes_on(tester.engines, references)))
    leaks = (leak.site.place for each in references for leak in leaks_of(each.lengths.profile))
    return {
        "caught": set(re.findall(r"([^/]+:\d+): \w*Error", text)),
        "await": set(re.findall(r"([^/]+:\d+): this await", text)),
        "idle": {f"{place.file.name}:{place.line}" for place in functions_not_run(references)},
        "leak": {f"{place.file.name}:{place.line}" for place in leaks},
    }, text


@pytest.mark.parametrize("name", sweeps.cases(SOUND_PROGRAMS, usually=["corpus"]))
def test_sound_programs_get_no_false_warning(name):
    found, _ = warnings_of(*SOUND_PROGRAMS[name])
    assert {kind: places - TRUE_WARNINGS.get(kind, set()) for kind, places in found.items()} == {
        kind: set() for kind in found
    }


def test_awaits_errors_and_functions_are_named_as_the_user_wrote_them():
    scripts = ["awaits.ts", "never-ran/main.ts", "never-ran/again.ts", "retried.js"]
    found, text = warnings_of(*(CASES / name for name in scripts))
    assert found["await"] == {"awaits.ts:6", "awaits.ts:10"}
    assert found["caught"] == {"awaits.ts:18"}
    assert re.findall(r"(?m)([^/]+:\d+: [\w$]+|\(no name\))$", text) == ["awaits.ts:14: unused", "awaits.ts:15: idle"]


def test_an_error_that_every_tick_catches_is_named_with_its_message(tool):
    flags = ["--stand-in", CASES / "caught-error/board.js", "--run-for=30"]
    done = tool("run", CASES / "caught-error/main.js", *flags)
    assert re.search(r"main\.js caught these errors.*\n.*main\.js:1: TypeError: .*batteryMv", done.stderr)


def test_a_chain_of_promises_is_a_leak_at_the_user_s_line(tool):
    message = tool("build", CASES / "promise-chain/main.js", "--output-directory=js", status=1).stderr
    assert re.search(r"main\.js:3 in heartbeat leaks .*this promise\)\n.*each `then` returns the next", message)
    assert int(re.search(r"the engine and its compiler: (\d+)", message)[1]) < 4000
    assert "compression" not in message
