"""Runs the programs of node/ on packages from the user's node_modules, and keeps their results in the cache."""

from __future__ import annotations

import atexit
import contextlib
import functools
import json
import os
import re
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .. import cache, processes
from ..errors import PoolError
from ..files import write_files
from .resolution import Resolver, package_folders

Result = dict[str, Any]

INSTALL = "npm install --save-dev @babel/core@7 @babel/preset-env@7 @babel/preset-typescript@7 core-js"

_HERE = Path(__file__).parent


class NotInstalledError(PoolError):
    """node or a package is missing. The message is a clause that callers put after "but"."""


def find_package(name: str, root: Path) -> Path | None:
    """The folder of a package of the tool's, as found from the scripts or from the current folder."""
    folders = (*package_folders(name, root), *package_folders(name, Path()))
    return next((folder for folder in folders if os.path.isfile(folder / "package.json")), None)


def installed(name: str, root: Path) -> Path:
    if folder := find_package(name, root):
        return folder
    raise NotInstalledError(
        f"{name} was not found in any node_modules in or above {root.resolve()}. Install it: {INSTALL}"
    )


@functools.cache
def _digest_of_programs() -> tuple[str | None, ...]:
    return tuple(cache.digest_of(path) for folder in ("node", "device") for path in sorted((_HERE / folder).iterdir()))


@functools.cache
def _digest_of_scope(folder: Path) -> tuple[str | None, ...]:
    """A folder such as @babel has the plugins too, which npm can update while the presets stay the same."""
    return tuple(map(cache.digest_of, sorted(folder.glob("*/package.json"))))


class _Server:
    """One node process, which answers jobs until this process ends. Loading Babel takes longer than most jobs."""

    def __init__(self, command: Sequence[str]) -> None:
        self._lock = threading.Lock()
        self._resources = contextlib.ExitStack()
        self._messages = self._resources.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._messages)
        self._resources.enter_context(self.process)
        atexit.register(self._close)

    def _close(self) -> None:
        self.process.kill()
        with contextlib.suppress(OSError):
            self._resources.close()

    def answer(self, job: str) -> bytes:
        """The line that node answers with, which is empty if node has ended."""
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        with self._lock, processes.stoppable(self.process.kill):
            try:
                self.process.stdin.write(f"{job}\n".encode())
                self.process.stdin.flush()
                return self.process.stdout.readline()
            except OSError:
                return b""
            except BaseException:
                # The answer that is still to come must not be taken for that of the next job.
                self.process.kill()
                self.process.wait()
                raise

    def cause_of_end(self) -> str:
        status = self.process.wait()
        self._messages.seek(0)
        errors = re.findall(r"(?m)^\w*Error\b.*", self._messages.read().decode(errors="replace"))
        return errors[0].strip() if errors else f"node ended with status {status}"


_servers: dict[tuple[str, ...], _Server] = {}


class NodeJobs:
    """Does the jobs of node/`program`.cjs with these packages. node starts only for a job that is not in the cache."""

    def __init__(self, program: str, packages: Sequence[Path], resolver: Resolver) -> None:
        self._program, self._packages = program, packages
        versions = [resolver.manifest(package).get("version") for package in packages]
        scopes = dict.fromkeys(package.resolve().parent for package in packages)
        self._key = program, versions, list(map(_digest_of_scope, scopes)), _digest_of_programs()

    def _run(self, job: str) -> bytes:
        node = shutil.which("node")
        if node is None:
            raise NotInstalledError("node is not installed or not on PATH. Install Node.js (Debian: nodejs)")
        command = node, str(_HERE / "node/serve.cjs"), self._program, *(str(each.resolve()) for each in self._packages)
        if command not in _servers or _servers[command].process.poll() is not None:
            _servers[command] = _Server(command)
        if not (answer := _servers[command].answer(job)).endswith(b"\n"):
            cause = _servers[command].cause_of_end()
            raise NotInstalledError(f"{self._packages[0]} does not run ({cause}). Install it again: {INSTALL}")
        return answer

    def result(self, job: Mapping[str, object]) -> Result:
        text = json.dumps(job)
        entry = cache.made("node.json", (self._key, text), lambda path: write_files({path: self._run(text)}))
        result: Result = json.loads(entry.read_bytes())
        return result
