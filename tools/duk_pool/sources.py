"""Where our own C sources and option files, and Duktape's sources, are."""

from __future__ import annotations

import os
from pathlib import Path

from .errors import PoolError

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries its copy of the checkout's layout inside the package.
ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]
MODULES = ROOT / "modules"
CONFIGS = ROOT / "configs"
NATIVE = ROOT / "tools" / "native"
RUNNER = ROOT / "tools" / "runner"

DUKTAPE_FILES = ("duktape.c", "duktape.h", "duk_config.h")
_DEBIAN_DUKTAPE = Path("/usr/share/duktape")


def c_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.[ch]"))


def find_duktape(given: Path | None) -> Path:
    """The folder that holds the amalgamation: the given one, else DUKTAPE_SOURCE_DIR, else Debian's."""
    folder = given or Path(os.environ.get("DUKTAPE_SOURCE_DIR") or _DEBIAN_DUKTAPE)
    for candidate in (folder, folder / "src"):
        if all((candidate / name).is_file() for name in DUKTAPE_FILES):
            return candidate
    raise PoolError(
        f"{folder}: no {', '.join(DUKTAPE_FILES)} here. Install Debian's duktape-dev, or unpack a Duktape "
        "release and name it with --source-directory or DUKTAPE_SOURCE_DIR"
    )
