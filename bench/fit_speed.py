"""The time and memory of `fit`, on the telemetry log repeated."""

from __future__ import annotations

import gzip
import subprocess
import sys
import time
from pathlib import Path

import builds
import subjects
from subjects import Figures

_REPEATS = (1, 10, 100)
# A child's own figure, since one forked from this process would inherit its peak.
_MEASURED = """
import re, sys
sys.path.insert(0, sys.argv.pop(1))
from duk_pool.cli import main
status = main()
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
sys.exit(status)
"""


def fit_speed(folder: Path) -> Figures:
    text = gzip.decompress(builds.log_of("telemetry").read_bytes())
    # Also fills the cache of native code, which is not part of the time.
    subjects.fitted("telemetry", 0)
    figures = {}
    path = folder / "long.log"
    for repeats in _REPEATS:
        with path.open("wb") as file:
            file.writelines([text] * repeats)
        events = repeats * subjects.log("telemetry").event_count
        for flags in ([], ["--pools-only"]):
            start = time.perf_counter()
            command = [sys.executable, "-c", _MEASURED, str(builds.ROOT / "tools"), "fit", str(path), *flags]
            peak_kib = int(subprocess.run(command, check=True, capture_output=True).stdout.split()[-1])
            name = " ".join(["fit", *flags])
            figures[f"{name}, {events} events: seconds"] = time.perf_counter() - start
            figures[f"{name}, {events} events: peak bytes an event"] = peak_kib * 1024 / events
    return figures
