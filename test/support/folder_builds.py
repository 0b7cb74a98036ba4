"""Compiles a folder that `build` wrote into firmware, as a user would."""

import builds
from duk_pool import paths, toolchain
from duk_pool.harness import targets

DEVICE = builds.ROOT / "examples/device"
RELEASED_FIRMWARE = builds.ROOT / "test/stored/firmware_085d7e5"
BOARD_MAIN = builds.ROOT / "test/support/board_main.c"
STRICT = ["-Os", "-Wall", "-Wextra", "-Werror"]


def objects_of(folder, target, engine_flags=()):
    """Only the engine may have warnings. Without flags it is not optimised, which is quick to compile."""

    def compiled(path):
        command = [*target.compiler, *(engine_flags if path.name == "duktape.c" else STRICT), "-I.", "-c", path.name]
        return toolchain.build_cached("unit.o", command, [path, folder / "duk_config.h"], "", folder)

    return [compiled(path) for path in sorted(folder.glob("*.c"))]


def firmware(folder, *own_parts, target=None, place=None, engine_flags=()):
    """For the Cortex-M3, unless there is a `target`. The program is written to `place`, or else to the folder."""
    target = target or targets.cortex_m3()
    flags = [*STRICT, f"-I{folder}", f"-I{paths.APP}", f"-I{RELEASED_FIRMWARE}", f"-Wa,-I{DEVICE}"]
    parts = [*own_parts, *objects_of(folder, target, engine_flags)]
    return builds.compile_program(target, (place or folder) / "firmware", [*flags, *parts])


def firmware_output(folder, *own_parts, arguments=(), **options):
    return builds.run(targets.cortex_m3(), firmware(folder, *own_parts, **options), *arguments).stdout
