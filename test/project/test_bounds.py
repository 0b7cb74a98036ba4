"""Fails when a repeatable figure gets worse than its bound in bench/bounds.json."""

import json

import pytest

import sweeps
from benchmarks import figures_of
from builds import ROOT

BOUNDS = json.loads((ROOT / "bench/bounds.json").read_text())
SLOW = ("firmware", "stripped")


@pytest.mark.parametrize("benchmark", sweeps.cases(BOUNDS, usually=[name for name in BOUNDS if name not in SLOW]))
def test_no_figure_is_above_its_bound(benchmark, record_figure):
    figures = figures_of(benchmark)
    for name, bound in BOUNDS[benchmark].items():
        record_figure(f"{name} = {figures[name]:.5g} (bound {bound})")
    assert {name: figures[name] for name, bound in BOUNDS[benchmark].items() if figures[name] > bound} == {}
