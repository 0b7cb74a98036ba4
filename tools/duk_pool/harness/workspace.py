"""Where a command compiles and runs its engines."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from .. import processes
from ..errors import PoolError
from ..progress import Progress
from ..toolchain import CompileError
from .compiler import Compiler
from .natives import UserCode
from .runner import Engine
from .targets import SHIPPED_OPTIMISATION, Target

T = TypeVar("T")


class TargetError(PoolError):
    """A run crashed, or differed from a run on the user's target. The target that it ran on may be at fault."""


@dataclass(frozen=True)
class RunSettings:
    """How the user wants scripts to be run. `time_limit` is the CPU seconds for a short run in the largest region."""

    target: Target
    user_code: UserCode
    time_limit: float


@dataclass(frozen=True)
class Workspace:
    """What every step of a command shares. All runs but the final proof take place on `search_target`.

    Steps add to `notes`, which the user sees even if a later step fails.
    """

    settings: RunSettings
    search_target: Target
    scratch: Path
    progress: Progress
    notes: list[str]

    def compiler(self, target: Target, files: Mapping[str, bytes], level: str = SHIPPED_OPTIMISATION) -> Compiler:
        return Compiler(target, files, level, self.settings.user_code, Path(tempfile.mkdtemp(dir=self.scratch)))

    def engine(self, target: Target, files: Mapping[str, bytes], level: str = SHIPPED_OPTIMISATION) -> Engine:
        self.progress(f"compiling Duktape for {target.name} (slow the first time)", 0)
        return Engine(self.compiler(target, files, level), Path(tempfile.mkdtemp(dir=self.scratch)))


def in_workspace(settings: RunSettings, progress: Progress, notes: list[str], work: Callable[[Workspace], T]) -> T:
    """Does `work` with a faster target for the search, if there is one and it succeeds, else with the user's."""

    def work_on(target: Target) -> T:
        with tempfile.TemporaryDirectory(prefix="duk-pool-") as scratch:
            return processes.on_worker(lambda: work(Workspace(settings, target, Path(scratch), progress, notes)))

    fast, earlier_notes = settings.target.fast_target(), len(notes)
    if fast is None:
        return work_on(settings.target)
    try:
        return work_on(fast)
    except (TargetError, CompileError):
        del notes[earlier_notes:]
    result = work_on(settings.target)
    notes.append(
        f"the search ran on {settings.target.name} itself, which is slow. On {fast.name}, the engine does not build, "
        "does not run, or makes other calls of the allocator."
    )
    return result
