"""Fails when a repeatable figure gets worse than its bound in bench/bounds.json."""

import json

import pytest

import cortex_m
import host_calls
import ram
import tuned_ram
import whole_scripts
from builds import ROOT

BOUNDS = json.loads((ROOT / "bench/bounds.json").read_text())
BENCHMARKS = {
    "ram": ram.ratios,
    "tuned": lambda folder: tuned_ram.tuned_bytes(folder, ["nmea"]),
    "instructions": host_calls.instructions,
    "m3": cortex_m.replays,
    "worst": cortex_m.worst_cases,
    "flash": cortex_m.code_size,
    "rom": whole_scripts.rom_lookup,
}


@pytest.mark.parametrize("benchmark", BOUNDS)
def test_no_figure_is_above_its_bound(tmp_path, benchmark, record_figure):
    figures = BENCHMARKS[benchmark](tmp_path)
    for name, bound in BOUNDS[benchmark].items():
        record_figure(f"{name} = {figures[name]:.5g} (bound {bound})")
    assert {name: figures[name] for name, bound in BOUNDS[benchmark].items() if figures[name] > bound} == {}
