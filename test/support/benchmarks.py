"""Runs bench/run.py as a program."""

import json
import os
import subprocess
import sys

from builds import ROOT


def figures_of(name):
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(str(ROOT / folder) for folder in ("tools", "devtools"))}
    command = [sys.executable, ROOT / "bench/run.py", "--quick", "--json", name]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
