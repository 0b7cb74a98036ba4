"""configure."""

import subprocess

import pytest

import builds
from duk_pool import sources


def defined_macros(folder):
    command = ["gcc", "-dM", "-E", "duktape.h"]
    lines = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout.splitlines()
    return dict([*line.split(maxsplit=2), ""][1:3] for line in lines)


def test_every_form_of_value_and_later_ones_win(tool):
    first = "DUK_USE_FASTINT: true\nDUK_USE_JX: true\nDUK_USE_JC: false\nDUK_USE_FATAL_MAXLEN: 32\n"
    second = "# Größe\r\nDUK_USE_JX:\xa0false\r\nDUK_USE_OS_STRING:\t'\"rtos\"'\r\n"
    second += "DUK_USE_GET_RANDOM_DOUBLE:\r\n  verbatim: '#define DUK_USE_GET_RANDOM_DOUBLE(u) 0.5'\r\n"
    tool(
        *("configure", "--output-directory", "out", "--option-file", tool.write("a.yaml", first)),
        *("--option-file", tool.write("b.yaml", second.encode("utf-16")), "--option-file", tool.write("c.yaml", "")),
        *("-DDUK_USE_FATAL_MAXLEN=48", "-UDUK_USE_PC2LINE", "-UDUK_USE_JC", "-DDUK_USE_JC"),
        *("-DDUK_USE_NATIVE_STACK_CHECK()=0", "--fixup-file", tool.write("fix.h", "#define MINE 1\n")),
    )
    macros = defined_macros(tool.folder / "out")
    assert {"DUK_USE_FASTINT", "DUK_USE_JC", "MINE", "DUK_USE_NATIVE_STACK_CHECK()"} <= set(macros)
    assert not {"DUK_USE_JX", "DUK_USE_PC2LINE"} & set(macros)
    assert macros["DUK_USE_FATAL_MAXLEN"] == "48"
    assert macros["DUK_USE_OS_STRING"] == '"rtos"'
    assert macros["DUK_USE_GET_RANDOM_DOUBLE(u)"] == "0.5"


@pytest.mark.parametrize("switches", [[], ["-DDUK_ALLOC_POOL_CHECKED"]], ids=["plain", "checked"])
def test_the_folder_compiles_as_it_is(tool, switches):
    profiles = ["--option-file", "low_memory", "--option-file", sources.CONFIGS / "ptrcomp.yaml"]
    tool("configure", "--output-directory", "out", *profiles, "-DDUK_ALLOC_POOL_ARENA", *switches)
    files = [*(tool.folder / "out").glob("*.c"), builds.ROOT / "examples/zero_config.c"]
    subprocess.run(["gcc", "-Iout", *files, "-lm", "-o", "example"], cwd=tool.folder, check=True)
    assert builds.run(builds.native(), tool.folder / "example").stdout == "42\n"
    assert "duk_alloc_pool_enc16" in defined_macros(tool.folder / "out")["DUK_USE_HEAPPTR_ENC16(udata,ptr)"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("DUK_USE_FASTIN: true", "DUK_USE_FASTIN is an unknown option; did you mean DUK_USE_FASTINT?"),
        ("DUK_USE_32BIT_PTRS: true", "DUK_USE_32BIT_PTRS was removed"),
        ("DUK_USE_ROM_OBJECTS: true\nDUK_USE_ROM_STRINGS: true", "DUK_USE_ROM_STRINGS needs ROM built-ins"),
        ("DUK_USE_ES6_PROXY: false", "DUK_USE_ES6_PROXY is baked on"),
        ("DUK_USE_MATH_BUILTIN: false", "DUK_USE_MATH_BUILTIN is baked on"),
        ("DUK_USE_HEAPPTR16: true\nDUK_USE_HEAPPTR_ENC16: true", "DUK_USE_HEAPPTR_ENC16 is a macro with arguments"),
        ("DUK_USE_DATE_GET_NOW: true", "DUK_USE_DATE_GET_NOW is a macro with arguments"),
        ("DUK_USE_HSTRING_CLEN: false\nDUK_USE_HSTRING_LAZY_CLEN: false", "set 'DUK_USE_HSTRING_LAZY_CLEN: true'"),
        ("DUK_USE_DEBUGGER_SUPPORT: true", "needs DUK_USE_INTERRUPT_COUNTER on"),
        ("DUK_USE_STRTAB_MINSIZE: true", "DUK_USE_STRTAB_MINSIZE takes a value"),
        ("DUK_USE_FASTINT: 0", "DUK_USE_FASTINT is a switch"),
        ("DUK_USE_ALIGN_BY: 3", "DUK_USE_ALIGN_BY must be 1 or 4 or 8"),
        ("DUK_USE_JX:", "DUK_USE_JX must be true, false"),
        ("- DUK_USE_JX", "expected lines of the form"),
        ("DUK_USE_JX: true\n  oops: [", "x.yaml:2: not valid YAML"),
    ],
)
def test_refusals_name_the_option_and_write_nothing(tool, text, message):
    done = tool("configure", "--output-directory", "out", "--option-file", tool.write("x.yaml", text), status=2)
    assert message in done.stderr
    assert not (tool.folder / "out").exists()


def test_sources_are_required_and_never_overwritten(tool):
    assert "duktape-dev" in tool("configure", "--output-directory", "out", "--source-directory", ".", status=2).stderr
    tool("configure", "--output-directory", "out")
    assert (
        "already an input"
        in tool("configure", "--output-directory", "out", "--source-directory", "out", status=2).stderr
    )
