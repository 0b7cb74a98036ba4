"""Finds Duktape's sources, in a folder or an archive."""

from __future__ import annotations

import os
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from ..errors import PoolError
from ..files import MAX_TEXT_BYTES, explaining

DUKTAPE_FILES = ("duktape.c", "duktape.h", "duk_config.h")
_DEBIAN_DUKTAPE = Path("/usr/share/duktape")
_HOW_TO_GET = (
    "On any system, download https://duktape.org/duktape-2.7.0.tar.xz and name that file, or the folder it unpacks "
    "to, with --source-directory or DUKTAPE_SOURCE_DIR. On Debian and Ubuntu, installing duktape-dev is enough"
)


@dataclass(frozen=True)
class Duktape:
    """An amalgamation. `files` has DUKTAPE_FILES by name, read from `paths` in the folder or archive `place`."""

    place: Path
    files: Mapping[str, bytes]
    paths: tuple[Path, ...]


def _read(file: IO[bytes] | None, place: Path) -> bytes:
    data = file.read(MAX_TEXT_BYTES + 1) if file else b""
    if len(data) > MAX_TEXT_BYTES:
        raise PoolError(f"{place}: holds a file above {MAX_TEXT_BYTES >> 20} MiB, which is not Duktape's")
    return data


def _layout(top: PurePosixPath, exists: Callable[[PurePosixPath], bool]) -> dict[str, PurePosixPath]:
    """Those of DUKTAPE_FILES that a release, or an SDK's component, has under `top`."""
    code = next((folder for folder in (top, top / "src") if exists(folder / "duktape.c")), top)
    folders = (code, code / "include", top / "include", top)
    # The first folder wins.
    return {name: folder / name for folder in reversed(folders) for name in DUKTAPE_FILES if exists(folder / name)}


def _lacking(place: Path, found: Iterable[str], remedy: str = _HOW_TO_GET) -> PoolError:
    missing = [name for name in DUKTAPE_FILES if name not in found]
    return PoolError(f"{place}: has no {' or '.join(missing)}. {remedy}")


def _from_folder(folder: Path) -> Duktape:
    found = _layout(PurePosixPath(), lambda name: (folder / name).is_file())
    if len(found) < len(DUKTAPE_FILES):
        amalgamation = folder.resolve().parent / "src"
        if "duktape.c" not in found and (amalgamation / "duktape.c").is_file():
            raise _lacking(folder, found, f"Use {amalgamation}, which has Duktape as one file")
        if (folder / "duk_api_stack.c").is_file():
            raise _lacking(folder, found, f"Use the release's folder src, which has Duktape as one file. {_HOW_TO_GET}")
        raise _lacking(folder, found)
    files = {}
    for name, path in found.items():
        with explaining("read", folder / path), (folder / path).open("rb") as file:
            files[name] = _read(file, folder)
    return Duktape((folder / found["duktape.c"]).parent, files, tuple(folder / path for path in found.values()))


def _from_members(archive: Path, names: Iterable[str], open_member: Callable[[str], IO[bytes] | None]) -> Duktape:
    members = {PurePosixPath(name.replace("\\", "/")): name for name in names}
    tops = [PurePosixPath(), *sorted({PurePosixPath(path.parts[0]) for path in members if path.parts})]
    found = max((_layout(top, members.__contains__) for top in tops), key=len)
    if len(found) < len(DUKTAPE_FILES):
        raise _lacking(archive, found)
    return Duktape(archive, {name: _read(open_member(members[found[name]]), archive) for name in found}, (archive,))


def _from_archive(archive: Path) -> Duktape:
    """Nothing is unpacked to disk, so the names in the archive can do no harm."""
    try:
        if zipfile.is_zipfile(archive):
            with zipfile.ZipFile(archive) as zipped:
                return _from_members(archive, zipped.namelist(), zipped.open)
        with tarfile.open(archive) as tar:
            return _from_members(archive, [member.name for member in tar if member.isfile()], tar.extractfile)
    except PoolError:
        raise
    except Exception as error:  # Each decompressor has errors of its own.
        reason = str(error).splitlines()[0].rstrip(":") if str(error) else "it ends early"
        raise PoolError(f"{archive}: not a whole tar or zip archive ({reason}). {_HOW_TO_GET}") from error


def find_duktape(given: Path | None) -> Duktape:
    """The amalgamation in the given folder or archive, else in DUKTAPE_SOURCE_DIR, else Debian's."""
    named = os.environ.get("DUKTAPE_SOURCE_DIR")
    place = given or Path(named or _DEBIAN_DUKTAPE)
    if not place.exists():
        problem = f"{place}: no such folder or archive" if given or named else "Duktape's sources were not found"
        raise PoolError(f"{problem}. {_HOW_TO_GET}")
    if place.is_dir():
        return _from_folder(place)
    return _from_folder(place.parent) if place.name in DUKTAPE_FILES else _from_archive(place)
