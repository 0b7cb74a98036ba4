"""Scripts as firmware has them: programs, timers, and the board's own objects."""

import re

import pytest

import reference_runs

TIMERS = """var start = Date.now();
function say(what) { console.log(what, Math.round((Date.now() - start) / 100)); }
clearTimeout(setTimeout(say, 100, 'never'));
setTimeout(say, 3600 * 1000, 'late');
var ticks = 0, id = setInterval(function () { say('tick'); if (++ticks === 2) clearInterval(id); }, 400);
setTimeout(say, 500, 'between');
console.warn({ pin: 4 });
"""
COMMANDS = pytest.mark.parametrize("command", [["tune"], ["build", "--target=wasm32"]], ids=lambda words: words[0])


@pytest.fixture(autouse=True)
def _in_the_tool_s_folder(tool, monkeypatch):
    monkeypatch.chdir(tool.folder)


@COMMANDS
def test_timers_run_in_order_on_the_virtual_clock(tool, command):
    expected = "{ pin: 4 }\ntick 4\nbetween 5\ntick 8\n"
    assert reference_runs.output_of(*command, tool.write("x.js", TIMERS)) == f"{expected}late 36000\n"
    assert reference_runs.output_of(*command, "x.js", "--run-for=10") == expected


@COMMANDS
def test_files_run_as_programs(tool, command):
    library = tool.write("lib.js", '"use strict";\nvar Lib = { n: 1 };')
    board = tool.write("board.js", "var gpio = { read: function () { return 41; } };")
    script = tool.write("x.js", "#!/usr/bin/env duk\nprint(Lib.n + gpio.read());")
    assert reference_runs.output_of(*command, script, "--preload", library, "--stand-in", board) == "42\n"


@pytest.mark.parametrize(
    "script",
    [
        "#!/usr/bin/env duk\nprint('boot at', Math.floor(Date.now() / 1000), new Date().toISOString());",
        "var end = Date.now() + 86400000; while (Date.now() < end) {} print('a day later');",
    ],
    ids=["shebang and clock", "polling"],
)
def test_a_script_that_reads_the_clock_is_sized_and_compared(tool, script):
    assert tool.json("tune", tool.write("x.js", script))["scripts"][0]["output_is_compared"]


def test_the_answer_says_how_long_endless_timers_ran(tool):
    script = tool.write("x.js", "setInterval(function () {}, 10);")
    assert "The timers of x.js ran for 60 seconds." in tool("tune", script).stdout
    assert tool.json("tune", script, "--run-for", "2")["covered_seconds"] == 2


def test_stand_ins_cost_no_heap_in_a_script_that_does_not_use_them(tool):
    def requests(script):
        with reference_runs.tester_of("tune", tool.write("x.js", script)) as tester:
            return tester.references[0].run.figures["requests"]

    assert requests("/* console, setTimeout, require */") == requests("") < requests("console;") - 5


@pytest.mark.usefixtures("quick_compiler")
def test_options_may_call_functions_of_the_firmware(tool):
    option = 'DUK_USE_DATE_GET_NOW:\n  verbatim: "#define DUK_USE_DATE_GET_NOW(ctx) board_milliseconds()"\n'
    flags = [tool.write("x.js", "print(Date.now());"), "--option-file=low_memory"]
    flags += ["--option-file", tool.write("clock.yaml", option)]
    assert re.search("board_milliseconds, which nothing defines.*--native", tool("tune", *flags, status=2).stderr)
    native = tool.write("board clock é.c", "double board_milliseconds(void) { return 5e12; }\r\n".encode("utf-16"))
    assert reference_runs.output_of("tune", *flags, "--native", native) == "5000000000000\n"
