"""Compiles a configured Duktape, the firmware's natives and tools/trial into a program."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import paths, processes, toolchain
from ..files import write_files
from ..progress import Progress
from . import natives, probes, targets
from .natives import Native
from .targets import Target

_SHARED_FILES = (
    paths.MODULES / "duk_alloc_recorder.c",
    paths.MODULES / "duk_alloc_recorder.h",
    paths.MODULES / "duk_alloc_wrapper.h",
    paths.APP / "duk_pool_require.c",
    paths.APP / "duk_pool_require.h",
    paths.RUNNER / "duk_run_compression.h",
    paths.RUNNER / "duk_run_print.h",
)
_ENGINE = "trial/engine.c"
_APP = "duk_pool_app.c"
# Only these read the switch, so a new header compiles nothing else again.
_HEADER_READERS = ("trial/heap.c", _APP)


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

    @property
    def is_in_flash(self) -> bool:
        return "duk_pool_modules.c" in self.files

    @property
    def has_header(self) -> bool:
        return "pool_config.h" in self.files


def _include_flags(text: str, folders: Sequence[Path]) -> list[str]:
    """Folders are part of the cache's key, so they are named only to text that includes a file of the user's."""
    names = re.findall(r'#\s*include\s*["<]([^">]+)', text)
    return [f"-I{folder.resolve()}" for folder in folders if any((folder / name).is_file() for name in names)]


class Compiler:
    """Works in a new folder under `scratch`."""

    def __init__(self, recipe: Recipe, firmware: Firmware, scratch: Path, progress: Progress) -> None:
        self._recipe, self._firmware, self._progress = recipe, firmware, progress
        self.target = recipe.target
        self._folder = Path(tempfile.mkdtemp(dir=scratch))
        files = {**recipe.files, **{path.name: path.read_bytes() for path in _SHARED_FILES}}
        files.update((f"trial/{path.name}", path.read_bytes()) for path in paths.c_files(paths.TRIAL))
        # The profiler needs the probes.
        profiler = (paths.TRIAL / "profile").glob("*.[ch]" if recipe.is_probed else "profile.h")
        files.update((f"trial/profile/{path.name}", path.read_bytes()) for path in sorted(profiler))
        files.update((f"native/{index}.c", native.source) for index, native in enumerate(firmware.natives))
        files["duk_config.h"] = probes.trial_config(files["duk_config.h"], recipe.target)
        if recipe.is_probed:
            files["duktape.c"] = probes.probed_engine(files)
        write_files({self._folder / name: content for name, content in files.items()})
        self._units = [_ENGINE, *(name for name in files if name.endswith(".c") and name not in (_ENGINE, "duktape.c"))]

    def _flags(self, unit: str) -> list[str]:
        recipe, firmware = self._recipe, self._firmware
        folders = [*firmware.option_folders, *(native.path.parent for native in firmware.natives), Path()]
        flags = ["-I.", "-DDUK_ALLOC_POOL_ARENA", "-Werror=implicit-function-declaration"]
        if unit.startswith("native/"):
            native = firmware.natives[int(Path(unit).stem)]
            flags += _include_flags(native.source.decode("latin-1"), [native.path.parent, *folders])
        switches = {
            "-DTRIAL_PROBED": recipe.is_probed and unit in (_ENGINE, "trial/places.c"),
            "-DTRIAL_FLASH": recipe.is_in_flash and unit.startswith("trial/") and unit != _ENGINE,
            "-DTRIAL_HEADER": recipe.has_header and unit in _HEADER_READERS,
            "-DTRIAL_NATIVES": unit == "trial/main.c"
            and any(natives.ENTRY.encode() in n.source for n in firmware.natives),
            f"-DTRIAL_STACK_BYTES={targets.STACK_BYTES}": recipe.target.name == targets.CORTEX_M3,
            "-Dduk_create_heap=create_observed_heap": unit == _APP,
            "-Dduk_call_method=run_profiled_module": recipe.is_probed and unit == "duk_pool_require.c",
        }
        flags += [switch for switch, is_on in switches.items() if is_on]
        return list(dict.fromkeys(flags + _include_flags(firmware.option_text, folders)))

    def _compile(self, unit: str, mode: Sequence[str] = ("-c",), compiler: Sequence[str] = ()) -> Path:
        target = self.target

        def announce() -> None:
            if unit == _ENGINE:
                self._progress(f"compiling Duktape for {target.name} (slow, and then cached)", 0)

        command = [*(compiler or [*target.compiler, self._recipe.optimisation]), *self._flags(unit), *mode, unit]
        inputs = [self._folder / name for name in (unit, "duk_config.h", *["duktape.c"] * (unit == _ENGINE))]
        remedy = "Check the file of --native" if unit.startswith("native/") else target.compiler_remedy
        return toolchain.compile_cached(command, inputs, remedy, self._folder, announce)

    def program(self) -> Path:
        target = self.target
        try:
            objects = processes.in_parallel(self._compile, self._units)
            command = [*target.compiler, "-O2", *map(str, objects), *target.link_flags]
            name = f"trial{toolchain.PROGRAM_SUFFIX}"
            return toolchain.build_cached(name, command, [], target.compiler_remedy, self._folder)
        except toolchain.CompileError as error:
            raise natives.explained(error, self._firmware.option_text) from error

    def shipped_objects(self, compiler: Sequence[str] = ()) -> list[Path]:
        """The object of each .c file of the recipe, from another compiler if one is given."""
        units = [unit for unit in self._units if unit == _ENGINE or unit in self._recipe.files]
        return processes.in_parallel(lambda unit: self._compile(unit, compiler=compiler), units)

    def macros(self) -> dict[str, str]:
        """Duktape's options and version, as the target's compiler sees them. Macros with arguments have no value."""
        write_files({self._folder / "macros.c": '#include "duktape.h"\n'})
        text = self._compile("macros.c", ("-E", "-dM")).read_text(encoding="latin-1")
        found = re.findall(r"(?m)^#define (DUK_USE_\w+|DUK_VERSION|DUK_ALLOC_POOL_\w+)(?:\(.*| ?(.*))$", text)
        return {name: value.strip() for name, value in found}
