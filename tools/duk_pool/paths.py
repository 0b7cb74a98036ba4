"""Where our own C sources and option presets are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries its copy of the checkout's layout inside the package.
ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]
CONFIGS = ROOT / "configs"
MODULES = ROOT / "modules"
APP, COMPACT, FLASH = MODULES / "app", MODULES / "compact", MODULES / "flash"
HARNESS, HEAP_DUMP, REPLAY = (ROOT / "tools" / "c" / name for name in ("harness", "heap_dump", "replay"))


def c_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.[ch]"))
