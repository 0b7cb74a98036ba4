"""duk-pool run, and the traces that it shares with the other commands."""

import subprocess

import pytest

import sweeps
from script_projects import write_project

FRAMES = """\
function parse(f: any): number { return f.header.length; }
function handle(f: any): number { return parse(f) + 1; }
async function main() { console.log("got here"); await 0; handle({}); }
main();
"""
TRACE = "  at parse (main.ts:1)\n  at handle (main.ts:2)\n  at main.ts:3\n"
FAILURES = {
    "tail calls": (
        "function a() { null.x; }\nfunction b() { return a(); }\nfunction c() { return b(); }\nc();",
        "  at a (main.ts:1)\n  at b (main.ts:2)\n  at c (main.ts:3)\n  at main.ts:4\n",
    ),
    "recursion": (
        "function down(n) {\n  if (!n) throw 'bottom';\n  down(n - 1);\n}\ndown(500);",
        "  at down (main.ts:2)\n  at down (main.ts:3), 500 times\n  at main.ts:5\n",
    ),
    "rejected, never thrown": (
        "function ask() {\n  return Promise.reject(new Error('no'));\n}\n(async () => {\n  await ask();\n})();",
        "  at ask (main.ts:2)\n  at main.ts:5\n",
    ),
    "rejected with a number": ("print(1);\nPromise.reject(42);", "main.ts:2: Error: Unhandled promise rejection: 42"),
    "in a module": (
        "import { fail } from './lib';\nsetTimeout(() => fail(), 5);",
        "  at fail (lib.ts:2)\n  at main.ts:2\n",
    ),
}


@pytest.mark.parametrize("target", sweeps.cases(["wasm32", "cortex-m3", "host"], usually=["wasm32"]))
def test_output_and_then_the_trace(tool, target):
    write_project(tool.folder, {"main.ts": FRAMES})
    done = tool("run", "main.ts", f"--target={target}", status=2)
    assert done.stdout == "got here\n"
    assert done.stderr.startswith("duk-pool: main.ts:1: TypeError: cannot read property 'length' of undefined\n")
    assert done.stderr.endswith(TRACE)
    assert sorted(path.name for path in tool.folder.iterdir()) == ["main.ts", "node_modules"]


@pytest.mark.parametrize("command", sweeps.cases(["build", "profile", "tune"], usually=["build"]))
def test_other_commands_show_the_trace_and_the_last_lines(tool, command):
    write_project(tool.folder, {"main.ts": f"{FRAMES}for (let i = 0; i < 9; i++) print(i);"})
    done = tool(command, "main.ts", *(["--output-directory=js"] if command == "build" else []), status=2)
    last_lines = "".join(f"    {number}\n" for number in range(4, 9))
    assert done.stderr.endswith(f"{TRACE}The last lines that it printed before the error:\n{last_lines}")


@pytest.mark.parametrize("case", sweeps.cases(FAILURES, usually=["tail calls", "rejected, never thrown"]))
def test_the_trace_has_every_call(tool, case):
    script, trace = FAILURES[case]
    write_project(tool.folder, {"main.ts": script, "lib.ts": "export function fail() {\n  throw new Error('no');\n}"})
    assert trace in tool("run", "main.ts", status=2).stderr


def test_an_endless_interval_stops(tool):
    script = tool.write("x.js", "setInterval(function () { print('board.c:12'); }, 1000);")
    done = tool("run", script)
    assert done.stdout == "board.c:12\n" * 1000
    assert "x.js was stopped after 1000 virtual seconds" in done.stderr
    assert tool.json("run", script, "--run-for=2000") == {
        "output": "board.c:12\n" * 2000,
        "scripts": [{"script": "x.js", "virtual_seconds": 2000, "was_stopped": True}],
    }


@pytest.mark.parametrize("target", sweeps.cases(["wasm32", "cortex-m3", "host"], usually=["wasm32"]))
def test_output_appears_while_the_script_runs_and_a_closed_pipe_ends_it(tool, target):
    command = [*tool.command, "run", tool.write("x.js", "for (;;) print('tick');"), f"--target={target}"]
    with subprocess.Popen(command, cwd=tool.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"tick\n"
        process.stdout.close()
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 141


def test_a_module_whose_id_is_computed_is_found(tool):
    tool.write("pump.js", "exports.name = 'pump';")
    script = tool.write("x.js", "var kind = 'pump'; print(require('./' + kind).name);")
    assert tool("run", script).stdout == "pump\n"
