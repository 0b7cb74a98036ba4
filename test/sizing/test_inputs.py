"""How the search varies what a script takes from outside, and what it says about that."""

import dataclasses
import json
import re

import pytest

import reference_runs
from duk_pool.harness.runner import RunOptions, Variation
from duk_pool.sizing.reference import reference_of

DISTINCT = """var serial = 1e6, FILL = new Array(194).join('x');
function readText() { return serial++ + FILL; }
"""
SAME = "var LONGEST = new Array(201).join('x');\nfunction readText() { return LONGEST; }"
WINDOW = "var last = []; setInterval(function () { last.push(KEPT); if (last.length > 20) last.shift(); }, 1000);"
EVENTS = """#include <stdio.h>
#include "duk_pool_app.h"
int32_t duk_pool_play_events(duk_context *ctx) {
    static int serial;
    duk_get_global_string(ctx, "show");
    duk_push_sprintf(ctx, "%06d%093d.", serial++, 0);
    duk_call(ctx, 1);
    duk_pop(ctx);
    return 1000;
}
"""


def flags_for(tool, script, stand_in):
    return [tool.folder / tool.write("main.js", script), f"--stand-in={tool.folder / tool.write('board.js', stand_in)}"]


def inputs_for(tool, script, stand_in):
    with reference_runs.engines_of("tune", *flags_for(tool, script, stand_in)) as (engines, [found]):
        return reference_of(engines, found).inputs


def shown_when_shortened(*flags):
    """What the script prints as JSON, line by line, in a run with shorter inputs and lower counts."""
    with reference_runs.engines_of("tune", *flags) as (engines, [found]):
        engine = engines.search
        heap = dataclasses.replace(engine.largest, variation=Variation(shortens=True, seed=2, lowers_counts=True))
        assert engine.run(found.program, heap, RunOptions(60, output="shown.txt")).finished
        return [json.loads(line) for line in (engine.folder / "shown.txt").read_text().splitlines()]


def test_inputs_are_shortened_however_they_arrive(tool):
    stand_in = f"""{DISTINCT}
    function readJson() {{ return JSON.stringify({{ a_key_that_is_longer_than_nothing: 'a"b', text: readText() }}); }}
    function readList() {{ return [{{ body: readText() }}]; }}
    function readWide() {{ return serial++ + new Array(194).join('\\u20ac'); }}
    setInterval(function () {{ onEvent(readText(), new Uint8Array(200), new Buffer(200)); }}, 1000);"""
    script = """function onEvent(text, bytes, buffer) {
      var wide = readWide(), all = [text, bytes, buffer, readText(), JSON.parse(readJson()).text, readList()[0].body];
      if (!/^\\d+\\u20ac+$/.test(wide) || !/^\\d{6}.*x$/.test(text) || !Buffer.isBuffer(buffer)) throw Error('damaged');
      print(JSON.stringify(all.concat(wide).map(function (each) { return each.length; })));
    }"""
    columns = list(zip(*shown_when_shortened(*flags_for(tool, script, stand_in))))
    assert len(columns) == 7
    for lengths in columns:
        assert min(lengths) < 20
        assert max(lengths) == 200
        assert len(set(lengths)) > 100


def test_events_from_c_are_shortened_and_the_scripts_own_strings_are_not(tool):
    script = """var latest;
    function show(text) { latest = text; setTimeout(report, 1, new Array(101).join('y')); }
    function report(own) { print(JSON.stringify([latest.length, own.length])); }"""
    flags = [tool.folder / tool.write("main.js", script), f"--native={tool.folder / tool.write('board.c', EVENTS)}"]
    given, own = zip(*shown_when_shortened(*flags))
    assert len(set(given)) > 30
    assert set(own) == {100}


def test_only_a_number_that_never_changes_is_lowered_and_a_key_keeps_one_length(tool):
    stand_in = """var ticks = 0;
    function waiting() { return 8; }
    function uptime() { return ++ticks; }
    function period() { return 1000; }
    function topic() { return 'building/7/floor/2/room/14/temperature'; }"""
    script = """period();
    setInterval(function () { print(JSON.stringify([waiting(), uptime(), topic(), Date.now() % 1000])); }, period());"""
    counts, times, topics, phases = zip(*shown_when_shortened(*flags_for(tool, script, stand_in)))
    assert set(counts) == set(range(9))
    assert list(times) == list(range(1, len(times) + 1))
    assert len(set(topics)) == len(set(phases)) == 1


@pytest.mark.parametrize("kept", ["readText()", "'> ' + readText()"])
def test_a_string_that_is_given_again_and_again_is_named(tool, kept):
    [warning] = inputs_for(tool, WINDOW.replace("KEPT", kept), SAME).warnings
    saved_bytes = int(re.search(r"board\.js:2 is the same string.*by about (\d+) bytes", warning)[1])
    assert saved_bytes == pytest.approx(20 * 216, rel=0.1)


@pytest.mark.parametrize(("kept", "stand_in"), [("readText()", DISTINCT), ("readText().length", SAME)])
def test_strings_that_differ_or_are_not_kept_get_no_warning(tool, kept, stand_in):
    assert inputs_for(tool, WINDOW.replace("KEPT", kept), stand_in).warnings == ()


@pytest.mark.parametrize("check", ["readText()[199].length", "try { readText()[199].length; } catch (e) {}"])
def test_a_script_that_refuses_shorter_inputs_gets_padding_alone(tool, check):
    inputs = inputs_for(tool, f"setInterval(function () {{ {check} }}, 1000);", DISTINCT)
    assert inputs.allowed(Variation(shortens=True)) == Variation(padding_percent=5)
    assert inputs.warnings == ()


def test_a_number_that_is_no_count_does_not_stop_the_shortening(tool):
    script = "setInterval(function () { if (open() !== 3) throw Error('bad handle'); readText(); }, 1000);"
    inputs = inputs_for(tool, script, DISTINCT + "function open() { return 3; }")
    assert (inputs.are_shortened, inputs.have_lower_counts) == (True, False)


def test_a_script_that_hoards_short_inputs_gets_a_warning(tool):
    script = "var bad = []; setInterval(function () { var t = readText(); if (t.length < 200) bad.push(t); }, 1000);"
    inputs = inputs_for(tool, script, DISTINCT)
    assert not inputs.are_shortened
    assert "more than twice the memory when its inputs are shorter" in inputs.warnings[0]


def test_a_failure_that_only_the_longer_run_meets_is_named(tool):
    script = "var n = 0; setInterval(function () { if (++n > 3000) null.x; }, 1000);"
    inputs = inputs_for(tool, script, DISTINCT)
    assert inputs.long_run is None
    assert re.search(r"main.js fails after 50 minutes.*--run-for 3002", inputs.warnings[0])


def test_a_getter_that_only_the_tool_calls_causes_no_warning(tool):
    stand_in = "function read() { return { get body() { throw Error('not ready'); } }; }"
    assert inputs_for(tool, "setInterval(function () { read(); }, 1000);", stand_in).warnings == ()


def test_a_batch_of_so_many_bytes_gets_room_for_more_and_shorter_lines(tool):
    script = """var batch = [], size = 0;
    setInterval(function () {
      var line = readText();
      batch.push({ line: line, time: size, parts: [size] });
      if ((size += line.length) > 12000) { batch = []; size = 0; }
    }, 1000);"""
    text = tool("tune", *flags_for(tool, script, DISTINCT), "--verbose").stdout
    assert "some of those runs had shorter strings and buffers from the board and up to 3% of padding" in text
    exact, varied = map(int, re.search(r"smallest region +(\d+) +(\d+) +\+\d+%", text).groups())
    # Lines of half the length are 60 more, and each has two objects of over 100 bytes.
    assert varied > exact + 60 * 100


def test_a_script_without_input_pays_nothing(tool):
    script = tool.write("x.js", "var all = []; while (all.length < 300) all.push({ text: 'line ' + all.length });")
    text = tool("tune", script, "--verbose").stdout
    assert "vary" not in text
    assert "exact lengths" not in text


def test_pools_alone_get_no_padding(tool):
    text = tool("tune", *flags_for(tool, WINDOW.replace("KEPT", "readText()"), DISTINCT), "--pools-only").stdout
    assert "some of those runs had shorter strings and buffers from the board." in text
