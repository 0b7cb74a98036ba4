"""A wrong script gets its file, line and reason, and never a size."""

import re

import pytest

import sweeps

GARBAGE = "for (var i = 0; i < 3000; i++) { var node = { id: i }; node.self = node; }\n"
CASES = {
    "syntax": ("var a;\nvar b;\nvar c = (a + ;", r"x\.js:3: SyntaxError: empty expression.*\n    var c = \(a \+ ;"),
    "newer syntax": ("var a;\nvar twice = (x) => x * 2;", r"x\.js:2: SyntaxError(.*\n)+Duktape takes ES5"),
    "type": ("var cfg;\nfunction pin() {\n  return cfg.pin;\n}\npin();", r"x\.js:3: TypeError: .*'pin' of undefined"),
    "thrown": ("\nthrow new TypeError('no sensor');", r"x\.js:2: TypeError: no sensor"),
    "thrown text": ("\n\nthrow 'no sensor';", r"x\.js:3: no sensor"),
    "thrown again": ("try {\n  null.pin;\n} catch (e) {\n  throw e;\n}", r"x\.js:2: TypeError"),
    "in a timer": ("setTimeout(function () {\n  missing();\n}, 500);", r"x\.js:2: ReferenceError"),
    "in a module": ("require('./broken');", r"broken\.js:2: TypeError"),
    "no such module": ("\nrequire('./absent');", r"x\.js:2: Error: cannot find module './absent'"),
    "typo after garbage": (f"{GARBAGE}consoel.log('done');", r"x\.js:2: ReferenceError.*'consoel'(.*\n)+.*--stand-in"),
    "long string": ("var s = 'x'; while (s.length < 70000) s += s;", r"x\.js:1: RangeError(.*\n)+.*a string to 64 KiB"),
    "recursion": ("function f(n) { return f(n + 1) + 1; }\nf(0);", r"x\.js:1: (.*\n)+The recursion in f is endless"),
    "endless": ("for (;;) { print('tick'); }", "did not end .*--time-limit"),
}
FROM_FLASH = sweeps.cases(CASES, usually=["syntax", "type", "in a timer", "in a module", "no such module", "endless"])
COMMANDS = {"tune": ["tune"], "build": ["build", "--target=wasm32", "--output-directory=js"]}


@pytest.mark.parametrize(
    ("command", "case"), [*(("tune", case) for case in CASES), *(("build", case) for case in FROM_FLASH)]
)
def test_an_error_has_its_place_and_reason(tool, command, case):
    script, message = CASES[case]
    tool.write("broken.js", "var cfg;\ncfg.pin = 1;")
    limit = ["--time-limit=0.3"] if case == "endless" else []
    done = tool(*COMMANDS[command], tool.write("x.js", script), "--header=table.h", *limit, status=2)
    assert re.search(message, done.stderr)
    assert "memory" not in done.stderr
    assert sorted(path.name for path in tool.folder.iterdir()) == ["broken.js", "x.js"]


@pytest.mark.parametrize(
    ("script", "flags", "status", "message"),
    [
        ("for (var list; ; ) { list = { next: list }; }", [], 1, "does not fit.*low_memory without ptrcomp"),
        ("print(1);", ["--memory", "8K"], 1, r"does not fit in 8192 bytes: needs a region of \d+"),
        ("print(1);", ["--pointer-size", "4"], 2, "does not match --target host"),
        ("print(1);", ["--preload", "missing.js"], 2, "missing.js: cannot read"),
        ("print(1);", ["--native", "x.js"], 2, r"Check the file of --native\n.*x\.js:1"),
    ],
    ids=["too large", "budget", "pointer size", "missing", "native"],
)
def test_other_failures_give_cause_and_remedy(tool, script, flags, status, message):
    done = tool("tune", tool.write("x.js", script), "--header", "table.h", *flags, status=status)
    assert re.search(message, done.stderr)
    assert not (tool.folder / "table.h").exists()
