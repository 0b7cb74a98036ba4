"""configure."""

import subprocess
from pathlib import Path

import pytest

import builds
from duk_pool import paths
from duk_pool.duktape.amalgamation import MARKER
from duk_pool.duktape.locate import find_duktape
from duk_pool.formats import options

DUKTAPE = find_duktape(None)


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
    presets = ["--option-file", "low_memory", "--option-file", paths.CONFIGS / "ptrcomp.yaml"]
    tool("configure", "--output-directory", "out", *presets, "-DDUK_ALLOC_POOL_ARENA", *switches)
    files = [*(tool.folder / "out").glob("*.c"), builds.ROOT / "examples/zero_config.c"]
    subprocess.run(["gcc", "-Iout", *files, "-lm", "-o", "example"], cwd=tool.folder, check=True)
    assert builds.run(builds.host(), tool.folder / "example").stdout == "42\n"
    assert "duk_alloc_pool_enc16" in defined_macros(tool.folder / "out")["DUK_USE_HEAPPTR_ENC16(udata,ptr)"]


def test_a_refusal_names_file_and_option_and_writes_nothing(tool):
    option_file = tool.write("x.yaml", "DUK_USE_FASTIN: true")
    done = tool("configure", "--output-directory", "out", "--option-file", option_file, status=2)
    assert "x.yaml: DUK_USE_FASTIN is an unknown option" in done.stderr
    assert not (tool.folder / "out").exists()


def test_sources_are_required_and_never_overwritten(tool):
    assert "duktape-dev" in tool("configure", "--output-directory", "out", "--source-directory", ".", status=2).stderr
    tool("configure", "--output-directory", "out")
    assert (
        "already an input"
        in tool("configure", "--output-directory", "out", "--source-directory", "out", status=2).stderr
    )


def test_an_image_from_an_earlier_run_goes_but_a_file_of_the_users_stays(tool):
    tool("configure", "--output-directory", ".", "--option-file", "low_memory", "--option-file", "rom")
    assert (tool.folder / "duk_pool_image.c").exists()
    assert tool("configure", "--output-directory", ".").stderr == ""
    assert not (tool.folder / "duk_pool_image.c").exists()
    tool.write("duk_pool_image.c", "mine")
    tool("configure", "--output-directory", ".")
    assert tool.read("duk_pool_image.c") == "mine"


def test_an_edit_of_the_folder_is_kept(tool):
    tool("configure", "--output-directory", "out")
    written = tool.read("out/duk_config.h")
    tool.write("out/duk_config.h", f"{written}#define MINE 1\n")
    assert "--fixup-file" in tool("configure", "--output-directory", "out").stderr
    assert tool.read("out/duk_config.h") == written
    assert tool.read("out/duk_pool_edits/duk_config.h.1.orig").endswith("#define MINE 1\n")


def test_a_verbatim_text_and_a_fixup_keep_their_bytes(tool):
    for encoding, text in [("cp1252", "Größe\xa0€…"), ("utf-8", "Größe\xa0€"), ("shift_jis", "温度"), ("cp866", "да")]:
        option = f'DUK_USE_OS_STRING:\r\n  verbatim: |\r\n    #define DUK_USE_OS_STRING "{text}"\r\n'.encode(encoding)
        fixup = f'#define MINE "{text}"\n'.encode(encoding)
        files = ["--option-file", tool.write("é.yaml", option), "--fixup-file", tool.write("a b.h", fixup)]
        tool("configure", "--output-directory", "out", *files)
        assert (tool.folder / "out/duk_config.h").read_bytes().count(f' "{text}"\n'.encode(encoding)) == 2


@pytest.mark.parametrize("place", [MARKER, "#endif  /* DUK_COMPILING_DUKTAPE */\n\n/*\n *  Checks for legacy"])
def test_options_win_over_lines_typed_into_the_sources(tool, place):
    typed = "\n#define DUK_USE_FASTINT\n  #  define DUK_USE_SELF_TESTS /* mine */\n#undef DUK_USE_JX\n"
    line = place.splitlines()[0]
    for name, content in DUKTAPE.files.items():
        tool.write(name, content.replace(place.encode(), place.replace(line, line + typed).encode()))
    assert typed in tool.read("duk_config.h")
    tool("configure", "--source-directory", ".", "--output-directory", "out", "-UDUK_USE_FASTINT", "-DDUK_USE_JX")
    macros = defined_macros(tool.folder / "out")
    assert "DUK_USE_FASTINT" not in macros
    assert {"DUK_USE_JX", "DUK_USE_SELF_TESTS"} <= set(macros)


def test_a_component_whose_headers_are_in_include(tool):
    (tool.folder / "duktape/include").mkdir(parents=True)
    for name, content in DUKTAPE.files.items():
        tool.write(f"duktape/{'include/' * name.endswith('.h')}{name}", content)
    configure = ["configure", "--source-directory", "duktape", "--option-file", "low_memory", "--output-directory"]
    tool(*configure, "out")
    assert "DUK_USE_LIGHTFUNC_BUILTINS" in defined_macros(tool.folder / "out")
    assert "already an input" in tool(*configure, "duktape/include", status=2).stderr


@pytest.mark.parametrize(
    ("compiler", "align"),
    [
        *((f"arm-none-eabi-gcc -mthumb -mcpu=cortex-{core}", 4) for core in ("m0", "m3", "m7", "m33", "r5")),
        ("arm-none-eabi-gcc -march=armv4t", 4),
        ("arm-none-eabi-gcc -march=armv5te", 8),
        ("arm-none-eabi-gcc -march=armv6", 4),
        ("arm-none-eabi-gcc -march=armv6 -mno-unaligned-access", 8),
        ("arm-none-eabi-gcc -mcpu=cortex-a7 -mfpu=neon -mfloat-abi=hard", 8),
        ("clang --target=arm-none-eabi -mcpu=arm926ej-s", 8),
        ("clang --target=arm-none-eabi -mcpu=cortex-m0", 4),
        ("riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32", 4),
        ("clang --target=riscv32 -march=rv32imac", 4),
        ("clang --target=riscv32 -march=rv32imafc", 4),
        ("clang --target=riscv32 -march=rv32imafdc", 8),
        ("clang --target=riscv64 -march=rv64imac", 8),
        ("clang --target=x86_64-linux-gnu", 8),
    ],
)
def test_the_preset_aligns_to_4_only_where_no_instruction_needs_8(compiler, align):
    text = options.read_option_file(Path("low_memory"))["DUK_USE_ALIGN_BY"].value.text + "DUK_USE_ALIGN_BY\n"
    command = [*compiler.split(), "-Wundef", "-Werror", "-E", "-P", "-"]
    assert subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout.split() == [
        str(align)
    ]
