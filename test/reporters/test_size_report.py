"""tune and build answer first, and claim only what they did."""

import re

import pytest

import usual_runs

TABLES = ("failed calls", "collections")


def answer_of(text):
    """The figures of the first paragraph, in their order."""
    rows = re.findall(r"(?m)^ *(\D+?) +(\d+)", text.split("\n\n")[0])
    return {name: int(number) for name, number in rows}


@pytest.mark.parametrize(
    ("run", "names"),
    [
        (usual_runs.tuned_empty_script, ["RAM", "heap", "state", "C stack"]),
        (usual_runs.built_on_pools, ["RAM", "heap", "state", "C stack", "Flash"]),
        (usual_runs.built_tracebacks, ["RAM", "heap", "state", "Flash"]),
    ],
    ids=["tune", "build", "build without a stack"],
)
def test_the_answer_comes_first_and_adds_up(shared_run, run, names):
    text = run(shared_run).stdout
    answer = answer_of(text)
    assert list(answer) == names
    assert answer["RAM"] == answer["heap"] + answer["state"] + answer.get("C stack", 0)
    assert ("without the C stack" in text.splitlines()[0]) == ("C stack" not in names)


def test_the_heap_is_that_of_the_header(shared_run):
    run = usual_runs.built_on_pools(shared_run)
    header = (run.folder / "js/pool_config.h").read_text()
    assert f"#define DUK_POOL_REGION_SIZE {answer_of(run.stdout)['heap']}\n" in header


def test_the_tables_are_behind_verbose(shared_run):
    assert all(heading in usual_runs.built_on_pools(shared_run).stdout for heading in TABLES)
    for run in (usual_runs.tuned_empty_script, usual_runs.built_tracebacks):
        assert not any(heading in run(shared_run).stdout for heading in TABLES)


def test_random_seeds_are_not_claimed_for_a_script_that_draws_no_number(shared_run):
    for run in (usual_runs.tuned_empty_script, usual_runs.built_tracebacks):
        assert "disturbed runs" in run(shared_run).stdout
        assert "seed" not in run(shared_run).stdout
