"""Builds of the allocator that must be refused, and compilers and CPUs that are strict with it."""

import re
import subprocess

import pytest

import builds
from builds import ALIGN_4, ARENA, ROOT, STANDALONE
from duk_pool import paths
from duk_pool.duktape.locate import find_duktape
from duk_pool.formats.table import Machine, arena_table
from duk_pool.harness import targets

PROGRAMS = ROOT / "test/allocator/programs"
INCLUDES = [f"-I{ROOT}", f"-I{paths.MODULES}"]
TRACKING = [f"-DDUK_ALLOC_POOL_{name}" for name in ("TRACK_HIGHWATER", "TRACK_WASTE", "DIAGNOSTICS", "CHECKED")]
CALLER = """#include "duk_alloc_pool.h"
int main(void) {
    static const duk_pool_config row = {16, 1, 0};
    static char region[256];
    duk_pool_state state;
    duk_pool_global global;
    return duk_alloc_pool_init(region, sizeof(region), &row, &state, 1, &global) == NULL;
}
"""


def attempt(folder, *command):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False, timeout=300)


@pytest.mark.parametrize("switch", TRACKING)
def test_a_caller_with_other_switches_does_not_link(tmp_path, switch):
    (tmp_path / "caller.c").write_text(CALLER)
    parts = [builds.CORE[0], paths.MODULES / "duk_alloc_diagnostics.c", paths.MODULES / "duk_alloc_checked.c"]
    assert attempt(tmp_path, "gcc", STANDALONE, switch, *INCLUDES, "-r", *parts, "-o", "allocator.o").returncode == 0
    for callers in [[], *([other] for other in TRACKING)]:
        done = attempt(tmp_path, "gcc", STANDALONE, *callers, *INCLUDES, "caller.c", "allocator.o")
        assert ("undefined reference to `duk_alloc_pool_init" in done.stderr) == (callers != [switch])
        assert (done.returncode == 0) == (callers == [switch])


def test_an_arena_that_would_misalign_duktape_does_not_compile(tmp_path):
    def errors(align, *switches):
        builds.write_header(arena_table(4096, Machine(align, 8)), tmp_path)
        duktape = f"-I{find_duktape(None).place}"
        done = attempt(tmp_path, "gcc", "-fsyntax-only", ARENA, *switches, *INCLUDES, duktape, "pool_config.h")
        return " ".join(re.findall(r"error: (.*)", done.stderr))

    assert "would misalign Duktape's structs" in errors(4, ALIGN_4)
    assert "--align 8" in errors(4, ALIGN_4)
    assert re.search(r"fit again with --align 8, or .* set DUK_USE_ALIGN_BY", errors(4))
    assert errors(8) == ""


@pytest.mark.parametrize("switches", [[], [ARENA, *TRACKING[:2], "-DDUK_ALLOC_POOL_DEBUG"]], ids=["plain", "tracked"])
def test_the_two_files_pass_duktapes_own_warnings(tmp_path, switches):
    flags = "-std=c99 -Os -pedantic -Wall -Wextra -Wdeclaration-after-statement -Wcast-qual -Wcast-align -Wshadow"
    flags += " -Wunreachable-code -Wmissing-prototypes -Wsign-conversion -Wundef -fstrict-aliasing"
    duktape = f"-I{find_duktape(None).place}"
    done = attempt(tmp_path, "gcc", *flags.split(), *switches, duktape, "-c", builds.CORE[0])
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("flags", [["-Os"], ["-O2", ALIGN_4]], ids=["small", "fast"])
def test_with_gcc_5_and_an_int_of_16_bits(tmp_path, flags):
    parts = [PROGRAMS / "small_int.c", *builds.CORE, paths.MODULES / "duk_alloc_inspect.c"]
    compiler = ["avr-gcc", "-mmcu=atmega1284p", "-std=c99", "-Wall", "-Wextra", "-Werror"]
    done = attempt(tmp_path, *compiler, *flags, STANDALONE, ARENA, *INCLUDES, *parts, "-o", "avr.elf")
    assert (done.returncode, done.stderr) == (0, "")
    done = attempt(tmp_path, "simavr", "-m", "atmega1284p", "-f", "16000000", "avr.elf")
    assert "all passed" in done.stdout + done.stderr


def test_no_unaligned_access_when_the_compiler_is_told_so(tmp_path):
    board = targets.cortex_m3()
    parts = [PROGRAMS / "every_sequence.c", PROGRAMS / "alignment_trap.c", *builds.CORE]
    arguments = ["-O2", STANDALONE, ARENA, ALIGN_4, *parts, paths.MODULES / "duk_alloc_inspect.c"]
    statuses = [
        builds.run(
            board, builds.compile_program(board, tmp_path / "trap", [*arguments, flag]), 3, check=False
        ).returncode
        for flag in ("-mno-unaligned-access", "-munaligned-access")
    ]
    assert statuses[0] == 0
    assert statuses[1] != 0


def test_the_assert_macro_can_be_the_users_own(tmp_path):
    (tmp_path / "mine.h").write_text(
        "#include <stdlib.h>\n#define DUK_ALLOC_POOL_ASSERT(fact) ((fact) ? (void) 0 : exit(7))\n"
    )
    frees_twice = """void *pool = duk_alloc_pool_init(region, sizeof(region), &row, &state, 1, &global);
    void *block = duk_alloc_pool(pool, 8);
    duk_free_pool(pool, block);
    duk_free_pool(pool, block);
    return 0;"""
    (tmp_path / "caller.c").write_text(re.sub("return .*", frees_twice, CALLER))
    done = attempt(tmp_path, "gcc", "-include", "mine.h", STANDALONE, *INCLUDES, "caller.c", builds.CORE[0])
    assert (done.returncode, done.stderr) == (0, "")
    assert attempt(tmp_path, "./a.out").returncode == 7
    assert "__assert" not in attempt(tmp_path, "nm", "a.out").stdout
