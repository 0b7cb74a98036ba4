"""What happened in one run, read from the harness's report."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..scripts.source import Source
from .launch import Ending

FINISHED = "finished"
THREW = "threw"
OUT_OF_MEMORY = "out_of_memory"
THRASHING = "thrashing"
TIMED_OUT = "timed_out"
CRASHED = "crashed"

_INSTRUCTIONS_PER_TICK = 40


class Place(NamedTuple):
    file: Path | None
    line: int
    function: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.file else "native code"


class Event(NamedTuple):
    place: Place
    details: list[str]


@dataclass(frozen=True)
class Run:
    """The result of one run. `message` tells of a crash, and `sources` are the files by their names in the report."""

    outcome: str
    message: str
    figures: Mapping[str, int]
    records: Mapping[str, list[list[str]]]
    sources: Mapping[str, Source]
    instructions: int | None

    @property
    def finished(self) -> bool:
        return self.outcome == FINISHED

    @property
    def depends_on_memory(self) -> bool:
        """Whether it finished or lacked memory. Any other ending is a fault of the script or the engine."""
        return self.outcome in (FINISHED, OUT_OF_MEMORY, THRASHING)

    @property
    def output(self) -> tuple[int, int]:
        return self.figures["output_bytes"], self.figures["output_digest"]

    def is_same_as(self, other: Run) -> bool:
        """Whether both made the same calls of the allocator, with the same results, and printed the same."""
        if not (self.finished and other.finished):
            return False
        return all(self.figures[name] == other.figures[name] for name in ("requests", "call_digest", "output_digest"))

    def words(self, key: str) -> set[str]:
        return {fields[0] for fields in self.records.get(key, [])}

    def events(self, key: str) -> list[Event]:
        """The records that begin with a place."""
        events = []
        for name, line, function, *details in self.records.get(key, []):
            place = self.sources[name].place(int(line)) if name in self.sources else None
            events.append(Event(Place(*place, function) if place else Place(None, 0, function), details))
        return events


def read_run(report: bytes, ending: Ending, sources: Mapping[str, Source], is_counted: bool) -> Run:
    lines = [line.split("\t") for line in report.decode(errors="replace").split("\n")]
    if lines[-1][0] != "outcome":
        return Run(TIMED_OUT if ending.timed_out else CRASHED, ending.message, {}, {}, sources, None)
    records = defaultdict(list)
    for key, *fields in lines:
        records[key].append(fields)
    figures = {name: int(value) for name, value in records.pop("figure")}
    ticks = figures.get("ticks_of_40_instructions") if is_counted else None
    instructions = ticks * _INSTRUCTIONS_PER_TICK if ticks else ending.instructions
    return Run(lines[-1][1], " ".join(*records.get("fatal", [[]])), figures, dict(records), sources, instructions)
