"""Which polyfills a program gets, and that each works with only those that come with it."""

import json
import subprocess
from pathlib import Path

import pytest

from duk_pool.scripts import polyfills
from duk_pool.scripts.core_js import CoreJs
from duk_pool.scripts.core_js_changes import EDITS
from duk_pool.scripts.resolution import Resolver
from duk_pool.scripts.source import Source
from script_projects import PACKAGES, program_of, stock_output

CHOICES = {
    "'a'.padStart(2); // Map": "string.pad-start",
    "Object.keys(a).map(f); Object.assign(a); 'Promise'; a.Set; b = { Map: 1 };": "",
    "a.catch(); a.union(); a.description; Symbol.for('a'); a.slice();": "",
    "Promise.resolve().catch(f);": "promise.constructor promise.resolve promise.catch",
    "var O = Object; O.hasOwn(a); Math['tanh'](1);": "math.tanh object.has-own",
    "new Uint8Array(2).slice(1);": "typed-array.slice",
    "a[Symbol.iterator]();": "array.iterator string.iterator",
    "Object.defineProperty(a, Symbol.iterator, { value: f });": "",
    "Buffer.from(a);": "",
    "new globalThis.WeakSet();": "array.iterator weak-set.constructor",
}
# Newer than the node that the corpus is compared with.
NEWEST = {
    "[3, 1, 2].toSorted().toReversed().with(0, 9).toSpliced(1, 1)": [9, 1],
    "Object.groupBy([1, 2, 3], (n) => n % 2)": {"0": [2], "1": [1, 3]},
    "[...Map.groupBy('aba', (c) => c)]": [["a", ["a", "a"]], ["b", ["b"]]],
    "[...new Set([1, 2]).union(new Set([3])).difference(new Set([1]))]": [2, 3],
    "[1, 2, 3, 4].values().filter((n) => n > 1).map((n) => n * 2).take(2).toArray()": [4, 6],
    "Object.keys(Promise.withResolvers())": ["promise", "resolve", "reject"],
}


def chosen_for(text, es5=()):
    return [name.removeprefix("es.") for name in polyfills.needed_by([Source(Path(), "", text)], es5)]


def uses():
    """An expression for each thing in the tables, with the text that makes a program get it."""
    yield from ((name, name) for name in polyfills.GLOBALS)
    for table, middle in ((polyfills.STATICS, "."), (polyfills.METHODS, ".prototype.")):
        for owner, members in table.items():
            name = owner.replace("TypedArray", "Uint8Array")
            for member in members.split():
                if member != "cause":
                    yield f"'{member}' in {name}{middle[:-1]}", f"{name}(); {name}{middle}{member}"


@pytest.mark.parametrize("text", CHOICES)
def test_a_program_gets_what_it_names_and_no_more(text):
    assert chosen_for(text) == CHOICES[text].split()


@pytest.mark.parametrize(
    ("text", "is_used"),
    [
        ("var steps = a.values(); steps.map(f);", True),
        ("a.b().keys().take(1);", True),
        ("consume(a.entries()); b.map(f);", True),
        ("var steps = a.values(); steps.next(); b.map(f);", False),
        ("consume(a.entries());", False),
        ("Array.from(a.keys()).map(f); Object.values(a).map(f);", False),
    ],
)
def test_the_methods_of_iterators_come_only_if_an_iterator_may_reach_one(text, is_used):
    assert ("iterator.constructor" in chosen_for(text)) == is_used


def test_an_es5_library_does_without_what_it_tests_for():
    library = "var cache = typeof Map == 'function' ? new Map() : {}; new Promise(f);"
    assert chosen_for("", [library]) == ["promise.constructor"]


def test_each_entry_of_the_tables_is_defined_by_its_modules_alone(tmp_path):
    missing = []
    for expression, text in uses():
        script = CoreJs(PACKAGES / "core-js", Resolver(tmp_path)).script([f"es.{name}" for name in chosen_for(text)])
        (tmp_path / "check.js").write_text(f"{script}\nprint(Boolean({expression}));")
        done = subprocess.run(["duk", tmp_path / "check.js"], capture_output=True, text=True, check=False)
        missing += [(text, done.stderr[:80])] * (done.stdout != "true\n")
    assert missing == []


def test_the_newest_methods_work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program = program_of({"main.js": f"print(JSON.stringify([{', '.join(NEWEST)}]));"})
    assert json.loads(stock_output(*program.modules.support, program.script)) == list(NEWEST.values())


def test_each_edit_finds_its_text_in_the_pinned_core_js():
    for module, edits in EDITS.items():
        text = (PACKAGES / "core-js/modules" / f"{module}.js").read_text()
        assert [old for old in edits if old not in text] == []
