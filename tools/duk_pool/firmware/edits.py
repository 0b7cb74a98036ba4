"""Tells which files of a folder were edited since the tool wrote them, and keeps copies of those."""

from __future__ import annotations

import contextlib
import hashlib
import itertools
import re
from collections.abc import Mapping
from pathlib import Path

from ..files import write_files

DIGESTS = "duk_pool_digests.txt"
COPIES = "duk_pool_edits"

_HEADING = "# By these digests, duk-pool build knows the files that you have edited.\n"
_OWN_PROJECT = "Make such settings in your own project's files"
_OWN_DUKTAPE = "Change a copy of Duktape's source, and name it with --source-directory"
_REMEDIES = {
    "duk_config.h": "Set options with --option-file, -D, -U or --fixup-file, so that the size is proved with them",
    "pool_config.h": "Choose the size with --margin or --memory",
    "CMakeLists.txt": "Add sources and flags from your own CMakeLists.txt, with target_sources() and the like",
    "library.json": _OWN_PROJECT,
    "idf_component.yml": _OWN_PROJECT,
    "duktape.c": _OWN_DUKTAPE,
    "duktape.h": _OWN_DUKTAPE,
    "duk_pool_image.c": "Change the scripts that it is made from",
}
_ANY_REMEDY = "Put your own C in a file of your own, and name it with --native if scripts call it"


def digest(content: bytes) -> str:
    """A digest that is the same with either kind of line ends, since git converts them."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:32]


def digests_file(*versions: Mapping[str, bytes]) -> bytes:
    """The text of DIGESTS, by which a file counts as unedited if it is as in one of the versions."""
    entries = {(name, digest(content)) for files in versions for name, content in files.items()}
    return "".join([_HEADING, *(f"{value} {name}\n" for name, value in sorted(entries))]).encode()


def recorded(folder: Path) -> set[tuple[str, str]]:
    """The pairs of a name and a digest that the folder records. Both sides of a merge conflict count."""
    with contextlib.suppress(OSError):
        text = (folder / DIGESTS).read_text("utf-8", "replace")
        return {(name, value) for value, name in re.findall(r"(?m)^([0-9a-f]{32}) (.+)$", text)}
    return set()


def _copy(folder: Path, name: str, content: bytes) -> Path:
    """Keeps a copy under a new name, whose ending hides it from build systems that compile all that they find."""
    paths = (folder / COPIES / f"{name}.{number}.orig" for number in itertools.count(1))
    path = next(path for path in paths if not path.exists() or path.read_bytes() == content)
    write_files({path: content})
    return path


def keep(folder: Path, leaving: Mapping[str, bytes]) -> list[str]:
    """Copies each file that is about to be replaced or removed and may hold an edit, and returns notes on that."""
    known = recorded(folder)
    copies = {name: _copy(folder, name, old) for name, old in leaving.items() if (name, digest(old)) not in known}
    if copies and not known:
        return [
            f"{folder} had no {DIGESTS}, perhaps because an older release wrote it, so duk-pool cannot tell whether "
            f"you edited it. The replaced files are kept in {folder / COPIES}, which can go if you edited none. "
            "Options belong in --option-file or --fixup-file, and other changes in files of your own"
        ]
    return [
        f"{folder / name} was edited, and is now replaced. Your version is kept as {path}. "
        f"{_REMEDIES.get(name, _ANY_REMEDY)}"
        for name, path in copies.items()
    ]
