"""Finds compilers and runs them, through the cache."""

from __future__ import annotations

import importlib.util
import json
import os
import re
import shlex
import shutil
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from . import cache, processes
from .errors import PoolError

PORTABLE_EXTRA = "pip install 'duk-alloc-pool[portable]'"
PROGRAM_SUFFIX = ".exe" if sys.platform == "win32" else ""
# Windows gives a program 1 MiB of stack, and others 8.
HOST_LINK_FLAGS = [f"-Wl,--stack,{8 << 20}"] if sys.platform == "win32" else ["-lm"]

_SEARCH_PATHS = ("CPATH", "C_INCLUDE_PATH")
_SHOWN_ERRORS = 8


class CompileError(PoolError):
    def __init__(self, message: str, compiler_output: str) -> None:
        super().__init__(message)
        self.compiler_output = compiler_output


def require(program: str, remedy: str) -> str:
    path = shutil.which(program)
    if path is None:
        raise PoolError(f"{program} is not installed or not on PATH. {remedy}")
    return path


def zig() -> list[str] | None:
    """The C compiler of the portable extra, if that is installed."""
    try:
        package = importlib.util.find_spec("ziglang")
    except (ImportError, ValueError):
        return None
    program = Path(package.origin).with_name(f"zig{PROGRAM_SUFFIX}") if package and package.origin else None
    # Unlike other compilers, it adds checks and debug data unless told not to.
    return [str(program), "cc", "-g0", "-fno-sanitize=undefined"] if program and program.is_file() else None


def command_words(text: str, has_escapes: bool = sys.platform != "win32") -> list[str]:
    """Splits CC. On Windows a backslash is part of a path, and a path may have spaces without quotes."""
    if os.path.isfile(text):
        return [text]
    try:
        return shlex.split(text if has_escapes else text.replace("\\", "\\\\"))
    except ValueError as error:
        raise PoolError(f"CC is not a command: {error}") from error


def host_compiler() -> list[str]:
    installed = [name for name in ("cc", "gcc", "clang") if shutil.which(name)]
    program, *flags = command_words(os.environ.get("CC", "")) or installed[:1] or zig() or ["cc"]
    return [require(program, f"Install a C compiler (Debian: gcc), name one in CC, or {PORTABLE_EXTRA}"), *flags]


def compile_to(output: Path, command: Sequence[str], remedy: str, folder: Path | None = None) -> None:
    # zig keeps the C library that it builds, and would look for a home folder to keep it in.
    zig_cache = str((cache.folder() or folder or output.parent) / "zig")
    environment = {"ZIG_GLOBAL_CACHE_DIR": zig_cache, "ZIG_LOCAL_CACHE_DIR": str(output.parent / "zig"), **os.environ}
    done = processes.run([*command, "-o", str(output)], folder, environment=environment)
    if done.returncode:
        text = done.stderr.decode(errors="replace")
        errors = [line for line in text.splitlines() if "error" in line or "undefined" in line] or text.splitlines()
        raise CompileError("\n".join([f"{Path(command[0]).name} failed. {remedy}", *errors[:_SHOWN_ERRORS]]), text)


def _prerequisites(make_rule: str) -> list[str]:
    words = re.findall(r"(?:\\[ #]|\S)+", make_rule.replace("\\\n", " ").partition(": ")[2])
    return [re.sub(r"\\([ #])", r"\1", word).replace("$$", "$") for word in words]


def build_cached(name: str, command: Sequence[str], inputs: Iterable[Path], remedy: str, scratch: Path) -> Path:
    """The output of a compiler run in `scratch`, built again only if the command or an input differs.

    If the command has one source, every file that the compiler read for it counts as an input too.
    """
    settings = [os.environ.get(variable) for variable in _SEARCH_PATHS]
    key = list(command), os.stat(command[0]).st_mtime_ns, settings, list(map(cache.digest_of, inputs))
    listing = cache.place_of("read.json", key, scratch)

    def output_for(read: list[str]) -> Path:
        return cache.place_of(name, (key, read, [cache.digest_of(scratch / each) for each in read]), scratch)

    if cache.has(listing) and cache.has(output := output_for(json.loads(listing.read_bytes()))):
        return output
    with tempfile.TemporaryDirectory(dir=listing.parent) as drafts:
        draft, rule = Path(drafts, name), Path(drafts, "rule")
        has_one_source = sum(word.endswith(".c") for word in command) == 1
        rule.touch()
        compile_to(draft, [*command, *["-MD", "-MF", str(rule), "-MT", "output"] * has_one_source], remedy, scratch)
        # Each command has another scratch folder, so its files go by their names in it.
        names = _prerequisites(os.fsdecode(rule.read_bytes()).replace("\r", ""))
        read = [each.removeprefix(f"{scratch.resolve()}{os.sep}") for each in names]
        cache.store(draft, output := output_for(read))
        rule.write_text(json.dumps(read), encoding="ascii")
        cache.store(rule, listing)
    return output
