"""The manual must be valid, and its examples and figures true."""

import functools
import json
import os
import re
import subprocess
import sys

import docutils.core
import docutils.nodes
import pytest

import sweeps
import usual_runs
from builds import ROOT
from duk_pool.fitting import stored_tables
from duk_pool.formats import pool_config
from manual import PAGES, README, example_with, examples_of

COMPARED_WORKLOADS = ("baseline", "telemetry", "events", "nmea", "phases")
# The rows of the README's first table, and the measures of the benchmark `programs` that they show.
HEADLINE_MEASURES = {
    "Total RAM, bytes": "RAM with the stack",
    "Heap, bytes": "heap",
    "C stack, bytes": "stack",
    "Flash with the C library, bytes": "flash",
    "Million instructions": "million instructions",
}


@functools.cache
def tree_of(page):
    return docutils.core.publish_doctree(page.read_text(), source_path=str(page), settings_overrides={"halt_level": 2})


def leads_somewhere(page, link):
    name, _, section = link.partition("#")
    target = (page.parent / name).resolve() if name else page
    return target.exists() and (not section or section in tree_of(target).ids)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_is_valid_and_its_links_lead_somewhere(page):
    links = [node.get("refuri") or node.get("uri") for node in tree_of(page).findall(docutils.nodes.Element)]
    assert [link for link in links if link and "://" not in link and not leads_somewhere(page, link)] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"<docs/{page.name}>" not in README.read_text()] == []


def test_the_example_config_is_consistent():
    table = stored_tables.to_table(pool_config.parse(example_with('"pools"', "json"), README))
    assert table.rows == ((24, 1200, 1200), (0, 6000, 20000))


@pytest.fixture
def run_example(tmp_path):
    """Runs the README's commands that have this text as they are written, in a checkout whose build/ is empty."""
    for path in ROOT.iterdir():
        if path.name != "build":
            (tmp_path / path.name).symlink_to(path)
    (tmp_path / "build").mkdir()
    environment = {**os.environ, "PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])}

    def run(text):
        [commands] = [each for each in examples_of(README, "sh") if text in each]
        done = subprocess.run(
            ["sh", "-ec", commands], cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_the_readme_has_no_commands_but_the_three_that_are_run_here():
    assert len(examples_of(README, "sh")) == 3


def test_the_readmes_example_of_the_hooks(run_example):
    [listing] = examples_of(README, "c")
    program = iter((ROOT / "examples/zero_config.c").read_text().splitlines())
    assert "duk_create_heap(" in listing
    assert all(line.strip() in map(str.strip, program) for line in listing.splitlines() if line.strip())
    assert run_example("examples/zero_config.c") == "42\n"


def test_the_readmes_example_of_a_log(run_example, tmp_path):
    run_example("pool_simulator.py fit")
    assert 36677 < stored_tables.read_table(tmp_path / "build/pool_config.h").region_bytes < 50000


def test_the_readmes_example_of_build(run_example, tmp_path):
    def without_figures(text):
        return [" ".join(re.sub(r"\d+", "0", line).split()) for line in text.splitlines()]

    [shown] = map(without_figures, examples_of(README, "text"))
    assert without_figures(run_example("pool_simulator.py build"))[: len(shown)] == shown
    assert (tmp_path / "build/js/duk_pool_image.c").is_file()


def figures_in_row(page, name, heading=""):
    """The numbers in the first row of a table that has this name, below the heading."""
    text = page.read_text()
    cells = re.search(rf"(?m)^{re.escape(name)}  +(\d.*)", text[text.index(f"\n{heading}\n") :])[1]
    return [float(cell.replace(",", "")) for cell in cells.split()]


@pytest.mark.parametrize("row", HEADLINE_MEASURES)
def test_the_readmes_first_table_is_within_two_percent_of_its_bounds(row):
    """test_bounds.py runs the benchmark, and checks it against these bounds."""
    bounds = json.loads((ROOT / "bench/bounds.json").read_text())["programs"]
    ours, theirs, ratio = figures_in_row(README, row)
    assert ours <= bounds[f"programs: geometric mean, {HEADLINE_MEASURES[row]}"] <= 1.02 * ours
    assert ratio == pytest.approx(ours / theirs, abs=0.01)


@pytest.mark.parametrize("row", ["Alloc", "Free", "Realloc, without its copy"])
def test_the_readmes_slowest_calls_are_near_their_bounds(row):
    bounds = json.loads((ROOT / "bench/bounds.json").read_text())["worst"]
    call = row.lower().replace(",", "")
    limits = [
        bounds[f"Cortex-M3 slowest {call}: {name}"] for name in ("fitted pools", "fitted pools and arena", "as built")
    ]
    assert [shown <= limit <= 1.2 * shown for shown, limit in zip(figures_in_row(README, row), limits)] == [True] * 3


@pytest.mark.parametrize("name", sweeps.cases(COMPARED_WORKLOADS, usually=["baseline"]))
def test_build_needs_no_more_ram_than_the_manual_says(shared_run, name, record_figure):
    promised = figures_in_row(ROOT / "docs/figures.rst", name, "RAM to run a script")[0]
    ram_bytes = usual_runs.built_workload(shared_run, name).json["ram_bytes"]
    record_figure(f"built RAM on the Cortex-M3: {name} = {ram_bytes} (manual: {promised:.0f})")
    assert ram_bytes <= promised
