"""Writes the folder of `build` or `configure` over an earlier one, so that a kill or an edit loses nothing.

Files are replaced one by one, since the folder may also hold the user's. A mix of old and new ones would compile to
a heap of the wrong size, so meanwhile the header that every .c file reads is an #error.
"""

from __future__ import annotations

import contextlib
import json
import shutil
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from ..errors import PoolError
from ..files import draft_of, drafts_in, explaining, locked, refuse_overwriting, replace
from . import edits

# Names the files that are ours to replace or remove.
_LIST = "duk_pool_files.json"
_COMMON_NAMES = ("CMakeLists.txt", "library.json", "idf_component.yml", "duktape.c", "duk_config.h", "pool_config.h")
_GUARD = "duk_config.h"
# Marks the draft of what a file holds only while the others are replaced.
_INTERIM = ".interim"
_UNFINISHED = b'#error "duk-pool did not finish writing this folder, so its files do not match. Run it again."\n'


def _written_before(folder: Path) -> set[str]:
    if not folder.is_dir():
        return set()
    names = {name for name, _ in edits.recorded(folder)}
    # A first build of an older release that was killed has left the list as a draft.
    for path in (folder / _LIST, *(draft for draft, name in drafts_in(folder).items() if name == _LIST)):
        with contextlib.suppress(OSError, ValueError, TypeError):
            names.update(json.loads(path.read_bytes()))
    return names & {path.name for path in folder.iterdir()} - {_LIST, edits.DIGESTS}


def refuse_foreign(folder: Path, names: Sequence[str] = _COMMON_NAMES) -> None:
    """Raises if one of `names` is a file that we did not write. The default names can be checked before long work."""
    if any(path.exists() and not path.is_dir() for path in (folder, *folder.parents)):
        raise PoolError(f"{folder}: is a file, or lies in one; name a folder to write")
    # In this order, because another build may be writing, and it claims a name before it makes the file.
    present = [name for name in names if (folder / name).exists()]
    ours = _written_before(folder)
    for name in present:
        if name not in ours:
            raise PoolError(
                f"{folder / name}: 'build' did not write this file, and would replace it. "
                "Give --output-directory a folder of its own"
            )


def _holds(path: Path, content: bytes) -> bool:
    return path.exists() and edits.digest(path.read_bytes()) == edits.digest(content)


def _drafts(folder: Path, names: Collection[str]) -> list[Path]:
    """Our drafts in the folder, also those of a command that was killed, which may have had other files."""
    own = [draft for draft, name in drafts_in(folder).items() if name in names or name.startswith("duk_")]
    return [*own, *drafts_in(folder / edits.COPIES)]


def _switch(folder: Path, changes: Mapping[str, bytes], stale: Sequence[str], interim_digests: bytes) -> None:
    """Replaces the files. All are on the disk before the first is replaced, so a full disk leaves the old folder."""
    interim = {edits.DIGESTS: interim_digests, _GUARD: _UNFINISHED}
    for name, content in {**changes, **{name + _INTERIM: content for name, content in interim.items()}}.items():
        draft_of(folder / name).write_bytes(content)
    for name in interim.keys() - changes.keys():
        # It comes back with its time.
        shutil.copy2(folder / name, draft_of(folder / name))
    for name in interim:
        with explaining("write", folder / name):
            replace(draft_of(folder / (name + _INTERIM)), folder / name)
    try:
        for name in stale:
            with explaining("remove", folder / name):
                (folder / name).unlink()
        for name in (*sorted(changes.keys() - interim.keys()), *interim):
            with explaining("write", folder / name):
                replace(draft_of(folder / name), folder / name)
    except PoolError as error:
        raise PoolError(f"{error}. The folder will not compile until the command has run to its end") from error


def _update(folder: Path, files: Mapping[str, bytes], ours: set[str], notes: list[str]) -> None:
    names = sorted([*files, edits.DIGESTS])
    records = {edits.DIGESTS: edits.digests_file(files), _LIST: json.dumps(names, indent=2).encode() + b"\n"}
    changes = {name: new for name, new in {**files, **records}.items() if not _holds(folder / name, new)}
    stale = sorted(ours - files.keys())
    old = {name: (folder / name).read_bytes() for name in sorted(ours) if not _holds(folder / name, _UNFINISHED)}
    notes += edits.keep(folder, {name: content for name, content in old.items() if name in (*changes, *stale)})
    if changes or stale:
        _switch(folder, changes, stale, edits.digests_file(old, files))


def _claimed(folder: Path, names: Collection[str]) -> set[str]:
    """The files of these names, whoever wrote them, and an image that an older release left without listing it."""
    image = folder / "duk_pool_image.c"
    is_our_image = image.is_file() and image.read_bytes().startswith(b"/* Generated by duk-pool")
    return {name for name in names if (folder / name).exists()} | ({image.name} if is_our_image else set())


def write(
    folder: Path, files: Mapping[str, bytes], inputs: list[Path], notes: list[str], replaces_foreign: bool = False
) -> list[str]:
    """Writes the files, and returns the names in the folder's list. A file that is right already keeps its time.

    A file that we did not write is refused. With `replaces_foreign` it counts as edited: it is copied, then replaced.
    """
    with explaining("write", folder):
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            refuse_foreign(folder, [] if replaces_foreign else list(files))
            ours = _written_before(folder) | (_claimed(folder, files) if replaces_foreign else set())
            touched = sorted({*ours, *files, _LIST, edits.DIGESTS})
            refuse_overwriting([folder / name for name in touched], inputs)
            if _drafts(folder, touched) and (folder / edits.COPIES).is_dir():
                notes.append(
                    f"the last command did not finish. Any edits that it replaced are in {folder / edits.COPIES}"
                )
            try:
                _update(folder, files, ours, notes)
            finally:
                for draft in _drafts(folder, touched):
                    with contextlib.suppress(OSError):
                        draft.unlink()
    return sorted([*files, edits.DIGESTS])
