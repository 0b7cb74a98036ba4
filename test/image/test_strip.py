"""What --strip keeps, and what a script meets where something is gone."""

import pytest

import builds
import flash_builds
import sweeps
from duk_pool.errors import PoolError
from duk_pool.image import COMPILER, REGEXP_COMPILER, Script, StripOptions
from flash_builds import CHECKED


def stripped(text, prerun=(), **request):
    scripts = {"scripts": [Script("main.js", text)], "prerun": [Script("lib.js", each) for each in prerun]}
    return builds.folder_of(builds.options_of(CHECKED.presets), **scripts, strip=StripOptions(**request)).image


def left_out(built):
    return {member.path for member in built.stripped.left_out}


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Function.prototype.call; f instanceof Function; f.constructor === Function; k === 'Function'", []),
        ("s.split(/,/); s.match(/a/g); s.search(/a/); var match; r instanceof RegExp; s.replace(r, '')", []),
        ("Function.toString.call(f); new (Function.bind.apply(f, a))", []),
        ("Function.apply(null, a)", [COMPILER, REGEXP_COMPILER]),
        ("s.match(pattern)", [REGEXP_COMPILER]),
        ("s.match(x ? 'a' : /a/)", [REGEXP_COMPILER]),
        ("new RegExp(s)", [REGEXP_COMPILER]),
        ("(function () { var F = Function; g(F.prototype); F('1'); })", [COMPILER, REGEXP_COMPILER]),
        ("(0, eval)(s)", [COMPILER, REGEXP_COMPILER]),
        ("Duktape.modSearch = f", [COMPILER, REGEXP_COMPILER]),
    ],
)
def test_compilers_stay_only_for_code_that_may_give_them_text(text, parts):
    reasons = stripped(f"\n{text}").stripped.reasons
    assert {part: reasons[part] for part in (COMPILER, REGEXP_COMPILER) if part in reasons} == dict.fromkeys(
        parts, "main.js:2"
    )


@pytest.mark.parametrize(
    ("held", "use", "parts"),
    [
        ("Function", "x instanceof held", []),
        ("Function", "held(x)", [COMPILER, REGEXP_COMPILER]),
        ("eval", "held(x)", [COMPILER, REGEXP_COMPILER]),
        ("isNaN.call.bind(''.match)", "held(x, x)", [REGEXP_COMPILER]),
    ],
)
def test_a_built_in_that_set_up_has_stored_keeps_its_compiler(held, use, parts):
    library = f"(function (held) {{ f = function (x) {{ return {use}; }}; }})({held});"
    reasons = stripped("f()", prerun=[library]).stripped.reasons
    assert [part for part in (COMPILER, REGEXP_COMPILER) if part in reasons] == parts


def test_names_in_c_and_in_text_for_eval_count():
    c_text = '/* "trim" */ duk_get_prop_string(ctx, -1, "repeat");\nduk_peval_string(ctx, "Math.sin(1)");'
    built = stripped("print(1)", c_sources=[Script("board.c", c_text)])
    assert built.stripped.reasons[COMPILER] == "board.c:2"
    assert {"String.prototype.trim", "Math.cos"} <= left_out(built)
    assert not {"String.prototype.repeat", "Math", "Math.sin"} & left_out(built)


def test_keep_takes_one_thing_a_whole_object_or_a_bare_name():
    built = stripped(
        "", keep=["Math.sin", "JSON", "Date", "Function.prototype.bind", "slice", "Int8Array.prototype.set"]
    )
    gone = left_out(built)
    assert {"Math.cos", "Array.prototype.map"} <= gone
    assert not [
        path for path in gone if path.startswith(("JSON", "Date")) or path.endswith((".slice", ".bind", ".set"))
    ]
    assert COMPILER not in built.stripped.reasons


def test_keep_refuses_a_name_that_means_nothing():
    with pytest.raises(PoolError, match=r"--keep Math\.sine: no built-in.*Did you mean Math\.sin\?"):
        stripped("", keep=["Math.sine"])


def test_a_loaded_file_is_refused_by_what_it_names_even_if_that_never_runs():
    update = Script(
        "update.js", "var o = {trim: 1}; o.trim; o.min;\nif (never) { Math.sin(JSON.parse('1'));\n[].map(f); }"
    )
    with pytest.raises(PoolError) as refusal:
        stripped("Math.cos(1)", loaded=[update])
    *lines, remedy = str(refusal.value).splitlines()
    assert [line.partition(",")[0] for line in lines[:2]] == ["update.js:2: needs Math.sin", "update.js:2: needs JSON"]
    keep = remedy.split(" --keep ")[1:]
    assert keep == ["Math.sin", "JSON", "Array.prototype.map"]
    assert stripped("Math.cos(1)", loaded=[update], keep=keep).stripped.reasons[COMPILER] == "--loaded update.js"


def test_dates_keep_the_methods_whose_names_a_library_joins():
    gone = left_out(stripped("new Date()['get' + (utc ? 'UTC' : '') + unit](); units = ['Month']"))
    assert not {"Date.prototype.getMonth", "Date.prototype.getUTCMonth"} & gone
    assert {"Date.prototype.setMonth", "Date.prototype.getHours"} <= gone


LIBRARY = """
function lib() {}
(function () {
    var table = {red: function () { return 'from the table'; }};
    function helper() { return encodeURI('only for unused'); }
    lib.unused = function () { return helper(); };
    lib.used = function (color) { return table[color](); };
    lib.second = function () { return 'named by data'; };
    lib.order = ['second'];
    Object.defineProperty(Array.prototype, 'polyfilled', {value: function () { return 'never wanted'; }});
})();
"""
MAIN = """
function join(a, b) { return a + b; }
function rare() { return [Math.max(1, 2), 'a,b'.split(/,/), lib.used(join('r', 'ed')), lib[lib.order[0]]()]; }
function list(o) { return Object.getOwnPropertyNames(o); }
function describe(o, key) { return Object.getOwnPropertyDescriptor(o, key); }
function freeze(o) { return Object.freeze(o); }
"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    contents = {"scripts": [Script("main.js", MAIN)], "prerun": [Script("lib.js", LIBRARY)], "strip": StripOptions()}
    return CHECKED.build(tmp_path_factory.mktemp("stripped"), **contents)


def later(program, text):
    """Text that the analysis did not see."""
    (program.path.parent / "later.js").write_text(text)
    return program.output("main.js", "later.js")


def test_what_only_unnamed_functions_need_is_not_in_the_image(program):
    text = (program.path.parent / "duk_pool_image.c").read_text()
    assert "from the table" in text
    for sign in (
        "only for unused",
        "never wanted",
        "encode_uri",
        "duk_bi_date",
        "duk_bi_regexp_constructor",
        "getTime",
    ):
        assert sign not in text


def test_a_branch_that_never_ran_works(program):
    assert later(program, "print(rare())") == "2,a,b,from the table,named by data\n"


def test_reaching_for_what_is_gone_throws_an_error_that_says_so(program):
    attempts = {
        "sin": "Math.sin",
        "Date": "typeof Date",
        "map": "[].map",
        "trim": "Object.getOwnPropertyDescriptor(''.__proto__, 'trim')",
        "unused": "lib.unused()",
        "polyfilled": "[].polyfilled",
        "min": "freeze(Math).min",
        "constructor": "rare.constructor",
        "**": "x = 2, x ** 2",
        "for-in": "for (x in {a: 1});",
    }
    text = "".join(f"try {{ {each} }} catch (e) {{ print(e, e.lineNumber); }}\n" for each in attempts.values())
    expected = [f"Error: '{name}' was left out by --strip {line}" for line, name in enumerate(attempts, 1)]
    assert later(program, text).splitlines() == expected


def test_all_but_reading_works_as_in_stock_duktape(program, tmp_path):
    text = """
    print(list(Math), list(''.__proto__), 'sin' in Math, 'isPrototypeOf' in {}, Math.max.name, list(Math.max));
    var words = {};
    words.isPrototypeOf = 1;
    Math.sin = 2;
    function escape() { return 3; }
    print(words.isPrototypeOf, Math.sin, escape(), delete Math.cos, Math.cos, list(Math));
    """
    (tmp_path / "all.js").write_text(LIBRARY + MAIN + text)
    assert later(program, text) == builds.stock_output(tmp_path / "all.js")


@pytest.mark.parametrize("library", sweeps.cases(flash_builds.LIBRARIES, usually=["underscore"]))
def test_a_real_library_loses_functions_and_works(library, tmp_path):
    paths = flash_builds.LIBRARIES[library]
    contents = {"prerun": [flash_builds.script_of(paths[0])], "scripts": [flash_builds.script_of(paths[1])]}
    whole = flash_builds.configure(CHECKED.presets, **contents)
    files = flash_builds.configure(CHECKED.presets, strip=StripOptions(), **contents)
    assert CHECKED.link(tmp_path, files).output(paths[1].name) == builds.stock_output(*paths)
    assert files["duktape.c"] == whole["duktape.c"]
    assert len(files["duk_pool_image.c"]) < 0.8 * len(whole["duk_pool_image.c"])
