"""Compiles a configured Duktape, the firmware's natives and tools/c/harness into a program."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from .. import paths, processes, toolchain
from ..duktape.amalgamation import MARKER
from ..duktape.series import instrumented
from ..files import write_files
from ..firmware.folder import Folder, files_of
from ..formats.defines import Setting, settings_in
from ..image import Image
from . import natives
from .natives import UserCode
from .targets import Target

_ENGINE = "harness/engine.c"
_PROFILER = "harness/profile/profile.c"
_APP = "duk_pool_app.c"
_FIRMWARE = paths.HARNESS.with_name("smallest_firmware.c")
# Only these read the switch, so a new header compiles nothing else again.
_HEADER_READERS = ("harness/heap.c", _APP)
_USES_OF_THE_JOB = b"""#include "harness/job.h"
#define DUK__POOL_USES(name) job_wants(#name)
#define DUK__POOL_CONSOLE_HAS(part) 1
"""
# In each of these files, calls of a function go to the harness's wrapper of it.
_OBSERVED_CALLS = {
    _ENGINE: {"duk__pool_performance_now": "counted_performance_now"},
    _APP: {"duk_create_heap": "create_observed_heap"},
    "duk_pool_console.c": {"duk_safe_call": "call_expecting_errors"},
    "duk_pool_timers.c": {
        "duk_call": "run_counted_callback",
        "duk__pool_new_task": "new_traced_task",
        "duk_push_heapptr": "push_traced_callback",
    },
}


def _include_flags(text: str, folders: Sequence[Path]) -> list[str]:
    """The -I flags that `text` needs. There are no others, because each one is part of the cache's key."""
    names = re.findall(r'#\s*include\s*["<]([^">]+)', text)
    return [f"-I{folder.resolve()}" for folder in folders if any((folder / name).is_file() for name in names)]


def _harness_config(config: bytes, target: Target) -> bytes:
    first, last = target.config_lines
    guard = b"#define DUK_CONFIG_H_INCLUDED"
    config = config.replace(guard, guard + b"\n" + first.encode(), 1)
    return config.replace(MARKER.encode(), f'\n#include "harness/options.h"\n{last}{MARKER}'.encode(), 1)


def _harness_files(*sources: Path) -> dict[str, bytes]:
    return {path.relative_to(paths.HARNESS.parent).as_posix(): path.read_bytes() for path in sources}


def position_files(image: Image) -> dict[str, bytes]:
    """The files that tell the harness the line of each instruction in the image."""
    header = (paths.HARNESS / "duk_pool_positions.h").read_bytes()
    return {"duk_pool_positions.h": header, "duk_pool_positions.c": image.positions_c_text.encode()}


def probed_files(folder: Folder) -> dict[str, bytes]:
    """The folder's files with the probes of harness/probes.h, and the profiler. They change no block of the heap."""
    files = files_of(folder)
    files["duktape.c"] = instrumented(files["duktape.c"], "line_directives", "probes")
    if folder.program and folder.image:
        files |= position_files(folder.image)
    return files | _harness_files(*paths.c_files(paths.HARNESS / "profile"))


class Compiler:
    """Compiles the `files` of a folder, with or without probes, for one target. It works in the empty `scratch`."""

    def __init__(
        self, target: Target, files: Mapping[str, bytes], optimisation: str, user_code: UserCode, scratch: Path
    ) -> None:
        self.target, self.has_scripts_in_flash = target, "duk_pool_modules.c" in files
        self._optimisation, self._user_code, self._folder = optimisation, user_code, scratch
        self._files = {
            "duk_pool_uses.h": _USES_OF_THE_JOB,
            **files,
            **_harness_files(*paths.c_files(paths.HARNESS), paths.HARNESS / "profile" / "profile.h"),
            **{f"native/{index}.c": native.source for index, native in enumerate(user_code.natives)},
            "duk_config.h": _harness_config(files["duk_config.h"], target),
        }
        write_files({scratch / name: content for name, content in self._files.items()})
        others = (name for name in self._files if name.endswith(".c") and name not in (_ENGINE, "duktape.c"))
        self._units = [_ENGINE, *others]
        self._shipped_units = [unit for unit in self._units if unit == _ENGINE or unit in files]

    def _flags(self, unit: str) -> list[str]:
        user_code, has_probes = self._user_code, _PROFILER in self._files
        folders = [*user_code.option_folders, *(native.path.parent for native in user_code.natives), Path()]
        flags = ["-I.", "-DDUK_ALLOC_POOL_ARENA", "-Werror=implicit-function-declaration"]
        if unit.startswith("native/"):
            native = user_code.natives[int(Path(unit).stem)]
            flags += _include_flags(native.source.decode("latin-1"), [native.path.parent, *folders])
        switches = {
            "-DHARNESS_PROBED": has_probes and unit in (_ENGINE, "harness/places.c"),
            "-DHARNESS_FLASH": self.has_scripts_in_flash and unit.startswith("harness/") and unit != _ENGINE,
            "-DHARNESS_HEADER": "pool_config.h" in self._files and unit in _HEADER_READERS,
            "-DHARNESS_NATIVES": unit == "harness/main.c"
            and any(natives.ENTRY.encode() in native.source for native in user_code.natives),
            "-DHARNESS_EVENTS": unit == "harness/loop.c" and user_code.plays_events,
            f"-DHARNESS_STACK_BYTES={self.target.stack_bytes}": self.target.stack_bytes,
            "-Dduk_call_method=run_profiled_module": has_probes and unit == "duk_pool_require.c",
        }
        flags += [f"-D{called}={wrapper}" for called, wrapper in _OBSERVED_CALLS.get(unit, {}).items()]
        flags += [switch for switch, is_on in switches.items() if is_on]
        return list(dict.fromkeys(flags + _include_flags(user_code.option_text, folders)))

    def _compile(self, unit: str, mode: Sequence[str] = ("-c",), compiler: Sequence[str] = ()) -> Path:
        target = self.target
        # Objects that stand for flash are compiled as the folder's build files say.
        sections = toolchain.SECTION_FLAGS if compiler or target.links_c_library else ()
        compiler = compiler or [*target.compiler, self._optimisation]
        command = [*compiler, *sections, *self._flags(unit), *mode, unit]
        names = (unit, "duk_config.h", "duktape.c") if unit == _ENGINE else (unit, "duk_config.h")
        inputs = [self._folder / name for name in names]
        remedy = "Check the file of --native" if unit.startswith("native/") else target.compiler_remedy
        return toolchain.build_cached("compiled.o", command, inputs, remedy, self._folder)

    def program(self) -> Path:
        """Compiles and links the harness."""
        target = self.target
        try:
            objects = processes.in_parallel(self._compile, self._units)
            command = [*target.compiler, "-O2", *map(str, objects), *target.link_flags]
            name = f"harness{toolchain.PROGRAM_SUFFIX}"
            return toolchain.build_cached(name, command, [], target.compiler_remedy, self._folder)
        except toolchain.CompileError as error:
            raise natives.explained(error, self._user_code.option_text) from error

    def shipped_objects(self) -> list[Path]:
        """The object of each .c file of the folder, as it would be in flash."""
        compiler = self.target.flash_compiler
        return processes.in_parallel(lambda unit: self._compile(unit, compiler=compiler), self._shipped_units)

    def flash_object(self, name: str, text: str) -> Path:
        """Compiles one more file as if it were in the folder."""
        write_files({self._folder / name: text})
        return self._compile(name, compiler=self.target.flash_compiler)

    def smallest_firmware(self, compiles_text: bool) -> Path | None:
        """Links the folder's files for the target's CPU. The host has no such firmware."""
        target = self.target
        if not target.firmware_linker:
            return None
        write_files({self._folder / _FIRMWARE.name: _FIRMWARE.read_bytes()})

        def compiled(unit: str) -> Path:
            # The engine is too slow to compile twice, and its one observed call hardly changes its size.
            flags = [f"-U{called}" for called in _OBSERVED_CALLS.get(unit, {}) if unit != _ENGINE]
            if compiles_text and unit == _FIRMWARE.name:
                flags.append("-DCOMPILES_TEXT")
            return self._compile(unit, [*flags, "-c"], target.flash_compiler)

        objects = processes.in_parallel(compiled, [*self._shipped_units, _FIRMWARE.name])
        command = [*target.firmware_linker, *map(str, objects)]
        return toolchain.build_cached("firmware.elf", command, [], target.compiler_remedy, self._folder)

    def macros(self) -> dict[str, Setting]:
        """Duktape's options and version, as the target's compiler sees them."""
        write_files({self._folder / "macros.c": '#include "duktape.h"\n'})
        return settings_in(self._compile("macros.c", ("-E", "-dM")).read_text(encoding="latin-1"))
