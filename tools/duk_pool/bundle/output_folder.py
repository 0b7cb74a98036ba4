"""Writes the folder of `build` over an earlier one, and over nothing else."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..errors import PoolError
from ..files import explaining, refuse_overwriting, write_files

# Names the files that are ours to replace or remove.
_LIST = "duk_pool_files.json"
_COMMON_NAMES = ("CMakeLists.txt", "library.json", "idf_component.yml", "duktape.c", "duk_config.h", "pool_config.h")


def _written_before(folder: Path) -> set[str]:
    with contextlib.suppress(OSError, ValueError, TypeError):
        return set(json.loads((folder / _LIST).read_bytes())) & {path.name for path in folder.iterdir()}
    return set()


def refuse_foreign(folder: Path, names: Sequence[str] = _COMMON_NAMES) -> None:
    """With the default names, this can be asked before the long work."""
    if any(path.exists() and not path.is_dir() for path in (folder, *folder.parents)):
        raise PoolError(f"{folder}: is a file, or lies in one; name a folder to write")
    ours = _written_before(folder)
    for name in names:
        if name not in ours and (folder / name).exists():
            raise PoolError(
                f"{folder / name}: 'build' did not write this file, and would replace it. "
                "Give --output-directory a folder of its own"
            )


def write(folder: Path, files: Mapping[str, bytes], inputs: list[Path]) -> None:
    """A file that is right already keeps its time, so that make does not compile it again."""
    refuse_foreign(folder, list(files))
    stale = _written_before(folder) - set(files)
    contents = {folder / name: content for name, content in files.items()}
    contents[folder / _LIST] = json.dumps(sorted(files), indent=2).encode() + b"\n"
    refuse_overwriting([*contents, *(folder / name for name in stale)], inputs)
    with explaining("write", folder):
        write_files({path: new for path, new in contents.items() if not path.exists() or path.read_bytes() != new})
        for name in stale:
            (folder / name).unlink()
