"""The warning comes exactly where Duktape and node disagree."""

import json
import subprocess

import pytest

from duk_pool.scripts.block_scope import misplaced_declarations

# Each is the body of a function. `later` takes functions that run after it, and `out` takes values.
BODIES = [
    "const a = 1; later(function () { out(a); });",
    "for (var i = 0; i < 2; i++) { const a = i; out(a); }",
    "for (var i = 0; i < 2; i++) { const a = i; later(function () { out(a); }); }",
    "for (var i = 0; i < 2; i++) if (true) { const z = [0, 0], a = i; later(function () { out(a); }); }",
    "var i = 0; do { try { const a = i; later(function () { out(a); }); } finally {} } while (++i < 2);",
    "for (var i = 0; i < 2; i++) { const a = i; later(function () { var a = 5; out({ a: a }.a); }); }",
    "for (var i = 0; i < 2; i++) { (function () { const a = i; later(function () { out(a); }); })(); }",
    "for (var i = 0; i < 2; i++) out(i); if (i) { const a = i; later(function () { out(a); }); }",
    "if (true) { const a = 1; out(a); } if (true) { const a = 2; out(a); }",
    "if (true) { const a = 1; later(function () { out(a); }); } if (true) { const a = 2; }",
    "const a = 1; if (true) { const a = 2; } out(a);",
    "if (true) { const a = 1; if (a) { const a = 2; } out(a); }",
    "var a = 1; (function () { out(a); if (true) { const a = 2; } })();",
    "(function (a) { if (true) { const a = 2; } out(a); })(1);",
    "if (true) { const a = 1; out(a); } later(function (a) { out(a); });",
    "if (true) { const a = 1 } out(typeof a)",
    "var b = 1; if (true) { const a = 2\n out(a), b = 3 } out(b)",
    "switch (1) { case 1: const a = /{/.source; out(a); }",
    "for (var i = 0; i < 3; i++) if (!i) out(0); else { const a = i; later(function () { out(a); }); }",
    "for (var i = 0; i < 2; i++) try { throw 1; } catch (e) { const a = i; later(function () { out(a); }); }",
    "var i = 0; do if (i < 0) {} else { const a = i; later(function () { out(a); }); } while (++i < 2);",
    "for (var i = 0; i < 2; i++) next: switch (i) { default: const a = i; later(function () { out(a); }); }",
    "if (true) { function a() { return 1; } out(a()); }",
    "if (true) { function a() { return 1; } out(a()); } else { function a() { return 2; } }",
    "if (false) { function a() {} } out(typeof a);",
    "var e = 1; try { throw 2; } catch (e) { function a() { return e; } out(a()); }",
    "out({ f: function a() { return 1; } }.f(), { f: function a() {} });",
]
RUN = """(typeof print == 'function' ? print : console.log)(JSON.stringify(%s.map(function (body) {
    var values = [], calls = [];
    Function('out', 'later', body)(function (v) { values.push(v); }, function (f) { calls.push(f); });
    calls.forEach(function (f) { f(); });
    return values;
})));"""


@pytest.fixture(scope="module")
def differs():
    runs = [
        subprocess.run([engine, "-e", RUN % json.dumps(BODIES)], capture_output=True, check=True)
        for engine in ("duk", "node")
    ]
    by_duktape, by_node = (json.loads(run.stdout) for run in runs)
    return {body: ours != theirs for body, ours, theirs in zip(BODIES, by_duktape, by_node)}


@pytest.mark.parametrize("body", BODIES)
def test_a_declaration_is_named_if_its_scope_changes_the_result(differs, body):
    assert {token.text for token in misplaced_declarations(body, is_script=False)} == (
        {"a"} if differs[body] else set()
    )


def test_a_constant_in_a_block_of_a_script_would_become_a_global():
    text = "const a = 1; if (a) { const b = 2; }"
    assert [token.text for token in misplaced_declarations(text, is_script=True)] == ["b"]
