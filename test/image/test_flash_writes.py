"""What firmware and scripts do to the objects in flash. test_flash_changes.py tries changes at random."""

import dataclasses
from pathlib import Path

import pytest

import flash_builds
from duk_pool.image import RuntimeFunction
from flash_builds import CHECKED, HOST, STANDARD, script_of

HERE = Path(__file__).parent
OBJECTS, STRAY_WRITES = (script_of(HERE / "js" / name) for name in ("prerun_objects.js", "stray_writes.js"))
NATIVES = [
    RuntimeFunction(name, name, 2) for name in ("inherit_board", "set_magic", "extend_duktape", "in_new_globals")
]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    files = flash_builds.configure(CHECKED.presets, prerun=[OBJECTS], natives=NATIVES)
    return CHECKED.link(tmp_path_factory.mktemp("writes"), files, HERE / "programs/flash_natives.c")


@pytest.mark.parametrize(
    ("text", "output"),
    [
        ("inherit_board({ pin: 4 }); print(typeof JSON, typeof Math, typeof Object, pin)", "object object function 4"),
        (
            "set_magic(Math.abs, Math.abs); set_magic(Math.ceil, Math.abs); print(Math.abs(-2), Math.ceil(-2.5))",
            "2 2.5",
        ),
        ("extend_duktape(); print(typeof Duktape.Logger, Duktape.modLoaded)", "function [object Object]"),
        ("Duktape.errCreate = function (e) { e.seen = 1; return e; }; print(new Error().seen)", "1"),
        ("Duktape.fin(Math, function (gone) { print(gone === Math); }); print('end')", "end\ntrue"),
    ],
    ids=["prototype", "magic", "extras", "hook", "finalizer"],
)
def test_built_ins_change_as_in_stock_duktape(program, text, output):
    assert program.output_of_text(text) == f"{output}\n"


def test_a_thread_with_new_globals_has_its_own(program):
    text = """var mine = 1; isNaN = 2;
        var theirs = in_new_globals('var own = typeof mine + typeof isNaN; delete escape; globalThis');
        Duktape.gc();
        print(theirs.own, theirs.globalThis === theirs, typeof theirs.escape, typeof own, typeof escape, theirs);"""
    assert program.output_of_text(text) == "undefinedfunction true undefined undefined function [object global]\n"


def test_what_changes_nothing_takes_no_heap(program):
    text = """var pattern = kept.pattern;
        Duktape.fin(RegExp.prototype, function (gone) { if (gone === pattern) { print('copy'); } });
        pattern.lastIndex = 0; pattern.test('x'); delete pattern.absent; delete pattern.lastIndex; pattern.source = 1;
        Object.keys(pattern); Object.isFrozen(pattern);"""
    # When the heap ends it finalizes its copies, and not what is only in flash.
    assert program.output_of_text(text) == ""
    assert program.output_of_text(f"{text} pattern.test('a');") == "copy\n"


def test_a_heap_too_full_for_an_error_says_that_it_is_out_of_memory(program):
    text = """(function () {
        var list = null;
        try { for (;;) { list = { next: list }; } } finally { list = null; }
    })();"""
    (program.path.parent / "fill.js").write_text(text)
    assert dataclasses.replace(program, region_bytes=24000).run("fill.js").stdout.endswith("Error: out of memory\n")


def test_no_built_in_function_stores_to_flash(tmp_path):
    expected = STANDARD.build(tmp_path / "ram").output_of_text(OBJECTS.text + STRAY_WRITES.text)
    assert expected.startswith("true")
    assert HOST.build(tmp_path, scripts=[STRAY_WRITES], prerun=[OBJECTS]).output(STRAY_WRITES.name) == expected


def test_no_texts_leaves_errors_their_types_and_functions_their_names(tmp_path):
    program = HOST.link(tmp_path, flash_builds.configure([*HOST.presets, "no_texts"]))
    text = "try { null.x; } catch (e) { print(e.name, isNaN(e.message), e.lineNumber, Math.abs.name); }"
    assert program.output_of_text(text) == "TypeError false undefined abs\n"
    assert b"cannot read property" not in program.path.read_bytes()
