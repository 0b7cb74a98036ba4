"""Compiles a configured Duktape, the firmware's natives and tools/c/harness into a program."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import paths, processes, toolchain
from ..duktape.amalgamation import MARKER
from ..duktape.series import instrumented
from ..files import write_files
from ..formats.defines import Setting, settings_in
from . import natives
from .natives import Native
from .targets import Target

_SHARED_FILES = (
    paths.MODULES / "duk_alloc_recorder.c",
    paths.MODULES / "duk_alloc_recorder.h",
    paths.MODULES / "duk_alloc_wrapper.h",
)
_ENGINE = "harness/engine.c"
_APP = "duk_pool_app.c"
_FIRMWARE = paths.HARNESS.with_name("smallest_firmware.c")
# Only these read the switch, so a new header compiles nothing else again.
_HEADER_READERS = ("harness/heap.c", _APP)
_USES_OF_THE_JOB = b'#include "harness/job.h"\n#define DUK__POOL_USES(name) job_wants(#name)\n'
# In each of these files, calls of a function go to the harness's wrapper of it.
_OBSERVED_CALLS = {
    _ENGINE: "-Dduk__pool_performance_now=counted_performance_now",
    _APP: "-Dduk_create_heap=create_observed_heap",
    "duk_pool_console.c": "-Dduk_safe_call=call_expecting_errors",
    "duk_pool_timers.c": "-Dduk_call=run_counted_callback",
}


@dataclass(frozen=True)
class Firmware:
    """The user's C. `option_text` is all that options and fixup files add to duk_config.h."""

    natives: Sequence[Native]
    option_text: str
    option_folders: Sequence[Path]


@dataclass(frozen=True)
class Recipe:
    """`files` are those of a configured folder. Without probes, the engine's text is the one that ships."""

    target: Target
    files: Mapping[str, bytes]
    is_probed: bool
    optimisation: str


def _include_flags(text: str, folders: Sequence[Path]) -> list[str]:
    """Folders are part of the cache's key, so they are named only to text that includes a file of the user's."""
    names = re.findall(r'#\s*include\s*["<]([^">]+)', text)
    return [f"-I{folder.resolve()}" for folder in folders if any((folder / name).is_file() for name in names)]


def _harness_config(config: bytes, target: Target) -> bytes:
    first, last = target.config_lines
    guard = b"#define DUK_CONFIG_H_INCLUDED"
    config = config.replace(guard, guard + b"\n" + first.encode(), 1)
    return config.replace(MARKER.encode(), f'\n#include "harness/options.h"\n{last}{MARKER}'.encode(), 1)


def probed_engine(files: Mapping[str, bytes]) -> bytes:
    """duktape.c with the calls that harness/probes.h declares. They change no block of the heap."""
    return instrumented(files["duktape.c"], "line_directives", "probes")


class Compiler:
    """Works in a new folder under `scratch`."""

    def __init__(self, recipe: Recipe, firmware: Firmware, scratch: Path) -> None:
        self._recipe, self._firmware = recipe, firmware
        self._folder = Path(tempfile.mkdtemp(dir=scratch))
        files = {**recipe.files, **{path.name: path.read_bytes() for path in _SHARED_FILES}}
        # The profiler needs the probes.
        profiler = (paths.HARNESS / "profile").glob("*.[ch]" if recipe.is_probed else "profile.h")
        for path in (*paths.c_files(paths.HARNESS), *sorted(profiler)):
            files[path.relative_to(paths.HARNESS.parent).as_posix()] = path.read_bytes()
        files.setdefault("duk_pool_uses.h", _USES_OF_THE_JOB)
        files.update((f"native/{index}.c", native.source) for index, native in enumerate(firmware.natives))
        files["duk_config.h"] = _harness_config(files["duk_config.h"], recipe.target)
        if recipe.is_probed:
            files["duktape.c"] = probed_engine(files)
        write_files({self._folder / name: content for name, content in files.items()})
        self._units = [_ENGINE, *(name for name in files if name.endswith(".c") and name not in (_ENGINE, "duktape.c"))]
        self._shipped_units = [unit for unit in self._units if unit == _ENGINE or unit in recipe.files]

    def _flags(self, unit: str) -> list[str]:
        recipe, firmware = self._recipe, self._firmware
        folders = [*firmware.option_folders, *(native.path.parent for native in firmware.natives), Path()]
        flags = ["-I.", "-DDUK_ALLOC_POOL_ARENA", "-Werror=implicit-function-declaration"]
        if unit.startswith("native/"):
            native = firmware.natives[int(Path(unit).stem)]
            flags += _include_flags(native.source.decode("latin-1"), [native.path.parent, *folders])
        switches = {
            "-DHARNESS_PROBED": recipe.is_probed and unit in (_ENGINE, "harness/places.c"),
            "-DHARNESS_FLASH": "duk_pool_modules.c" in recipe.files and unit.startswith("harness/") and unit != _ENGINE,
            "-DHARNESS_HEADER": "pool_config.h" in recipe.files and unit in _HEADER_READERS,
            "-DHARNESS_NATIVES": unit == "harness/main.c"
            and any(natives.ENTRY.encode() in native.source for native in firmware.natives),
            f"-DHARNESS_STACK_BYTES={recipe.target.stack_bytes}": recipe.target.stack_bytes,
            "-Dduk_call_method=run_profiled_module": recipe.is_probed and unit == "duk_pool_require.c",
        }
        flags += filter(None, [_OBSERVED_CALLS.get(unit)])
        flags += [switch for switch, is_on in switches.items() if is_on]
        return list(dict.fromkeys(flags + _include_flags(firmware.option_text, folders)))

    def _compile(self, unit: str, mode: Sequence[str] = ("-c",), compiler: Sequence[str] = ()) -> Path:
        target = self._recipe.target
        # Objects that stand for flash are compiled as the folder's build files say.
        sections = toolchain.SECTION_FLAGS if compiler or target.links_c_library else ()
        compiler = compiler or [*target.compiler, self._recipe.optimisation]
        command = [*compiler, *sections, *self._flags(unit), *mode, unit]
        inputs = [self._folder / name for name in (unit, "duk_config.h", *["duktape.c"] * (unit == _ENGINE))]
        remedy = "Check the file of --native" if unit.startswith("native/") else target.compiler_remedy
        return toolchain.build_cached("compiled.o", command, inputs, remedy, self._folder)

    def program(self) -> Path:
        target = self._recipe.target
        try:
            objects = processes.in_parallel(self._compile, self._units)
            command = [*target.compiler, "-O2", *map(str, objects), *target.link_flags]
            name = f"harness{toolchain.PROGRAM_SUFFIX}"
            return toolchain.build_cached(name, command, [], target.compiler_remedy, self._folder)
        except toolchain.CompileError as error:
            raise natives.explained(error, self._firmware.option_text) from error

    def shipped_objects(self) -> list[Path]:
        """The object of each .c file of the recipe, as it would be in flash."""
        compiler = self._recipe.target.flash_compiler
        return processes.in_parallel(lambda unit: self._compile(unit, compiler=compiler), self._shipped_units)

    def smallest_firmware(self, compiles_text: bool) -> Path | None:
        """The recipe's files linked for the target's CPU. None on the host."""
        target = self._recipe.target
        if not target.firmware_linker:
            return None
        write_files({self._folder / _FIRMWARE.name: _FIRMWARE.read_bytes()})

        def compiled(unit: str) -> Path:
            # The engine is too slow to compile twice, and its one observed call hardly changes its size.
            observed = _OBSERVED_CALLS.get(unit) if unit != _ENGINE else None
            flags = [re.sub(r"-D(\w+)=\w+", r"-U\1", observed)] if observed else []
            flags += ["-DCOMPILES_TEXT"] * (compiles_text and unit == _FIRMWARE.name)
            return self._compile(unit, [*flags, "-c"], target.flash_compiler)

        objects = processes.in_parallel(compiled, [*self._shipped_units, _FIRMWARE.name])
        command = [*target.firmware_linker, *map(str, objects)]
        return toolchain.build_cached("firmware.elf", command, [], target.compiler_remedy, self._folder)

    def macros(self) -> dict[str, Setting]:
        """Duktape's options and version, as the target's compiler sees them."""
        write_files({self._folder / "macros.c": '#include "duktape.h"\n'})
        return settings_in(self._compile("macros.c", ("-E", "-dM")).read_text(encoding="latin-1"))
