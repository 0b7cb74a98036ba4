"""The generated C: repeatable, portable, and refused with a reason where it cannot work."""

import dataclasses
import os
import re
import shlex
from pathlib import Path

import pytest

import builds
import flash_builds
from duk_pool import toolchain
from duk_pool.duktape.locate import find_duktape
from duk_pool.errors import PoolError
from duk_pool.image import Script, ScriptError
from flash_builds import CHECKED, HOST, PRESETS, UNCOMPRESSED, configure

SCRIPTS = Path(__file__).with_name("js")
IMAGE = "duk_pool_image.c"
CONTENTS = {
    "scripts": [Script("main.js", "print(function f(a) { return [a, 0.5, 1 << 30, 'text']; })")],
    "prerun": [Script("fill.js", "(function (a) { Math.f = function () { return a; }; })([1, true, null])")],
}
ROM = [word for name in ("low_memory", "ptrcomp", "rom") for word in ("--option-file", name)]


def edited_duktape(name, old, new):
    stock = find_duktape(None)
    text, count = re.subn(old, new, stock.files[name])
    assert count > 0
    return dataclasses.replace(stock, files={**stock.files, name: text})


def configure_from(source, **contents):
    return builds.engine_of(builds.options_of(["rom"]), source, **contents)


def test_configure_writes_the_same_image_on_every_run(tool):
    for seed in "12":
        tool("configure", *ROM, "--output-directory", seed, env={**os.environ, "PYTHONHASHSEED": seed})
    assert "duk_rom_builtins_bidx" in tool.read(f"1/{IMAGE}")
    assert tool.read(f"1/{IMAGE}") == tool.read(f"2/{IMAGE}")


HEAP_DUMP_ENVIRONMENTS = {"no-system-compiler": {"CC": "", "PATH": ""}}
if flash_builds.IS_WIDE:
    HEAP_DUMP_ENVIRONMENTS["clang"] = {"CC": "clang"}
    HEAP_DUMP_ENVIRONMENTS["32-bit"] = {"CC": shlex.join([*toolchain.zig(), "-target", "x86-linux-musl"])}
    HEAP_DUMP_ENVIRONMENTS["checked"] = {
        "CC": "gcc -fsanitize=address -funsigned-char",
        "ASAN_OPTIONS": "detect_leaks=0",
    }


@pytest.mark.parametrize("name", HEAP_DUMP_ENVIRONMENTS)
def test_the_image_does_not_depend_on_what_compiled_the_heap_dump(monkeypatch, name):
    contents = {**CONTENTS, "scripts": [flash_builds.script_of(SCRIPTS / "language.js")]}
    usual = configure(**contents)
    for variable, value in HEAP_DUMP_ENVIRONMENTS[name].items():
        monkeypatch.setenv(variable, value)
    assert configure(**contents) == usual


@pytest.mark.parametrize("presets", [PRESETS, UNCOMPRESSED], ids=["compressed", "uncompressed"])
def test_the_image_compiles_without_a_warning_for_each_word_size_and_byte_order(tmp_path, presets):
    files = configure(presets, positions=True, **CONTENTS)
    powerpc = ["clang", "--target=powerpc-linux-gnu", "-isystem/usr/powerpc-linux-gnu/include"]
    compilers = [["gcc"], ["clang"], ["powerpc-linux-gnu-gcc"], powerpc, flash_builds.CORTEX_M3.target().compiler]
    if flash_builds.IS_WIDE:
        compilers += [[*toolchain.zig(), "-target", name] for name in ("powerpc64-linux-musl", "x86_64-windows-gnu")]
    for program, *flags in compilers:
        compiler = [toolchain.require(program, "Run 'make setup'"), *flags]
        (image,) = flash_builds.compile_folder(compiler, tmp_path, files, [IMAGE])
        assert b"Uint8ClampedArray" in image.read_bytes()


def test_an_option_that_changes_after_the_image_was_made_stops_the_build(tmp_path):
    files = configure()
    files["duk_config.h"] = files["duk_config.h"].replace(b"#define DUK_USE_PC2LINE", b"")
    with pytest.raises(PoolError, match="DUK_USE_PC2LINE has changed"):
        flash_builds.compile_folder(builds.host().compiler, tmp_path, files, [IMAGE])


def test_names_and_strings_stay_text(tmp_path):
    awkward = '*/ #error "x" ??/ \\ %s /* \u00e4'
    name = f"a\n{awkward}.js"
    literal = '"' + awkward.replace("\\", "\\\\").replace('"', '\\"') + '\\x001\\n"'
    long_text = "??=" * 2000
    text = f"exports[{literal}] = '{long_text}'; print(Object.keys(exports), new Error().fileName);"
    polyfill = Script(name, f"Math[{literal}] = function () {{ return '{long_text}'; }};")
    program = CHECKED.build(tmp_path, scripts=[Script(name, text, True)], prerun=[polyfill], positions=True)
    assert (tmp_path / IMAGE).read_bytes().isascii()
    use = f"""var key = {literal}, made = {{}};
        moduleInFlash('a\\n' + key.slice(0, -3) + '.js')(made);
        print(made[key] === Math[key]());"""
    assert program.output_of_text(use) == f"{awkward}\x001\n {name}\ntrue\n"


def test_no_texts_leaves_the_tables_of_lines_out():
    assert b"words[" in configure(**CONTENTS)[IMAGE]
    assert b"words[" not in configure([*PRESETS, "no_texts"], **CONTENTS)[IMAGE]


LONG_FUNCTION = "\nfunction long() {\n" + "g(1, 2);" * 4200 + "}"
LONG_STRING = f"\nvar text = '{'x' * 65536}';"


@pytest.mark.parametrize(
    ("scripts", "message"),
    [
        ([Script("a.js", LONG_FUNCTION)], r"a\.js:3: the function long has \d+ bytes .* \(64 KiB\)"),
        ([Script("a.js", "g(1, 2);" * 4200)], r"a\.js:1: the top level has \d+ bytes"),
        ([Script("a.js", LONG_STRING)], r"a\.js:2: a string has 65536 bytes, .* \(64 KiB\)"),
        ([Script("a.js", "1"), Script("a.js", "2")], r"2 scripts are named a\.js"),
        ([Script("a\0.js", "1")], "no zero byte"),
    ],
    ids=["function", "top-level", "string", "same-name", "bad-name"],
)
def test_a_limit_is_named_with_its_remedy(scripts, message):
    with pytest.raises(PoolError, match=message):
        configure(scripts=scripts)


def test_too_many_objects_for_16_bits_are_refused_with_advice_that_works():
    scripts = [Script("a.js", "".join(f"function f{n}() {{ return {n}; }}\n" for n in range(500)))]
    with pytest.raises(PoolError, match=r"too many objects in flash .* leaves 2048") as caught:
        configure([*PRESETS, "DUK_USE_ROM_PTRCOMP_FIRST=63488"], scripts=scripts)
    advice = re.search(r"-D(\S+),", str(caught.value))[1]
    assert b"f499" in configure([*PRESETS, advice], scripts=scripts)[IMAGE]


def test_without_compression_long_strings_and_functions_run(tmp_path):
    text = f"{LONG_STRING}{LONG_FUNCTION} var n = 0; function g() {{ n++; }} long(); print(text.length, n);"
    assert HOST.build(tmp_path, scripts=[Script("a.js", text)]).output("a.js") == "65536 4200\n"


@pytest.mark.parametrize(
    ("script", "line", "reason"),
    [
        (Script("a.js", "#!/usr/bin/duk\n\nvar = 1"), 3, "SyntaxError"),
        (Script("a.js", "\nif (a) {", True), 2, "SyntaxError"),
        (Script("a.js", "}); (function () {", True), None, "a closing brace has no opening one"),
    ],
)
def test_a_script_that_does_not_compile_is_named_with_its_line(script, line, reason):
    with pytest.raises(ScriptError, match=reason) as caught:
        configure(scripts=[Script("fine.js", ""), script])
    assert (caught.value.file, caught.value.line) == ("a.js", line)


@pytest.mark.parametrize(
    ("presets", "message"),
    [
        (["low_memory"], "need DUK_USE_ROM_OBJECTS"),
        (["rom", "DUK_USE_NONSTD_FUNC_CALLER_PROPERTY", "-UDUK_USE_TAILCALL"], "CALLER_PROPERTY writes to functions"),
    ],
)
def test_options_that_rule_out_scripts_in_flash_are_named(presets, message):
    with pytest.raises(PoolError, match=message):
        configure(presets, **CONTENTS)


@pytest.mark.parametrize(("number", "release"), [(b"20400", "2.4.0"), (b"29999", "2.99.99")])
def test_other_versions_are_refused_by_number(number, release):
    with pytest.raises(PoolError, match=rf"Duktape {release} cannot be put in flash; that needs 2\.5 to 2\.7"):
        configure_from(edited_duktape("duktape.h", rb"(?<=#define DUK_VERSION) +\d+", b" " + number))


def test_a_changed_engine_is_refused_with_the_name_of_the_change():
    with pytest.raises(PoolError, match=r"the change flash/closures\.c"):
        configure_from(edited_duktape("duktape.c", rb"\) fun_temp\)\);", b") (fun_temp)));"))


def test_sources_that_have_rom_data_keep_it():
    prepared = edited_duktape("duktape.c", b"#error ROM support not enabled", b"")
    files = configure_from(prepared)
    assert files["duktape.c"] == prepared.files["duktape.c"]
    assert IMAGE not in files
    with pytest.raises(PoolError, match="has ROM data already"):
        configure_from(prepared, **CONTENTS)
