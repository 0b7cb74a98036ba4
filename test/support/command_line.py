"""Runs the tool as a user does."""

import fcntl
import hashlib
import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from builds import ROOT


class Tool:
    """The command, run as a user runs it, in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.command = [sys.executable, str(ROOT / "tools/pool_simulator.py")]

    def __call__(self, *arguments, status=0, **options):
        command = [*self.command, *map(str, arguments)]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False, **options)
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stderr
        # No test may depend on what the cache held.
        done.stderr = re.sub(r"duk-pool: compiling Duktape, .*\n", "", done.stderr)
        return done

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)

    def write(self, name, content):
        """Writes bytes, text, or anything else as JSON, and returns the name."""
        text = content if isinstance(content, (str, bytes)) else json.dumps(content)
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text()


@dataclass(frozen=True)
class SharedRun:
    """Other tests read `folder` too, so none may change it."""

    folder: Path
    stdout: str
    stderr: str

    @property
    def json(self):
        return json.loads(self.stdout)


def run_once(place, arguments, files, status):
    """The first process to ask runs the command under `place`, and the others wait for its result."""
    name = hashlib.sha256(repr((list(map(str, arguments)), sorted(files.items()), status)).encode()).hexdigest()[:16]
    tool, output = Tool(place / name), place / f"{name}.json"
    tool.folder.mkdir(parents=True, exist_ok=True)
    with (place / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not output.exists():
            for file, content in files.items():
                (tool.folder / file).parent.mkdir(parents=True, exist_ok=True)
                tool.write(file, content)
            done = tool(*arguments, status=status)
            output.write_text(json.dumps([done.stdout, done.stderr]))
    return SharedRun(tool.folder, *json.loads(output.read_text()))
