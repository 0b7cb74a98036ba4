"""Finds C compilers, runs them, and caches their output."""

from __future__ import annotations

import importlib.util
import json
import os
import re
import shlex
import shutil
import sys
import tempfile
from collections.abc import Collection, Sequence
from pathlib import Path

from . import cache, processes, progress
from .errors import PoolError

_PYTHON = sys.executable if re.fullmatch(r"[\w.:/\\-]+", sys.executable) else f'"{sys.executable}"'
# Names the extra's packages, since ours is in no registry. Only double quotes work in both sh and cmd.exe.
PORTABLE_EXTRA = f'{_PYTHON} -m pip install "ziglang>=0.17.1,<0.18" "wasmtime>=51"'
PROGRAM_SUFFIX = ".exe" if sys.platform == "win32" else ""
# Windows gives a program 1 MiB of stack, and others 8.
WINDOWS_LINK_FLAGS = [f"-Wl,--stack,{8 << 20}"]
HOST_LINK_FLAGS = WINDOWS_LINK_FLAGS if sys.platform == "win32" else ["-lm"]
# With these, the linker leaves out each function and constant that nothing refers to.
SECTION_FLAGS = ("-ffunction-sections", "-fdata-sections")
DROP_UNUSED_SECTIONS = "-Wl,--gc-sections"

_SEARCH_PATHS = ("CPATH", "C_INCLUDE_PATH")
_SHOWN_ERRORS = 8
_LISTING = "read.json"
_DAMAGED_ZIG_FILE = re.compile(r"error: (?!.*symbol).*[\\/]zig[\\/]o[\\/]")
_FULL_DISK = re.compile("(?i)no ?space ?left|dis[ck] ?quota|not enough space")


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
    """Splits CC into words. On Windows a backslash is part of a path, and a path may have spaces without quotes."""
    if os.path.isfile(text):
        return [text]
    try:
        return shlex.split(text if has_escapes else text.replace("\\", "\\\\"))
    except ValueError as error:
        raise PoolError(f"CC is not a command: {error}") from error


def host_compiler() -> list[str]:
    if named := command_words(os.environ.get("CC", "")):
        return [require(named[0], "The variable CC names this compiler: correct CC, or unset it"), *named[1:]]
    installed = [path for path in map(shutil.which, ("cc", "gcc", "clang")) if path]
    if command := installed[:1] or zig():
        return command
    raise PoolError(
        f"no C compiler is on PATH. Install gcc or clang, name one in CC, or get one by running: {PORTABLE_EXTRA}"
    )


def compile_to(output: Path, command: Sequence[str], remedy: str, folder: Path | None = None) -> None:
    # zig keeps the C library that it builds, and would look for a home folder to keep it in.
    kept_in, program = cache.folder(), Path(command[0]).name
    zig_caches = {"ZIG_GLOBAL_CACHE_DIR": str(kept_in / "zig"), "ZIG_LOCAL_CACHE_DIR": str(output.parent / "zig-local")}

    def failure() -> str | None:
        done = processes.run([*command, "-o", str(output)], folder, environment={**zig_caches, **os.environ})
        return done.stderr.decode(errors="replace") if done.returncode else None

    text = failure()
    if text and _DAMAGED_ZIG_FILE.search(text):
        # zig does not check what it has built. Without its records, it builds that again.
        shutil.rmtree(kept_in / "zig" / "h", ignore_errors=True)
        text = failure()
    if text is None:
        return
    if _FULL_DISK.search(text):
        raise PoolError(
            f"{program} failed because a disk is full. It writes to {kept_in} and {tempfile.gettempdir()}: "
            "make room there, or name other folders in DUK_POOL_CACHE and TMPDIR"
        )
    errors = [line for line in text.splitlines() if "error" in line or "undefined" in line] or text.splitlines()
    raise CompileError("\n".join([f"{program} failed. {remedy}", *errors[:_SHOWN_ERRORS]]), text)


def _prerequisites(make_rule: bytes, scratch: Path) -> list[str]:
    """Lists the files that a compiler read. Those in `scratch` get relative names, since that folder varies."""
    try:
        text = os.fsdecode(make_rule)
    except UnicodeDecodeError:
        # Only on Windows, where a compiler may write names in the system's code page.
        text = make_rule.decode("mbcs", "replace")
    words = re.findall(r"(?:\\[ #]|[^ \t\n])+", text.replace("\r", "").replace("\\\n", " ").partition(": ")[2])
    paths = [Path(re.sub(r"\\([ #])", r"\1", word).replace("$$", "$")) for word in words]
    for folder in (scratch, scratch.resolve()):
        paths = [path.relative_to(folder) if path.is_relative_to(folder) else path for path in paths]
    return list(map(str, paths))


def build_cached(name: str, command: Sequence[str], inputs: Collection[Path], remedy: str, scratch: Path) -> Path:
    """The output of a compiler run in `scratch`, built again only if the command or an input differs.

    If the command has one source, every file that the compiler read for it counts as an input too.
    """
    settings = [os.environ.get(variable) for variable in _SEARCH_PATHS]
    key = list(command), os.stat(command[0]).st_mtime_ns, settings, list(map(cache.digest_of, inputs))

    def with_contents(read: list[str]) -> object:
        return key, read, [cache.digest_of(scratch / each) for each in read]

    listing = cache.find(_LISTING, key)
    if listing and (output := cache.find(name, with_contents(json.loads(listing.read_bytes())))):
        return output
    if any(path.name == "duktape.c" for path in inputs):
        progress.announce("compiling Duktape, which takes a minute or two the first time that these options are used")
    with cache.drafts() as drafts:
        draft, rule = drafts / name, drafts / _LISTING
        has_one_source = sum(word.endswith(".c") for word in command) == 1
        rule.touch()
        listing_flags = ["-MD", "-MF", str(rule), "-MT", "output"] if has_one_source else []
        compile_to(draft, [*command, *listing_flags], remedy, scratch)
        read = _prerequisites(rule.read_bytes(), scratch)
        output = cache.store(draft, with_contents(read))
        rule.write_text(json.dumps(read), encoding="ascii")
        cache.store(rule, key)
    return output
