"""Starts a compiled program: on this computer, under QEMU, or in wasmtime."""

from __future__ import annotations

import dataclasses
import errno
import functools
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from .. import cache, processes
from .targets import Target, program_text

if TYPE_CHECKING:
    import wasmtime

# Gets a program's standard output, piece by piece. What it raises ends the run.
Show = Callable[[bytes], None]

# wasm32 has no clock: its time limit is a count of instructions, which no load can change.
_WASM_INSTRUCTIONS_PER_SECOND = 3_000_000_000
_WASM_STACK_BYTES = 32 << 20
_KEPT_MESSAGE_LENGTH = 2000


@dataclass(frozen=True)
class Ending:
    timed_out: bool
    message: str = ""
    instructions: int | None = None


class Process:
    def __init__(self, target: Target, program: Path, folder: Path) -> None:
        self._target, self._program, self._folder = target, program, folder

    def run(self, arguments: list[str], seconds: float, counts_instructions: bool, show: Show | None = None) -> Ending:
        target = self._target
        if counts_instructions and target.emulator:
            target = dataclasses.replace(target, emulator=[*target.emulator, "-icount", "shift=0,sleep=off"])
        command = target.command(str(self._program), arguments, uses_stdout=bool(show))
        try:
            done = processes.run(command, self._folder, seconds, show=show or (lambda _text: None))
        except subprocess.TimeoutExpired:
            return Ending(timed_out=True)
        text = program_text(done.stderr).strip()[-_KEPT_MESSAGE_LENGTH:]
        return Ending(False, f"exit status {done.returncode}. {text}".strip())


@functools.cache
def _wasm_engine() -> wasmtime.Engine:
    import wasmtime  # noqa: PLC0415 (needs the extra)

    config = wasmtime.Config()
    config.wasm_exceptions = config.consume_fuel = config.epoch_interruption = True
    config.max_wasm_stack = _WASM_STACK_BYTES
    # The runtime refuses a stack above that for asynchronous calls, which its Python classes cannot set.
    wasmtime._ffi.wasmtime_config_async_stack_size_set(config.ptr(), 2 * _WASM_STACK_BYTES)
    return wasmtime.Engine(config)


class WasmModule:
    """Runs a program in wasmtime. Call `run` on a thread of processes.workers, which has a large enough stack."""

    def __init__(self, _target: Target, program: Path, folder: Path) -> None:
        import wasmtime  # noqa: PLC0415 (needs the extra)

        self._folder = folder
        self._engine = engine = _wasm_engine()
        # Machine code holds for one release of the runtime on one CPU, and an empty module names both.
        key = cache.digest_of(program), bytes(wasmtime.Module(engine, "(module)").serialize())

        def translate(draft: Path) -> None:
            draft.write_bytes(wasmtime.Module.from_file(engine, program).serialize())

        self._module = wasmtime.Module.deserialize(engine, cache.made("cwasm", key, translate).read_bytes())
        self._linker = wasmtime.Linker(engine)
        self._linker.define_wasi()

    def run(self, arguments: list[str], seconds: float, _counts_instructions: bool, show: Show | None = None) -> Ending:
        import wasmtime  # noqa: PLC0415 (needs the extra)

        messages = self._folder / f"{arguments[0]}.messages"
        system = wasmtime.WasiConfig()
        system.argv = ["program", *arguments]
        system.stderr_file = str(messages)
        system.preopen_dir(str(self._folder), ".")
        errors_of_show: list[OSError] = []

        def forward(text: bytes) -> int:
            # An exception cannot pass through the runtime. The program ends when its write fails.
            try:
                if show:
                    show(text)
            except OSError as error:
                errors_of_show.append(error)
                return -errno.EIO
            return len(text)

        if show:
            system.stdout_custom = forward
        fuel = int(seconds * _WASM_INSTRUCTIONS_PER_SECOND)
        cause = ""
        with wasmtime.Store(self._engine) as store:
            store.set_wasi(system)
            store.set_fuel(fuel)
            store.set_epoch_deadline(1)
            start = self._linker.instantiate(store, self._module).exports(store)["_start"]
            assert isinstance(start, wasmtime.Func)
            try:
                with processes.stoppable(self._engine.increment_epoch):
                    start(store)
            except (wasmtime.Trap, wasmtime.WasmtimeError) as error:
                cause = str(error).strip().splitlines()[-1].strip()
            left = store.get_fuel()
        text = messages.read_bytes()[-_KEPT_MESSAGE_LENGTH:].decode(errors="replace")
        messages.unlink()
        if errors_of_show:
            raise errors_of_show[0]
        return Ending(left == 0, f"{cause}. {text}".strip(), fuel - left)


def launcher(target: Target, program: Path, folder: Path) -> Process | WasmModule:
    """What starts `program` on this target, with `folder` as its working directory."""
    return (WasmModule if target.is_wasm else Process)(target, program, folder)
