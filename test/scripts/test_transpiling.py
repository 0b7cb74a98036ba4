"""What goes through a transpiler, what comes of it, and what is refused."""

import shutil
from pathlib import Path

import pytest

from duk_pool.errors import PoolError
from duk_pool.scripts.modules import Modules
from duk_pool.scripts.node_jobs import INSTALL
from script_projects import PACKAGES, Program, program_of, stock_output

REFUSED = {
    "const big = 10n;": "there is no BigInt",
    "let big = () => BigInt(1);": "there is no BigInt",
    "let ref = () => new WeakRef({});": "there is no WeakRef",
    "let word = /a/d;": "lack the flag d",
    "let word = () => new RegExp(source, 'gd');": "lack the flag d",
    "let word = (text) => new RegExp(`\\\\p{L}${text}`, 'u');": "needs a regular expression that is a constant",
    "@sealed class A {}": "decorators are not supported",
    "let word = /(?<=a)b/;": "cannot have a lookbehind",
    "export const ready = await start();": "await is outside a function",
    "print(import.meta.url);": "there is no import.meta",
    "let broken = ;": "SyntaxError: Unexpected token",
    "let text = `never ends": "SyntaxError: Unterminated template",
}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def hide_node(monkeypatch):
    which = shutil.which
    monkeypatch.setattr(shutil, "which", lambda name: None if name == "node" else which(name))


def output_of(program):
    return stock_output(*program.modules.support, program.script)


def test_es5_stays_as_typed_and_needs_nothing(monkeypatch):
    hide_node(monkeypatch)
    files = {"main.js": "const a = require('./a'); // let\nif (a) { new Promise(a); }", "a.js": "return [].includes;"}
    program = program_of(files, packages=())
    assert [source.text for source in (program.script, *program.modules.sources)] == list(files.values())
    assert (program.modules.support, program.reader.notes) == ((), [])


@pytest.mark.parametrize(
    ("name", "text", "start"),
    [
        ("main.ts", "", r"main\.ts: needs Babel"),
        ("main.js", "var a;\nlet b;", r"main\.js:2: SyntaxError.*\n    let b;\nDuktape takes ES5"),
    ],
)
def test_without_babel_the_error_gives_the_command(name, text, start):
    with pytest.raises(PoolError, match=f"^{start}.*{INSTALL}$"):
        program_of({name: text}, packages=())


def test_core_js_is_asked_for_only_when_a_polyfill_is_needed():
    program = program_of(
        {"main.js": "class A {} print(new A() instanceof A);", "b.js": "let m = new Map();"}, packages=["@babel"]
    )
    assert output_of(program) == "true\n"
    with pytest.raises(PoolError, match=f"^b.js: needs polyfills.*{INSTALL}$"):
        output_of(Program(Path("b.js")))


def test_newer_syntax_that_duktape_would_misread_is_transpiled():
    assert output_of(program_of({"main.js": "let [a, b] = [1, 2]; print(b, a);"})) == "2 1\n"


def test_only_a_new_text_needs_node(monkeypatch, tmp_path):
    files = {"main.ts": f"print([...new Set([1, 1])].length as number); // {tmp_path}"}
    assert output_of(program_of(files)) == "1\n"
    hide_node(monkeypatch)
    assert output_of(program_of(files, packages=())) == "1\n"
    with pytest.raises(PoolError, match="node is not installed"):
        program_of({"main.ts": files["main.ts"] + "!"}, packages=())


def test_node_runs_no_script_and_reads_no_configuration(tmp_path):
    marking = f"require('fs').writeFileSync('{tmp_path}/ran', '');"
    files = {"main.js": f"let a = () => 1; print(a()); if (typeof process == 'object') {marking}"}
    files.update(
        {".babelrc": "{", "tsconfig.json": "{", ".browserslistrc": "no such browser", "babel.config.js": marking}
    )
    assert output_of(program_of(files)) == "1\n"
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("code", REFUSED)
def test_what_es5_cannot_have_is_refused_with_its_line(code):
    with pytest.raises(PoolError) as caught:
        program_of({"main.js": f"class First {{}}\n\n// Next:\n{code}\n\nvar last;\n"})
    first, second = str(caught.value).split("\n")
    assert first.startswith("main.js:4: ")
    assert REFUSED[code] in first
    assert second == f"    {code}"


def test_a_missing_built_in_may_be_tested_for_and_is_only_a_note_in_a_package():
    files = {
        "main.js": "let big = typeof BigInt == 'function' && BigInt(require('lib'));",
        "node_modules/lib.js": "let small = 1;\nexports.big = () => BigInt(small);",
    }
    [note] = program_of(files).reader.notes
    assert note.startswith("node_modules/lib.js:2: this throws if it is used: there is no BigInt")


def test_helpers_are_shared_and_take_no_name_of_the_user_s():
    text = "class A { f() { return 1; } } class B extends A { f() { return super.f() + _get(); } } print(new B().f());"
    program = program_of({"main.js": f"function _get() {{ return 2; }} {text} () => require('./a');", "a.js": text})
    [support] = program.modules.support
    texts = [source.text for source in (support, program.script, *program.modules.sources)]
    assert [each.count("Cannot call a class as a function") for each in texts] == [1, 0, 0]
    assert output_of(program) == "3\n"


def test_the_methods_of_a_helper_are_shared_too():
    program = program_of({"main.js": "async function* f() {} f().next();"})
    assert "prototype" not in program.script.text
    assert program.modules.support[0].text.count('"AsyncGenerator"') == 1


def test_plain_scripts_share_their_globals_but_not_their_temporaries():
    text = "class {0} {{ #n = {1}; n() {{ return this.#n; }} }} const {0}1 = new {0}();"
    files = {"a.js": text.format("A", 1), "b.js": text.format("B", 2), "c.mjs": "const A1 = 0; export default A1;"}
    reader = program_of({**files, "d.js": "print(A1.n(), B1.n(), typeof exports);"}).reader
    scripts = [reader.script(Path(name)) for name in (*files, "d.js")]
    assert stock_output(*Modules(scripts, reader).support, *scripts) == "1 2 undefined\n"


def test_a_name_of_the_user_s_own_is_not_refused():
    assert (
        output_of(program_of({"main.js": "let unit = (Intl) => Intl.name; print(unit({ name: 'kPa' }));"})) == "kPa\n"
    )


def test_modern_code_learns_that_it_cannot_generate_more():
    text = "let F = Function; try { new F(''); print('may'); } catch { print('may not', F('return 1')()); }"
    assert output_of(program_of({"main.js": text})) == "may not 1\n"


def test_a_big_constant_of_a_package_throws_only_when_it_is_used():
    text = (
        "let most = BigInt(1), least = 0n; print('loaded'); try { 5 < most; } catch (error) { print(error.message); }"
    )
    program = program_of({"main.js": "require('lib');", "node_modules/lib.js": text})
    printed = stock_output(*program.modules.support, *program.modules.sources)
    assert printed == "loaded\nDuktape does not support BigInt\n"


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("var f = [];\nfor (var i = 0; i < 2; i++) { const n = i; f.push(function () { print(n); }); } f[0]();", "0\n"),
        ("var b = 'b';\nprint(new RegExp(b, 'y').test('ab'));", "false\n"),
    ],
)
def test_es5_that_duktape_would_misread_is_transpiled_or_gets_a_warning(text, printed):
    [note] = program_of({"main.js": text}, packages=()).reader.notes
    assert note.startswith("main.js:2: Duktape")
    assert note.endswith(INSTALL)
    program = program_of({"main.js": text})
    assert (output_of(program), program.reader.notes) == (printed, [])


def test_a_project_with_only_swc_builds_with_one_warning():
    files = {
        "main.ts": "class A { f() { return 1; } } class B extends A { f() { return super.f() + 1; } }\n"
        "const t = 5; print('🔥🔥🔥' && '',\n      t <= 9, new B().f(), [...new Set([3])]);\n() => require('./a');",
        "a.js": "let a;",
        "b.js": "let a;\n/** A comment. */\nvar name = /^[a-z]$/u;",
    }
    program = program_of(files, packages=("@swc", "core-js"))
    assert output_of(program) == " true 2 3\n"
    [note] = program.reader.notes
    assert "SWC, which silently changes the meaning" in note
    assert note.endswith(INSTALL)
    with pytest.raises(PoolError, match=r"^b\.js:3: named groups and the flags s, u, v and y need Babel"):
        Program(Path("b.js"))


def test_a_babel_that_changes_the_meaning_of_code_gets_a_warning():
    """This preset stands for an earlier one. It ignores that a loop makes new variables."""
    preset = f"""module.exports = (api, options) => ({{
        presets: [[require({str(PACKAGES / "@babel/preset-env")!r}), options]],
        plugins: [() => ({{ visitor: {{ ForStatement(path) {{ path.node.init.kind = 'var'; }} }} }})],
    }});"""
    manifest = '{"name": "@babel/preset-env", "version": "7.0.0-faulty", "exports": "./index.js"}'
    folder = "node_modules/@babel/preset-env"
    files = {"main.js": "let a;", f"{folder}/index.js": preset, f"{folder}/package.json": manifest}
    [note] = program_of(files, packages=["@babel/core"]).reader.notes
    assert note.startswith("this project has an earlier Babel")


def test_every_file_that_was_read_is_an_input():
    files = {"main.ts": "import 'lib'; new Map();", "node_modules/lib/package.json": '{"main": "a.js"}'}
    files.update({"node_modules/lib/a.js": "", "unused.ts": ""})
    program = program_of(files)
    assert program.modules.support
    inputs = {path.as_posix() for path in program.reader.inputs}
    assert set(files) - inputs == {"unused.ts"}
    assert {"node_modules/@babel/core/package.json", "node_modules/core-js/internals/collection.js"} <= inputs
