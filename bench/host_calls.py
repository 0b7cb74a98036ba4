"""Instructions and time per call on this machine, replaying logs through the hooks."""

from __future__ import annotations

import statistics
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import builds
import subjects
from subjects import Figures

# Many short turns: on a shared machine, quiet moments are brief.
_ROUNDS = 5
_TURNS = 80


def _program(folder: Path) -> Path:
    return builds.compile_program(builds.host(), folder / "replay", ["-O2", subjects.BENCH / "replay_hooks.c", "-ldl"])


def _libraries(script: str, folder: Path, peers: dict[str, Path]) -> dict[str, Path]:
    return {**subjects.our_libraries(subjects.our_tables(subjects.fitted(script)), folder), **peers}


def instructions(folder: Path, guests: Sequence[Path] = ()) -> Figures:
    """The mean over the logs, net of empty hooks."""
    program, peers = _program(folder), subjects.peer_libraries(folder, guests)
    per_call = defaultdict(list)
    for script in builds.SHARED_SCRIPTS:
        events = subjects.events_file(script, folder)
        totals = {
            name: subjects.callgrind([program, library, events, "1"], folder, "--toggle-collect=measured*")[0][0]
            for name, library in _libraries(script, folder, peers).items()
        }
        floor = totals.pop("empty")
        for name, total in totals.items():
            per_call[name].append((total - floor) / subjects.log(script).event_count)
    return {f"x86-64 instructions per call: {name}": statistics.mean(costs) for name, costs in per_call.items()}


def times(folder: Path, guests: Sequence[Path] = ()) -> Figures:
    """The loop is included. Allocators take turns, so that a slow moment of the machine hits none alone."""
    program, peers = _program(folder), subjects.peer_libraries(folder, guests)
    figures = {}
    for script in builds.SHARED_SCRIPTS:
        events, libraries = subjects.events_file(script, folder), _libraries(script, folder, peers)
        runs = defaultdict(list)
        for name in list(libraries) * _TURNS:
            runs[name].append(int(builds.run(builds.host(), program, libraries[name], events, _ROUNDS).stdout))
        reference = min(runs.pop("mimalloc"))
        figures.update(
            {f"time over mimalloc's, {script}: {name}": min(took) / reference for name, took in runs.items()}
        )
    return figures
