"""Nothing stores to flash, and the probes see each attempt."""

from pathlib import Path

import pytest

import flash_builds
from duk_pool.duktape.patching import changed
from duk_pool.image import Script
from flash_builds import HOST

SCRIPTS = Path(__file__).with_name("js")
KEPT = Script(
    "kept.js",
    """var kept = { list: [3, 1, 2], error: new Error('m'), method: function () {} };
    (function (count) { kept.evaluate = function (text) { return eval(text); }; })(0);""",
)
# The statement, and the key that is reported.
WRITES = {
    "Array.prototype.last = function () {}": "last",
    "Math.PI = 3": "PI",
    "Math.abs.calls++": "calls",
    "Math[7] = 1": "-",
    "Duktape.errCreate = print": "errCreate",
    "delete Math.abs": "abs",
    "with (Math) { abs = 1; }": "abs",
    "Reflect.set(JSON, 'parse', 1)": "parse",
    "Object.assign(Math, { tau: 6 })": "tau",
    "Object.defineProperty(Object, 'values', { value: 1 })": "values",
    "Reflect.defineProperty(Object, 'keys', { value: 1 })": "keys",
    "String.prototype.__defineGetter__('size', print)": "size",
    "Object.freeze(Math)": "-",
    "Object.seal(Math)": "-",
    "Object.setPrototypeOf(Math, null)": "-",
    "Math.__proto__ = null": "__proto__",
    "new Proxy(Math, {}).tau = 6": "tau",
    "new Proxy(kept.list, {}).length = 0": "length",
    "delete new Proxy(Math, {}).abs": "abs",
    "Date.prototype.setTime(0)": "-",
    "kept.list.push(4)": "-",
    "kept.list.length = 0": "length",
    "kept.method.prototype.added = 1": "added",
}
HARMLESS = """
    var heir = Object.create(Math); heir.abs = 1; delete heir.abs; Object.freeze(heir);
    function Made() {} Made.prototype.a = 1; Made.b = 2; delete Made.name;
    globalThis.added = 1; JSON = JSON; delete Math.absent; Object.preventExtensions(Math); 'text'.size = 1;
    Object.defineProperty(Math, 'PI', { value: Math.PI });
"""


@pytest.fixture(scope="module")
def probed(tmp_path_factory):
    """Has no line numbers of its own, which the probes must not need."""
    lines = "\n".join(f"try {{ {statement}; }} catch (refusal) {{}}" for statement in WRITES)
    scripts = [Script("writes.js", lines), Script("harmless.js", HARMLESS)]
    scripts.append(flash_builds.script_of(SCRIPTS / "stray_writes.js"))
    files = flash_builds.configure([*HOST.presets, "no_texts"], scripts=scripts, polyfills=[KEPT], positions=True)
    include = b'#include "duk_pool_flash_internal.h"'
    prototype = b"\nvoid duk__pool_probe_flash_write(duk_hthread *thr, duk_hstring *key);"
    files["duktape.c"] = changed(files["duktape.c"], "write_probes").replace(include, include + prototype)
    return HOST.link(tmp_path_factory.mktemp("probed"), files, Path(__file__).with_name("programs") / "flash_probe.c")


def test_each_kind_of_write_is_reported_with_its_file_and_line_in_sloppy_mode(probed):
    expected = [f"write writes.js:{line} {key}" for line, key in enumerate(WRITES.values(), 1)]
    assert probed.output("writes.js").splitlines() == expected


def test_what_changes_nothing_in_flash_is_not_reported(probed):
    assert probed.output("harmless.js") == ""


def test_a_captured_variable_that_eval_assigns_to_is_reported_and_keeps_its_value(probed):
    assert probed.output_of_text("print(kept.evaluate('count = 5; count'))") == "write kept.js:2 count\n0\n"


def test_no_texts_leaves_errors_their_types_and_functions_their_names(probed):
    text = "try { null.x; } catch (e) { print(e.name, isNaN(e.message), e.lineNumber, Math.abs.name); }"
    assert probed.output_of_text(text) == "TypeError false undefined abs\n"
    assert b"cannot read property" not in probed.path.read_bytes()


def test_no_built_in_function_stores_to_flash(probed):
    assert probed.output("stray_writes.js").splitlines()[-1] == "true true"
