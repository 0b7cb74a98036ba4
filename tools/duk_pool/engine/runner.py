"""Builds the script runner for a target, and runs scripts on it."""

from __future__ import annotations

import re
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import sources, toolchain
from ..errors import PoolError
from ..files import read_text, write_files
from ..table import Machine, Table
from .targets import Target, program_text

_RUNNER_FILES = ("run_scripts.h", "run_scripts.c", "duk_run.c")
_RECORDER_FILES = ("duk_alloc_recorder.h", "duk_alloc_recorder.c")
_THREW = 1


@dataclass(frozen=True)
class Run:
    """`figures` are those of the runner's last line, which a crash or a timeout loses."""

    exit_status: int | None
    message: str
    figures: dict[str, int]

    @property
    def timed_out(self) -> bool:
        return self.exit_status is None

    @property
    def threw(self) -> bool:
        return self.exit_status == _THREW and bool(self.figures)

    @property
    def finished(self) -> bool:
        return self.exit_status == 0 and self.figures.get("used_at_exit") == 0

    @property
    def failed_calls(self) -> int:
        return self.figures.get("failed_calls", 0)

    @property
    def output(self) -> tuple[int, int]:
        return self.figures["output_bytes"], self.figures["output_digest"]


class Engine:
    """Works in `folder`, which the caller removes. Scripts are copied there under plain names."""

    def __init__(self, target: Target, configured: Mapping[str, bytes], folder: Path, time_limit: float) -> None:
        self._target = target
        self._folder = folder
        self._scripts: dict[Path, str] = {}
        self.time_limit = time_limit
        files = dict(configured)
        files.update((name, (sources.RUNNER / name).read_bytes()) for name in _RUNNER_FILES)
        files.update((name, (sources.MODULES / name).read_bytes()) for name in _RECORDER_FILES)
        write_files({folder / name: content for name, content in files.items()})
        headers = [name for name in files if name.endswith(".h")]
        self._compiler = [*target.compiler, "-O2", "-DDUK_ALLOC_POOL_ARENA"]
        # Duktape takes long to compile, and does not change with the table.
        duktape = self._build("duktape.o", ["-c", "duktape.c"], ["duktape.c", *headers])
        self._link = [*(name for name in files if name.endswith(".c") and name != "duktape.c"), str(duktape)]
        self._link += target.link_flags
        self._program = self._build("duk-run", self._link, list(files))

        facts = self._execute(self._program, ["--describe"], None)
        if facts.exit_status != 0:
            raise PoolError(f"the script runner does not start: {facts.message}")
        self._facts = facts.figures
        self.machine = Machine(self._facts["align"], self._facts["pointer_size"])
        self.has_compression = bool(self._facts["compressed_reach"])
        self.largest_region = self._facts["compressed_reach"] or target.largest_region

    def _build(self, name: str, arguments: list[str], inputs: list[str]) -> Path:
        paths = [self._folder / name for name in inputs]
        command = [*self._compiler, *arguments]
        return toolchain.build_cached(name, command, paths, self._target.compiler_remedy, self._folder)

    def _execute(self, program: Path, arguments: list[str], time_limit: float | None) -> Run:
        try:
            done = toolchain.run(self._target.command(str(program), arguments), self._folder, time_limit)
        except subprocess.TimeoutExpired:
            return Run(None, "", {})
        text = program_text(done.stdout + done.stderr)
        for path, name in self._scripts.items():
            text = text.replace(f"duk-run: {name}:", f"{path}:")
        message, _, last_line = text.rstrip().rpartition("\n")
        figures = {name: int(value) for name, value in re.findall(r" (\w+)=(\d+)", last_line)}
        if not last_line.startswith("duk-run: ") or not figures:
            return Run(done.returncode, text.strip()[:2000], {})
        return Run(done.returncode, message[:2000], figures)

    def _local_name(self, script: Path) -> str:
        if script not in self._scripts:
            self._scripts[script] = f"{len(self._scripts)}.js"
            write_files({self._folder / self._scripts[script]: read_text(script)})
        return self._scripts[script]

    def ram_bytes(self, table: Table) -> int:
        """The region, the state structs and the allocator's static data, as the target's compiler sizes them."""
        return table.region_bytes + self._facts["fixed_bytes"] + len(table.rows) * self._facts["row_bytes"]

    @property
    def log_path(self) -> Path:
        """Holds the log of the last run that recorded."""
        return self._folder / "run.log"

    def run(self, scripts: Sequence[Path], table: Table, record: bool = False) -> Run:
        write_files({self._folder / "table.txt": "".join(f"{size} {a} {b}\n" for size, a, b in table.rows)})
        arguments = ["--quiet", "--table", "table.txt", "--region", str(table.region_bytes)]
        arguments += ["--log", self.log_path.name] if record else []
        # Writing the log is slow, and only runs that are known to end are recorded.
        time_limit = None if record else self.time_limit
        return self._execute(self._program, [*arguments, *map(self._local_name, scripts)], time_limit)

    def run_with_header(self, workloads: Sequence[Sequence[Path]], header: str) -> list[Run]:
        """Compiles the header into a runner, as firmware would, and runs each workload in its region."""
        write_files({self._folder / "pool_config.h": header})
        program = self._folder / "proof"
        command = [*self._compiler, "-DDUK_RUN_POOL_CONFIG", *self._link]
        toolchain.compile_to(program, command, "The generated header does not suit this build", self._folder)
        return [
            self._execute(program, ["--quiet", *map(self._local_name, scripts)], self.time_limit)
            for scripts in workloads
        ]
