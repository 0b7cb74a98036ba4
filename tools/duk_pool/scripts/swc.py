"""Runs SWC from the user's node_modules, and keeps its results in the cache."""

from __future__ import annotations

import json
import os
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .. import cache, processes
from ..errors import PoolError
from ..files import write_files
from .resolution import Resolver, package_folders
from .syntax import Mistake

Job = Mapping[str, object]
Result = dict[str, Any]

INSTALL = "npm install --save-dev @swc/core core-js"

_PROGRAM = Path(__file__).with_name("swc.cjs")
# The first line of a report, and the numbered line of code above its first mark.
_REASON = re.compile(r"(?m)^\s*[x×] (.*)")  # noqa: RUF001
_MARKED_LINE = re.compile(r"(?m)^\s*(\d+) [|│].*\n\s*[:·]|^\s*(\d+) [|│] [,╭]")


class NotInstalledError(PoolError):
    """node or a package is missing. The message is a clause that callers put after "but"."""


def installed(name: str, root: Path) -> Path:
    """The folder of a package of the tool's, as found from the scripts or from the current folder."""
    for folder in (*package_folders(name, root), *package_folders(name, Path())):
        if os.path.isfile(folder / "package.json"):
            return folder
    raise NotInstalledError(
        f"{name} was not found in any node_modules in or above {root.resolve()}. Install it: {INSTALL}"
    )


def mistake_of(report: str) -> Mistake:
    """What one of SWC's error reports says."""
    report = re.sub(r"\x1b\[[\d;]*m", "", report)
    reason, marked = _REASON.search(report), _MARKED_LINE.search(report)
    around = re.search(r"\[(?:input:)?(\d+):\d+\]", report)
    line = marked[1] or marked[2] if marked else around[1] if around else "1"
    return Mistake(int(line), f"SyntaxError: {reason[1] if reason else report.strip().partition(os.linesep)[0]}")


class Swc:
    """Runs the jobs that swc.cjs defines: transpiling and minifying."""

    def __init__(self, root: Path, resolver: Resolver) -> None:
        self._package = installed("@swc/core", root)
        self._key = resolver.manifest(self._package).get("version"), cache.digest_of(_PROGRAM)
        self._results: dict[str, Result] = {}

    def _run(self, jobs: Sequence[Job]) -> list[Result]:
        node = shutil.which("node")
        if node is None:
            raise NotInstalledError("node is not installed or not on PATH. Install Node.js (Debian: nodejs)")
        with tempfile.TemporaryDirectory(prefix="duk-pool-") as scratch:
            write_files({Path(scratch, "jobs.json"): json.dumps(jobs)})
            done = processes.run([node, str(_PROGRAM), str(self._package.resolve()), "jobs.json"], Path(scratch))
        if done.returncode:
            errors = re.findall(r"(?m)^\w*Error\b.*", done.stderr.decode(errors="replace"))
            cause = errors[0].strip() if errors else f"node ended with status {done.returncode}"
            raise NotInstalledError(f"{self._package} does not run ({cause}). Install it again: {INSTALL}")
        results: list[Result] = json.loads(done.stdout)
        return results

    def results(self, jobs: Sequence[Job]) -> list[Result]:
        """The result of each job. node is started once for all jobs that are not in the cache, if there are any."""
        texts, new = [json.dumps(job) for job in jobs], {}
        for text, job in zip(texts, jobs):
            if text not in self._results:
                if entry := cache.find("swc.json", (self._key, text)):
                    self._results[text] = json.loads(entry.read_bytes())
                else:
                    new[text] = job
        for text, result in zip(new, self._run(list(new.values())) if new else []):
            self._results[text] = result
            with cache.drafts() as drafts:
                write_files({drafts / "swc.json": json.dumps(result)})
                cache.store(drafts / "swc.json", (self._key, text))
        return [self._results[text] for text in texts]
