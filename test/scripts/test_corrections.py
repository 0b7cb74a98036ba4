"""What `build` adds to a program so that it gives node's answer, and what it says where it cannot."""

from pathlib import Path

import pytest

from duk_pool.errors import PoolError
from duk_pool.image import looks_at_module
from duk_pool.scripts import console_parts
from duk_pool.scripts.corrections import Corrections, corrections_for
from duk_pool.scripts.node_jobs import INSTALL
from duk_pool.scripts.source import Source
from script_projects import program_of, stock_output

# A word that only this correction has.
MARKS = {"buffer": "allocUnsafe", "hex": "digitOf", "base64": "base64url", "latin1": "ucs2", "reflect": "receiver"}
WARNINGS = {
    "a.localeCompare(b);": "localeCompare() knows no locale",
    "new Date().toLocaleString();": "toLocaleString() knows no locale",
    "console.table(a);": "console.table does not exist",
    "btoa(a);": "btoa does not exist",
    "new Proxy({}, { getPrototypeOf: f });": "a Proxy never calls the trap getPrototypeOf",
    "new Map();": "Duktape lacks Map. A polyfill has it, but core-js was not found",
    "a.padStart(2);": "Duktape lacks padStart.",
    "Object.entries(a);": "Duktape lacks Object.entries.",
    "var bytes = new Uint8Array(2); bytes.slice(1);": "Duktape lacks bytes.slice.",
}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def notes_on(files, **options):
    program = program_of(files, corrections=Corrections.NAMED, **options)
    assert program.modules.support
    return program.reader.notes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("new ArrayBuffer(1); n.toString(16); 'hex';", ""),
        ("Buffer.alloc(1);", "buffer"),
        ("packet.toString('HEX');", "buffer hex"),
        ("Buffer.from(a, 'base64').toString('binary'); Reflect.get(a);", "buffer base64 latin1 reflect"),
    ],
)
def test_a_program_pays_only_for_the_corrections_that_it_names(text, expected):
    script = corrections_for([text], Corrections.NAMED)
    assert [name for name, mark in MARKS.items() if mark in script] == expected.split()


def test_tune_gets_no_correction_and_loaded_text_gets_all():
    assert corrections_for(["Buffer.from(a, 'hex')"], Corrections.NONE) == ""
    assert all(mark in corrections_for([""], Corrections.ALL) for mark in MARKS.values())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("console.log('a', 1); console.warn('t: ' + f(x, y)); console.log(''.concat(a)); typeof console;", ""),
        ("console.log('t', t);", "objects"),
        ("console.log(a || 'b' + c); new Set();", "collections objects"),
        ("console.log('%d', 1);", "formats objects"),
        ("console.log('t: ' + t, 1);", "formats objects"),
        ("var log = console.log;", "formats objects"),
        ("eval('console.log(a)');", "formats objects"),
        ("console.assert(a, 'b');", "assertions"),
    ],
)
def test_console_keeps_the_parts_that_a_program_can_reach(text, expected):
    assert console_parts.reached_by([Source(Path(), "", text)]) == set(expected.split())


@pytest.mark.parametrize(
    ("text", "looks"),
    [
        (r"/^https?:\/\//.test(url) ? typeof module.id : 0;", True),
        ("register(module);", True),
        ("if (typeof module == 'object' && module && module.exports) a.module = 'module'; // module", False),
    ],
)
def test_modules_get_their_ids_if_one_may_look(text, looks):
    assert looks_at_module(text) == looks


@pytest.mark.parametrize("code", WARNINGS)
def test_what_still_differs_gets_a_warning_with_its_line(code):
    [note] = notes_on({"main.js": f"var a, b;\n// Next:\n{code}\n"}, packages=())
    assert note.startswith(f"main.js:3: {WARNINGS[code]}")


def test_what_a_program_defines_or_tests_for_gets_no_warning():
    files = {
        "main.js": "require('./own'); btoa(1); a.normalize(); a.find(1); typeof Map == 'function' && new Map();",
        "own.js": "function btoa() {} exports.normalize = f; if (Object.values) Object.values(a);",
    }
    assert notes_on(files, packages=()) == []


def test_es5_gets_the_polyfills_that_it_calls_if_they_are_installed():
    program = program_of({"main.js": "print([1, 2].includes(2), 'a'.padStart(2, '-'));"}, corrections=Corrections.NAMED)
    assert (stock_output(*program.modules.support, program.script), program.reader.notes) == ("true -a\n", [])


def test_a_pattern_that_duktape_would_parse_needs_the_transpiler():
    with pytest.raises(PoolError, match=f"(?s)^main.js:2: SyntaxError: invalid assignment target.*{INSTALL}$"):
        program_of({"main.js": "var a = 1, b = 2;\n[a, b] = [b, a];"}, packages=())
