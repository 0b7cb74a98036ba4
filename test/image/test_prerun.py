"""Set-up runs at build time. What it leaves goes to flash, or is refused by name."""

from pathlib import Path

import pytest

import builds
import flash_builds
from duk_pool import paths
from duk_pool.errors import PoolError
from duk_pool.firmware.module_table import module_table
from duk_pool.image import RuntimeFunction, Script, ScriptError, heap_dump, looks_at_module
from duk_pool.scripts.modules import Modules
from duk_pool.scripts.programs import Program
from duk_pool.scripts.source import read_script
from flash_builds import BIG_ENDIAN, CHECKED, CORTEX_M3, LIBRARIES, STOCK, script_of

HERE = Path(__file__).parent
IMAGE = "duk_pool_image.c"
NATIVES = [RuntimeFunction("say", "say", 1), RuntimeFunction("console.log", "say", 1, is_kept=False)]
FIRST = r"""
Array.prototype.includes = function (item) { return this.indexOf(item) >= 0; };
Object.defineProperty(String.prototype, 'first', { get: function () { return this[0]; } });
Math.TABLE = [0.5, -0, , 'three', true, null, { nested: [1e100] }, 140737488355327];
Math.SPARSE = []; Math.SPARSE[4000000] = 1;
Math.WIDE = {}; for (var key = 0; key < 100; key++) { Math.WIDE['k' + key] = key; }
Symbol.observable = Symbol('observable');
delete Math.imul;
Duktape.errCreate = function (error) { error.seen = true; return error; };
var window = this, launches = 0;
function launch() { return ++launches + suppliedLater; }
(function (original, unusedPattern, unusedGlobal) {
    var digits = '0123456789abcdef', helper = function (n) { return digits[n]; };
    Math.max = function max() { return arguments.length ? original.apply(null, arguments) : max.name; };
    Number.prototype.hex = function () { return /^\d+$/.test(this) && [this >> 4, this & 15].map(helper).join(''); };
})(Math.max, /x/, this);
(function (count) { window.evaluate = function (text) { return eval(text); }; })(0);
function Counter() { var count = 0; this.next = function () { return ++count; }; }
Counter.prototype.twice = function () { this.next(); return this.next(); };
"""
# Too many constants for the field of the instruction that names a function to call.
MANY_NAMES = "(function () {{ {} Math.many = function () {{ return {}; }}; }})();".format(
    "".join(f"function f{n}() {{ return {n}; }}" for n in range(300)), "+".join(f"f{n}()" for n in range(300))
)
SECOND = "Math.included = [1].includes(1); Math.boxed = [new String('ab'), new Number(2), new TypeError('kept')];"
USES = """
var suppliedLater = 10;
print([1, 2].includes(2), 'xy'.first, Duktape.enc('jx', [Math.TABLE, Math.boxed]), 2 in Math.TABLE, Math.included);
print(Math.SPARSE.length, Math.WIDE.k99, Math.imul, Math.max(1, 2), Math.max(), (171).hex(), new Error().seen);
print(String(Symbol.observable), Symbol.observable === Symbol('observable'), Math.boxed[0][1], Math.boxed[2].message);
print(window === globalThis, launch(), launch(), launches, new Counter().twice(), Math.many());
print(kept.bound(3), kept.pattern.exec('cb').index, kept.pattern.lastIndex, kept.date.getTime(), kept.proxy[1]);
print(kept.inWith(), kept.inWith(), kept.next(7), kept.next(8), kept.parameters[0], kept.strict() === kept.strict);
print(kept.point.double(), kept.point instanceof kept.Point, kept.next.prototype.constructor === kept.next);
print(evaluate('count = 5; count'), evaluate('count'), Object.keys(this).sort());
"""


def image_of(text):
    options = builds.options_of(flash_builds.PRESETS)
    return builds.folder_of(options, prerun=[Script("fill.js", text)], natives=NATIVES).image


def built(folder, texts, prerun=()):
    """A program with require(). `prerun` has the names of files of `texts`, or the ids of modules."""
    for name, text in texts.items():
        (folder / name).write_text(text)
    main, files = read_script(folder / "main.js"), [read_script(folder / name) for name in prerun if name in texts]
    modules = Modules([main, *files])
    numbers = {link.id: link.module for link in modules.links if link.origin == 0}
    scripts = [Script(main.name, main.text), *(Script(each.name, each.text, True) for each in modules.sources)]
    contents = {
        "prerun": [Script(name, texts[name]) if name in texts else numbers[name] for name in prerun],
        "natives": [*NATIVES, RuntimeFunction("require", "duk__pool_require", 1)],
    }
    engine = flash_builds.configure(CHECKED.presets, scripts=scripts, links=modules.links, **contents)
    engine["duk_pool_modules.c"] = module_table(Program((), (main,), None, tuple(modules.sources), modules.links))
    additions = [*paths.APP.glob("duk_pool_require.?"), HERE / "programs/flash_natives.c"]
    return CHECKED.link(folder / "out", engine, *additions)


@pytest.mark.parametrize("platform", [CHECKED, BIG_ENDIAN, CORTEX_M3], ids=["checked", "big-endian", "cortex-m3"])
def test_what_is_prerun_does_what_it_does_when_run_first(tmp_path, platform):
    prerun = [
        Script("first.js", FIRST),
        Script("second.js", SECOND + MANY_NAMES),
        script_of(HERE / "js/prerun_objects.js"),
    ]
    expected = STOCK.build(tmp_path / "stock").output_of_text("".join(each.text for each in prerun) + USES)
    assert "true 11 12 2 2 44850" in expected
    assert platform.build(tmp_path, scripts=[Script("main.js", USES)], prerun=prerun).output("main.js") == expected


@pytest.mark.parametrize(("name", "region_bytes"), [("mustache", 6000), ("underscore", 6000)])
def test_a_prerun_library_needs_little_heap(tmp_path, name, region_bytes):
    library, script = LIBRARIES[name]
    program = CORTEX_M3.build(tmp_path, scripts=[script_of(script)], prerun=[script_of(library)])
    small = flash_builds.Program(program.target, program.path, program.launcher, region_bytes)
    assert small.output(script.name) == builds.stock_output(library, script)


def test_set_up_keeps_state_and_the_runtimes_functions(tmp_path):
    texts = {
        "tally.js": """(function () { var seen = {};
            String.prototype.tally = function () { seen[this] = (seen[this] || 0) + 1; return seen[this]; }; })();""",
        "shim.js": """(function () { var tag = 'k' + Math.random().toString(36).slice(2);
            Array.prototype.last = function () { return tag && this[this.length - 1]; }; })();""",
        "nested.js": """(function () { var count = 0; function bump() { return ++count; }
            function step() { return bump(); } Math.step = function () { return step(); }; })();""",
        "early.js": "var log = console.log; Object.say = function (m) { log(m); };",
        "search.js": "Duktape.modSearch = function (id, require, exports) { exports.name = id; };",
    }
    main = """print('a'.tally(), 'a'.tally(), [4, 5].last(), Math.step(), Math.step(), require('relay').name);
        Object.say(typeof console); say(1);"""
    program = built(tmp_path, {**texts, "main.js": main}, list(texts))
    assert program.output("main.js") == "1 2 5 1 2 relay\nsaid undefined\nsaid 1\n"


MODULES = {
    "main.js": """var lib = require('./lib');
        print(lib.next(), lib.next(), lib === require('./lib.js'), lib.late(), require('./shared').count);""",
    "lib.js": """var shared = require('./shared'), table = require('./maker').make();
        function unused() { return 'UNUSED_FUNCTION'; }
        exports.next = function () { return table[shared.count++]; };
        exports.late = function () { return require('./late').text; };""",
    "shared.js": "exports.count = 0;",
    "maker.js": "exports.make = function () { return 'ONLY_SET_UP'.toLowerCase().split('_'); };",
    "late.js": "exports.text = 'late ' + require('./shared').count;",
}


def test_a_prerun_module_is_the_one_that_require_gives(tmp_path):
    assert built(tmp_path, MODULES, ["./lib"]).output("main.js") == "only set true late 2 2\n"


def test_code_that_only_set_up_used_is_not_in_the_image(tmp_path):
    texts = {**MODULES, "lib.js": MODULES["lib.js"].replace("require('./late').text", "'gone'")}
    program = built(tmp_path, texts, ["./lib"])
    image = (tmp_path / "out" / IMAGE).read_text()
    assert '"gone"' in image
    assert "ONLY_SET_UP" not in image
    assert "UNUSED_FUNCTION" not in image
    assert program.output("main.js") == "only set true gone 2\n"
    text = "try { require('./maker'); } catch (error) { print(error.message); }"
    assert program.output_of_text(text) == "module './maker' is not in flash: name it with --prerun\n"


@pytest.mark.parametrize("prerun", [[], ["./outer"]], ids=["on-the-device", "prerun"])
def test_a_module_knows_its_name_and_its_parent(tmp_path, prerun):
    texts = {
        "main.js": "print(require('./outer').join());",
        "outer.js": "module.exports = [module.id, module.filename, module.parent.id, require('./inner')];",
        "inner.js": "module.exports = module.parent ? module.parent.filename : 'self-test';",
    }
    assert built(tmp_path, texts, prerun).output("main.js") == "outer.js,outer.js,.,outer.js\n"


@pytest.mark.parametrize(
    ("text", "looks"),
    [
        ("// This module\nmodule.exports = 'a module'; a.module = typeof module && module && module.exports", False),
        ("if (!module.parent) {}", True),
        ("var free = module;", True),
    ],
)
def test_modules_get_names_only_if_one_may_look(text, looks):
    assert looks_at_module(text) is looks


def test_require_asks_mod_search_once_for_an_id_that_is_not_in_flash(tmp_path):
    main = """function attempt(id) { try { return require(id); } catch (e) { return e.message + ' ' + e.fileName; } }
        print(attempt('text').split(' ', 4).join(' '));
        var asked = [];
        Duktape.modSearch = function (id) {
            asked.push(id);
            return id === 'text' ? 'exports.n = require("./own") + module.id; // end' : 'throw new Error("bad")';
        };
        print(require('./own'), attempt('text').n, attempt('text').n, attempt('bad'), attempt('bad'), asked);"""
    program = built(tmp_path, {"main.js": main, "own.js": "module.exports = 4;"})
    assert program.output("main.js") == "cannot find module 'text'\n4 4text 4text bad bad bad bad text,bad,bad\n"


def test_the_clock_and_chance_give_the_same_bytes_and_a_note():
    text = "[3, 1, 2].sort();\nvar seed = Math.random();\nfor (var t = Date.now(); Date.now() < t + 5;) {}"
    first, second = image_of(text), image_of(text)
    notes = first.notes
    assert first.c_text == second.c_text
    assert [note.partition(" while")[0] for note in notes] == [
        "fill.js:2: reads Math.random()",
        "fill.js:3: reads the clock",
    ]
    assert "every device" in notes[0]


def captured(value):
    return f"(function (kept) {{ function get() {{\nreturn kept; }} Math.f = function () {{ get(); }}; }})({value});"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("var all = [1, new Uint8Array(4)]", r"^all\[1\] is a buffer \(Uint8Array\)"),
        ("Math.table = Uint8Array.allocPlain(4)", r"^Math\.table is a buffer"),
        ("Math.p = Duktape.Pointer({})", r"^Math\.p is a pointer"),
        ("Math.t = new Duktape.Thread(function () {})", r"^Math\.t is a Duktape\.Thread"),
        (captured("{ view: new DataView(new ArrayBuffer(1)) }"), r"^fill\.js:2: kept\.view is a buffer"),
    ],
)
def test_what_cannot_go_to_flash_is_refused_by_its_path(text, message):
    with pytest.raises(PoolError, match=f"{message}.* function that is called later"):
        image_of(text)


@pytest.mark.parametrize(
    ("text", "line", "reason"),
    [
        ("\ntry { console.log(1); } catch (e) {}", 2, "calls console.log() while it is prerun"),
        ("\ngpio.write(1)", 2, "ReferenceError: identifier 'gpio' undefined"),
        ("\nvar f = () => 1", 2, "SyntaxError"),
        ("throw 'text'", None, "text"),
    ],
)
def test_a_set_up_that_fails_is_named_with_its_line(text, line, reason):
    with pytest.raises(ScriptError) as caught:
        image_of(text)
    assert (caught.value.file, caught.value.line) == ("fill.js", line)
    assert reason in caught.value.reason


def test_an_endless_set_up_is_stopped(monkeypatch):
    monkeypatch.setattr(heap_dump, "SET_UP_SECONDS", 0.2)
    with pytest.raises(PoolError, match=r"fill\.js: still running"):
        image_of("for (;;) {}")
