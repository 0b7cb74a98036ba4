"""Runs compilers and emulators, and caches what they build."""

from __future__ import annotations

import contextlib
import hashlib
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from .errors import PoolError


def require(program: str, remedy: str) -> str:
    path = shutil.which(program)
    if path is None:
        raise PoolError(f"{program} is not installed or not on PATH. {remedy}")
    return path


def host_compiler() -> list[str]:
    named = shlex.split(os.environ.get("CC", ""))
    program, *flags = named or [next(filter(shutil.which, ("cc", "gcc", "clang")), "cc")]
    return [require(program, "Install a C compiler (Debian: gcc), or name one in CC"), *flags]


def run(
    command: Sequence[str], folder: Path | None = None, time_limit: float | None = None
) -> subprocess.CompletedProcess[bytes]:
    """Like subprocess.run, but the command's own children also end when this is interrupted."""
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, cwd=folder, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, start_new_session=True
    ) as process:
        try:
            output, messages = process.communicate(timeout=time_limit)
        except BaseException:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            raise
    return subprocess.CompletedProcess(command, process.returncode, output, messages)


def _cache_folder() -> Path | None:
    try:
        base = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        folder = Path(os.environ.get("DUK_POOL_CACHE") or base / "duk-pool").resolve()
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return folder if os.access(folder, os.W_OK) else None


def compile_to(output: Path, command: Sequence[str], remedy: str, folder: Path | None = None) -> None:
    done = run([*command, "-o", str(output)], folder)
    if done.returncode:
        lines = done.stderr.decode(errors="replace").splitlines()
        errors = [line for line in lines if "error" in line or "undefined" in line] or lines
        raise PoolError("\n".join([f"{Path(command[0]).name} failed. {remedy}", *errors[:8]]))


def build_cached(name: str, command: Sequence[str], inputs: Iterable[Path], remedy: str, scratch: Path) -> Path:
    """The output of a compiler run in `scratch`, built again only if the command or an input differs.

    With no cache to write to, the output lives in `scratch`.
    """
    digest = hashlib.sha256(repr((list(command), os.stat(command[0]).st_mtime_ns)).encode())
    for path in inputs:
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    output = (_cache_folder() or scratch) / f"{digest.hexdigest()[:24]}-{name}"
    if not output.exists():
        with tempfile.TemporaryDirectory(dir=output.parent) as drafts:
            compile_to(Path(drafts, name), command, remedy, scratch)
            Path(drafts, name).replace(output)
    return output
