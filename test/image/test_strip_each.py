"""A script that names one built-in, stripped for itself, prints what stock Duktape prints."""

from pathlib import Path

import pytest

import builds
import sweeps
from duk_pool.image import Script, StripOptions
from flash_builds import CHECKED

BUILT_INS = builds.stock_output(Path(__file__).parent / "js/list_built_ins.js").split()
SAMPLE = ["Date.prototype.toJSON", "Duktape.dec", "Function", "Math.pow", "String.prototype.search"]
# Only constructors of the built-in's own kind are named.
RECEIVERS = {
    "Array": "[3, 1, 2]",
    "Boolean": "true",
    "Buffer": "new Buffer('abcdefghijklmnop')",
    "DataView": "new DataView(new ArrayBuffer(16))",
    "Date": "new Date(86400123)",
    "Function": "(function (a) { return a; })",
    "Number": "(12.5)",
    "Object": "({a: 1})",
    "RegExp": "/a(b)?/g",
    "String": "'a,b ab'",
    "Symbol": "Symbol('s')",
}
ARGUMENTS = ["", "1", "2, 1", "'a'", "'b', 'return b'", "function (x) { return x; }", "{a: 1}, 'a', {}", "[2, 1], 1"]
MORE_ARGUMENTS = {"String": ["/b/"], "Duktape": ["'jx', '[(null), 1]'", "'hex', '61'"]}
# With a comparison that contradicts itself, the order of sort() is random.
CHANGING = (
    "Array.prototype.sort",
    "Math.random",
    "Date.now",
    "Date",
    "performance.now",
    "Duktape.act",
    "Duktape.Pointer",
)


def script_for(path):
    owner, is_method, name = path.partition(".prototype.")
    callee = f"{RECEIVERS.get(owner, f'new {owner}(8)')}.{name}" if is_method else path
    shown = "typeof value" if path in CHANGING or owner == "Duktape.Pointer" else "typeof value, '' + value"
    lines = [
        f"function show(value) {{ print({shown}); }}",
        *(
            f"try {{ show({new}{callee}({arguments})); }} catch (e) {{ print(e.name); }}"
            for arguments in (*ARGUMENTS, *MORE_ARGUMENTS.get(owner.partition(".")[0], []))
            for new in (["", "new "] if not is_method else [""])
        ),
    ]
    return "\n".join(["" if is_method else f"print(typeof {path}, {path}.name, {path}.length);", *lines])


@pytest.mark.parametrize("path", sweeps.cases(BUILT_INS, usually=SAMPLE))
def test_a_built_in_works_with_all_others_stripped(path, tmp_path):
    script = tmp_path / "one.js"
    script.write_text(script_for(path))
    program = CHECKED.build(tmp_path / "built", scripts=[Script(script.name, script.read_text())], strip=StripOptions())
    assert "duk_bi_string_prototype_locale_compare" not in (tmp_path / "built/duk_pool_image.c").read_text() or (
        path.endswith("localeCompare")
    )
    assert program.output(script.name) == builds.stock_output(script)
