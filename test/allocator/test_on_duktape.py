"""Real Duktape on the allocator."""

import re

import pytest

import builds
import sweeps
from builds import COMPRESSED
from duk_pool.fitting import fitter
from duk_pool.formats.logs import read_log
from duk_pool.formats.table import Machine
from duk_pool.harness import targets

SCRIPTS = ("baseline", *builds.EIGHT_SCRIPTS)
BUILDS = {
    "host-low-memory": (targets.host, ["low_memory"]),
    "host-compressed": (targets.host, COMPRESSED),
    "host-link-time-base": (targets.host, [*COMPRESSED, "DUK_ALLOC_POOL_PTRCOMP_REGION=script_heap"]),
    "m3-compressed": (targets.cortex_m3, COMPRESSED),
    "host-rom": (targets.host, [*COMPRESSED, "rom"]),
    "m3-rom": (targets.cortex_m3, [*COMPRESSED, "rom"]),
}


def build_runner(folder, name):
    make_target, presets = BUILDS[name]
    target = make_target()
    duktape = builds.duktape_object(target, folder, presets, ["-O1" if target.emulator else "-O0"])
    return target, builds.compile_runner(target, folder, duktape, ["-O2", "-Wall", "-Wextra", "-Werror"])


def assert_runs_as_on_stock_duktape(target, runner, script, *flags):
    stock = builds.stock_output(*builds.files_of(script))
    done = builds.run(target, runner, *flags, *builds.copy_scripts(script, runner.parent))
    output, _, figures = done.stdout.rpartition("duk-run:")
    assert output == stock != ""
    assert " used_at_exit=0 " in figures


@pytest.mark.parametrize("name", sweeps.cases(BUILDS, usually=[name for name in BUILDS if name != "m3-rom"]))
def test_workloads_print_as_on_stock_duktape_and_leave_nothing(tmp_path, name):
    target, runner = build_runner(tmp_path, name)
    for script in SCRIPTS:
        assert_runs_as_on_stock_duktape(target, runner, script)


@pytest.mark.parametrize("pools_only", [True, False], ids=["pools", "hybrid"])
def test_workloads_do_the_same_on_tables_fitted_to_their_recordings(tmp_path, pools_only):
    target, runner = build_runner(tmp_path, "m3-compressed")
    for script in sweeps.cases(SCRIPTS, usually=["nmea"]):
        builds.run(target, runner, "--log", "x.log", *builds.copy_scripts(script, tmp_path))
        table = fitter.fit([read_log(tmp_path / "x.log")], Machine(), fitter.Goal(pools_only=pools_only)).table
        (tmp_path / "table.txt").write_text("".join(f"{size} {a} {b}\n" for size, a, b in table.rows))
        assert_runs_as_on_stock_duktape(target, runner, script, "--table", "table.txt", "--region", table.region_bytes)


@pytest.mark.parametrize(
    "name", sweeps.cases(["host-compressed", "m3-compressed", "m3-rom"], usually=["host-compressed", "m3-compressed"])
)
def test_the_runner_records_and_explains(tmp_path, name, record_figure):
    target, runner = build_runner(tmp_path, name)
    builds.run(target, runner, "--log", "x.log", *builds.copy_scripts("baseline", tmp_path))
    summary = read_log(tmp_path / "x.log").summary
    record_figure(f"start-up bytes, {name}: {summary.peak_bytes}")
    assert summary.peak_bytes > 1000
    assert (summary.live_bytes, summary.skipped_lines) == (0, 0)

    for arguments, status, message in [
        (["missing.js"], 2, "missing.js: cannot read"),
        (["--region", "12x", "baseline.js"], 2, "usage"),
        (["--table", "baseline.js", "baseline.js"], 2, "size a b"),
        (["--region", "1000", "baseline.js"], 3, "no room to create the heap"),
        (["--region", "300000", "baseline.js"], 3, "region too large for 16 bits"),
    ]:
        done = builds.run(target, runner, *arguments, check=False)
        assert done.returncode == status
        assert re.search(message, done.stdout)
