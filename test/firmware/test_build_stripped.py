"""build --strip, and the flash that build reports."""

import dataclasses
import re

import pytest

import builds
import flash_builds
import reference_runs
import sweeps
from duk_pool import toolchain
from duk_pool.formats.elf import Elf
from duk_pool.harness import targets

DEVICE = builds.ROOT / "examples/device"
DEVICE_FLAGS = [DEVICE / "main.js", "--native", DEVICE / "board.c"]
BOARDS = {"cortex-m3": targets.cortex_m3, "cortex-m0": builds.cortex_m0}
# Those of bench/whole_firmware.py, so that the engine is compiled once.
FLAGS = ["-Os", "-g1", *toolchain.SECTION_FLAGS]
SMALL_PART = {"__flash_size": 128 << 10, "__ram_size": 16 << 10, "__stack_size": 4 << 10}


def build(tool, *arguments, **options):
    return tool("build", *arguments, "--strip", "--output-directory=js", **options)


@pytest.fixture(scope="module")
def device(shared_run):
    return shared_run("build", *DEVICE_FLAGS, "--strip", "--json", "--output-directory=js")


def small_part(board):
    flags = [flag for flag in board.link_flags if not any(name in flag for name in SMALL_PART)]
    flags += [f"-Wl,--defsym={name}={size}" for name, size in SMALL_PART.items()]
    return dataclasses.replace(board, link_flags=[*flags, toolchain.DROP_UNUSED_SECTIONS])


@pytest.mark.parametrize("cpu", sweeps.cases(BOARDS, usually=["cortex-m3"]))
def test_the_example_runs_in_128_kb_of_flash_and_16_kb_of_ram(cpu, device, tmp_path):
    board = small_part(BOARDS[cpu]())
    files = {path.name: path.read_bytes() for path in (device.folder / "js").glob("*.[ch]")}
    objects = flash_builds.compile_folder([*board.compiler, *FLAGS], tmp_path, files)
    parts = [*FLAGS, DEVICE / "firmware.c", DEVICE / "board.c", *objects]
    program = builds.compile_program(board, tmp_path / "firmware.elf", parts)
    assert builds.run(board, program).stdout.startswith(reference_runs.output_of("tune", *DEVICE_FLAGS))
    if cpu == device.json["target"]:
        assert Elf(program.read_bytes()).stored_bytes == pytest.approx(device.json["firmware_flash_bytes"], rel=0.03)


def test_the_parts_add_up_and_name_the_line_that_keeps_them(device):
    parts = {part["name"]: part for part in device.json["flash_parts"]}
    assert sum(part["bytes"] for part in parts.values()) == device.json["firmware_flash_bytes"]
    line = int(parts["JSON"]["kept_by"].removeprefix("main.js:"))
    assert "JSON.stringify" in (DEVICE / "main.js").read_text().splitlines()[line - 1]
    assert not {"the compiler", "Date", "regular expressions", "CBOR"} & set(parts)


def test_without_the_flag_build_says_what_it_would_save(device, shared_run):
    text = shared_run("build", *DEVICE_FLAGS, "--verbose", "--output-directory=js").stdout
    whole, saving = (int(re.search(pattern, text)[1]) for pattern in (r"Flash +(\d+)", r"--strip would save (\d+)"))
    assert whole - saving == pytest.approx(device.json["firmware_flash_bytes"], abs=64)
    assert re.search(r"the compiler +\d{5}\n(.*\n)*  JSON +\d+  kept by main\.js:\d+", text)
    assert re.search(r"by script and package, in bytes:\n  main\.js +\d{4}\n  lib/average\.js +\d{3,4}\n", text)


def test_a_computed_name_stops_the_build_even_if_caught_and_keep_mends_it(tool):
    script = tool.write("x.js", "var start = 's';\ntry { Math[start + 'in'](1); } catch (e) {}")
    refusal = build(tool, script, status=2).stderr
    assert re.search(r"x\.js:2: reaches for Math\.sin(.*\n)+.*--keep Math\.sin\n.*--keep Math\n", refusal)
    assert not (tool.folder / "js").exists()
    build(tool, script, "--keep=Math.sin")


def test_what_a_stand_in_names_is_kept(tool):
    board = "function read() { for (var key in [1]) return /0/.test(key) + [1].map(Math.cos)[0] + 2 ** 3; }"
    build(tool, tool.write("x.js", "print(read());"), "--stand-in", tool.write("board.js", board))
    image = tool.read("js/duk_pool_image.c")
    assert all(name in image for name in ("duk__flash_math", "iter_shared", "duk__flash_start_for_in"))
    assert "duk_bi_date" not in image


def test_the_folder_s_own_flash_is_the_firmware_s_without_the_c_library(device):
    library = sum(part["bytes"] for part in device.json["flash_parts"] if part["name"].startswith("the C library"))
    assert device.json["firmware_flash_bytes"] - device.json["flash_bytes"] == pytest.approx(library, abs=1024)


def test_keep_needs_strip(tool):
    assert (
        "needs --strip"
        in tool("build", tool.write("x.js", ""), "--keep=Math", "--output-directory=js", status=2).stderr
    )
