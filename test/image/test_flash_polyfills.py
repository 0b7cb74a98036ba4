"""Polyfills run at build time. What they leave goes to flash, or is refused by name."""

import pytest

import flash_builds
from duk_pool.errors import PoolError
from duk_pool.image import Script, ScriptError, heap_dump
from flash_builds import BIG_ENDIAN, CHECKED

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
function Counter() { var count = 0; this.next = function () { return ++count; }; }
Counter.prototype.twice = function () { this.next(); return this.next(); };
"""
SECOND = "Math.included = [1].includes(1); Math.boxed = [new String('ab'), new Number(2), new TypeError('kept')];"
USES = """
var suppliedLater = 10;
print([1, 2].includes(2), 'xy'.first, Duktape.enc('jx', [Math.TABLE, Math.boxed]), 2 in Math.TABLE, Math.included);
print(Math.SPARSE.length, Math.WIDE.k99, Math.imul, Math.max(1, 2), Math.max(), (171).hex(), new Error().seen);
print(String(Symbol.observable), Symbol.observable === Symbol('observable'), Math.boxed[0][1], Math.boxed[2].message);
print(window === globalThis, launch(), launch(), launches, new Counter().twice(), Object.keys(this).sort());
"""


def with_polyfill(text):
    return flash_builds.configure(polyfills=[Script("fill.js", text)])


@pytest.mark.parametrize("platform", [CHECKED, BIG_ENDIAN], ids=["checked", "big-endian"])
def test_polyfills_in_flash_do_what_they_do_when_run_first(tmp_path, platform):
    (tmp_path / "stock").mkdir()
    expected = flash_builds.STOCK.build(tmp_path / "stock").output_of_text(FIRST + SECOND + USES)
    polyfills = [Script("first.js", FIRST), Script("second.js", SECOND)]
    program = platform.build(tmp_path, scripts=[Script("main.js", USES)], polyfills=polyfills)
    assert "true 11 12 2 2" in expected
    assert program.output("main.js") == expected


def captured(value):
    return f"(function (kept) {{ Math.f = function () {{ return kept; }}; }})({value});"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Math.f = Math.abs.bind(null)", r"leaves Math\.f, .* a bound function"),
        ("var all = [1, new Proxy({}, {})]", r"leaves all\[1\], .* a Proxy"),
        ("Math.o = {}; Duktape.fin(Math.o, function () {})", r"leaves Math\.o, .* a finalizer"),
        ("with ({ a: 1 }) { Math.f = function () { return a; }; }", r"the scope of Math\.f, .* `with` statement"),
        ("Math.start = new Date(0)", r"leaves Math\.start, .* class Date"),
        ("Math.table = new Uint8Array(4)", r"leaves Math\.table, .* class Uint8Array"),
        ("Math.table = Uint8Array.allocPlain(4)", r"leaves Math\.table, .* a buffer"),
        ("Math.p = Duktape.Pointer({})", r"leaves Math\.p, .* a pointer"),
        ("Math.t = new Duktape.Thread(function () {})", r"leaves Math\.t, .* class Thread"),
        (captured("/x/g"), r"the variable 'kept' that Math\.f captures, .* class RegExp"),
        (captured("this"), r"the variable 'kept' that Math\.f captures, .* Write globalThis"),
        ("(function (n) {\nMath.id = function () {\nreturn n++; }; })(0)", r"fill\.js:3: Math\.id assigns to .* 'n'"),
        ("(function (n) { Math.f = function () { return function () { n = 1; }; }; })()", r"Math\.f assigns to"),
    ],
)
def test_what_cannot_be_read_only_is_refused_by_name(text, message):
    with pytest.raises(PoolError, match=message):
        with_polyfill(text)


@pytest.mark.parametrize(
    ("text", "line", "reason"),
    [
        ("\nMath.seed = Math.random()", 2, "cannot read Math.random()"),
        ("\n\nvar start = Date.now()", 3, "cannot read the clock"),
        ("\nconsole.log(1)", 2, "ReferenceError: identifier 'console' undefined"),
        ("\nvar f = () => 1", 2, "SyntaxError"),
        ("throw 'text'", None, "text"),
    ],
)
def test_a_polyfill_that_throws_is_named_with_its_line(text, line, reason):
    with pytest.raises(ScriptError) as caught:
        with_polyfill(text)
    assert (caught.value.file, caught.value.line) == ("fill.js", line)
    assert reason in caught.value.reason


def test_an_endless_polyfill_is_stopped(monkeypatch):
    monkeypatch.setattr(heap_dump, "POLYFILL_SECONDS", 0.2)
    with pytest.raises(PoolError, match=r"fill\.js: still running"):
        with_polyfill("for (;;) {}")
