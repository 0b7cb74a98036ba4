"""What a built folder needs of the C library."""

import dataclasses
from pathlib import Path

import pytest

import builds
import folder_builds
from duk_pool import toolchain
from duk_pool.formats.elf import Elf
from duk_pool.harness import targets

HERE = Path(__file__).parent
NANO_DEVICE = HERE / "programs/nano_device.c"
PRINTED = """{} 2026-07-01T00:00:00.000Z [12345678901]
cannot read property 'pin' of null
(0x1234)
pin 4
uncaught error
"""


@pytest.fixture(scope="module")
def folder(shared_run):
    return shared_run("build", HERE / "js/local_time.js", "--target=cortex-m3", "--output-directory=js").folder / "js"


def on_newlib_nano(folder, place, *flags):
    board = targets.cortex_m3()
    compiler = [*(flag.replace("picolibc", "nano") for flag in board.compiler), *toolchain.SECTION_FLAGS]
    link = [
        "-nostartfiles",
        "-Wl,-e,reset,-u,vectors,--section-start=.vectors=0",
        toolchain.DROP_UNUSED_SECTIONS,
        "-lm",
    ]
    board = dataclasses.replace(board, compiler=compiler, link_flags=link)
    program = folder_builds.firmware(folder, NANO_DEVICE, *flags, target=board, place=place)
    return builds.run(board, program).stdout, {name for name, _ in Elf(program.read_bytes()).symbols()}


def test_newlib_nano_links_without_stubs_and_without_malloc(folder, tmp_path):
    output, symbols = on_newlib_nano(folder, tmp_path)
    assert output == PRINTED.format(0)
    assert "duk_pool_start" in symbols
    assert not [name for name in symbols if "malloc" in name or "sbrk" in name]


def test_newlib_nano_keeps_its_formats_and_its_time_zone(folder, tmp_path):
    flags = ["-DUSES_LIBRARY", "-u_printf_float", "--specs=nosys.specs", "-Wl,--no-warn-rwx-segments"]
    output, _ = on_newlib_nano(folder, tmp_path, *flags)
    assert output == PRINTED.format(2)


def test_another_library_keeps_its_time_zone(folder, tmp_path):
    zone = tmp_path / "zone.c"
    zone.write_text('#include <stdlib.h>\n__attribute__((constructor)) void set(void) { setenv("TZ", "JST-9", 1); }\n')
    arguments = [0, "local_time.js"]
    output = folder_builds.firmware_output(folder, folder_builds.BOARD_MAIN, zone, arguments=arguments, place=tmp_path)
    assert output.startswith("9 2026-01-01T00:00:00.000Z")
