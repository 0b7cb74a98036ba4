"""What the build tells the fast executor. test/duktape/test_fast_executor.py checks that results stay the same."""

import pytest

import builds
from duk_pool.duktape.amalgamation import Amalgamation
from duk_pool.duktape.locate import find_duktape
from duk_pool.image import FlashScripts, Script, contents, heap_dump
from duk_pool.image.heap import Opcode
from duk_pool.image.hints import hints_for
from duk_pool.image.jumps import simplify_jumps
from duk_pool.image.key_lists import key_lists
from duk_pool.image.settings import Settings
from flash_builds import PRESETS

TEXT = """
function Plain(x) { this.a = x; this.b = 1; this.a = 2; }
function ByHand(x) { Plain.call(this, x); this.c = 3; }
var Typed = (function (_super) {
    function Typed() { var _this = _super.call(this) || this; _this.d = 4; return _this; }
    return Typed;
})(ByHand);
function Fields() { _defineProperty(this, 'e', []); this.f = 5; }
function literals(x) { return [{g: {h: x}, i: 1}, {g: 1, 0: 2}]; }
function setter(x) { this.j = x; }

function captures(kept, dropped) { return function plain() { return kept + Math.PI + fromElsewhere; }; }
function shadows(kept) { try { kept(); } catch (kept) { return function caught() { return kept; }; } }
function evaluates(kept) { eval(''); return function unsure() { return kept + Math.PI; }; }
function widens(kept) { with (kept) { return function within() { return kept; }; } }

function loops(n) { outer: for (;;) { switch (n--) { case 1: continue; case 0: break outer; } } }
function leavesTry(n) { for (;;) { try { break; } finally { n++; } } }
"""


@pytest.fixture(scope="module")
def image():
    source = Amalgamation(find_duktape(None))
    settings = Settings(builds.engine_of(builds.options_of(PRESETS))["duk_config.h"].decode("latin-1"))
    flash = FlashScripts([Script("main.js", TEXT)])
    heap, _ = heap_dump.dump(source, settings, flash)
    chosen = contents.choose(heap, flash, settings)
    return {code.name: code for code in chosen.codes}, hints_for(heap, chosen)


def test_the_keys_of_constructors_and_literals_are_found(image):
    codes, _ = image
    found = [(each.code.name, "".join(map(str, each.inherited + each.own))) for each in key_lists(list(codes.values()))]
    constructors = [("Plain", "ab"), ("ByHand", "abc"), ("Typed", "abcd"), ("Fields", "ef")]
    assert sorted(found) == sorted([*constructors, ("literals", "gi"), ("literals", "h"), ("literals", "g")])


def test_a_scope_keeps_only_what_is_captured(image):
    codes, hints = image
    shape = hints.keys[hints.scopes[codes["captures"]] :]
    assert list(map(str, shape[: shape.index(None)])) == ["kept"]
    assert codes["evaluates"] not in hints.scopes


@pytest.mark.parametrize(
    ("function", "names"),
    [("plain", ["Math", "fromElsewhere", "kept"]), ("caught", []), ("unsure", []), ("within", [])],
)
def test_only_a_variable_whose_place_is_certain_gets_a_hint(image, function, names):
    codes, hints = image
    assert sorted(str(codes[function].constants[number]) for number in hints.constants[codes[function]]) == names


@pytest.mark.parametrize(("function", "keeps_labels"), [("loops", False), ("leavesTry", True)])
def test_labels_become_jumps_unless_one_leaves_a_try(image, function, keeps_labels):
    code = image[0][function]
    assert any(step.opcode == Opcode.BREAK for step in code.instructions)
    simplify_jumps(code)
    assert any(step.opcode in (Opcode.LABEL, Opcode.BREAK) for step in code.instructions) == keeps_labels
