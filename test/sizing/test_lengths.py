"""How long timers run, and what is said when that is not long enough."""

import re
from pathlib import Path

import pytest

import sweeps

SCRIPTS = Path(__file__).parent / "js"
DAY = 86400


def build(tool, *arguments, **options):
    return tool("build", *arguments, "--target=wasm32", "--output-directory=js", **options)


def result_of(tool, *arguments):
    return tool.json("build", *arguments, "--target=wasm32", "--output-directory=js")


@pytest.mark.parametrize("kind", sweeps.cases(["interval", "timeouts"], usually=["interval"]))
def test_a_daily_job_is_in_the_size(tool, kind):
    text = (SCRIPTS / "daily_job.js").read_text()
    chained = "(function again(n) { if (n) print(plan(288).length); setTimeout(again, 86400000, 1); })();"
    text = text if kind == "interval" else re.sub(r"setInterval.*86400000\);", chained, text)
    result = result_of(tool, tool.write("x.js", text))
    assert 15000 < result["smallest_region_bytes"] < 30000
    assert result["covered_seconds"] >= 2 * DAY
    assert (result["warnings"], result["functions_not_run"]) == ([], [])


def test_an_hourly_report_is_in_the_size_and_is_no_leak(tool):
    result = result_of(tool, SCRIPTS / "hourly_report.js")
    # Each of the hour's samples takes 8 bytes in the array, and 4 in the message.
    assert 3600 * (8 + 4) < result["smallest_region_bytes"] < 75000
    assert (result["warnings"], result.get("leaks")) == ([], None)


@pytest.mark.parametrize("flags", sweeps.cases([(), ("--run-for=600000",)], usually=[()]), ids=str)
def test_a_ring_that_is_still_filling_is_no_leak(tool, flags):
    result = result_of(tool, SCRIPTS / "ring.js", *flags)
    assert result["smallest_region_bytes"] > 5 * 1440 * 8
    assert (result["warnings"], result.get("leaks")) == ([], None)


def test_a_run_that_is_too_short_says_so_first_and_its_advice_works(tool):
    script = tool.write(
        "x.js", "var ring = []; setInterval(function () { ring.push([1]) > 99 && ring.shift(); }, 1e4);"
    )
    done = build(tool, script, "--run-for=300")
    advice = re.search(
        r"Warning: the size covers only 5 minutes of x.js: .*(--run-for) (\d+)", done.stdout.split("\n\n")[0]
    )
    assert "leak" not in done.stdout + done.stderr
    assert result_of(tool, script, *advice.groups())["warnings"] == []


def test_a_timer_beyond_the_budget_of_work_is_named_first(tool):
    script = "setInterval(function () { for (var i = 0; i < 9000; i++) {} }, 1000); setInterval(print, 864e5);"
    answer = build(tool, tool.write("x.js", script), "--margin=0").stdout.split("\n\n")[0]
    assert re.search(r"covers only 16.7 minutes of x.js: a timer has not fired twice.*--run-for 17280\d", answer)


def test_an_error_in_a_late_callback_stops_the_build(tool):
    script = tool.write("x.js", "setInterval(function () {}, 1000);\nsetInterval(function () { null.x; }, 36e5);")
    assert "x.js:2: TypeError" in build(tool, script, status=2).stderr


def test_a_leak_says_when_it_outgrows_every_region(tool):
    script = tool.write("x.js", "var all = []; setInterval(function () { all.push({}); }, 1000);")
    answer = build(tool, script, "--margin=0").stdout.split("\n\n")[0]
    assert re.search(r"covers only 16.7 minutes of x.js: the heap outgrows the largest region after \d", answer)
    assert "the heap keeps growing, at x.js:1" in answer
