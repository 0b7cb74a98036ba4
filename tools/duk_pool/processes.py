"""Runs child processes and threads, so that none outlives an interrupted command."""

from __future__ import annotations

import concurrent.futures
import contextlib
import ctypes
import io
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
U = TypeVar("U")

# wasm32 programs recurse on the stack of the thread that runs them.
_THREAD_STACK_BYTES = 64 << 20
# On Windows, Ctrl-C does not interrupt a wait.
_WAKE_SECONDS = 0.2
_WINDOWS_TICKS_PER_SECOND = 10_000_000

_lock = threading.Lock()
_stoppers: list[Callable[[], None]] = []
_is_stopping = threading.Event()


class StoppedError(Exception):
    """Ends a thread whose command is ending."""


def core_count() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextlib.contextmanager
def stoppable(stop: Callable[[], None]) -> Iterator[None]:
    """`stop` is called, from another thread, if the command ends while the block runs."""
    with _lock:
        if _is_stopping.is_set():
            raise StoppedError
        _stoppers.append(stop)
    try:
        yield
    finally:
        with _lock:
            _stoppers.remove(stop)


def _stop_all() -> None:
    with _lock:
        _is_stopping.set()
        for stop in _stoppers:
            stop()


@contextlib.contextmanager
def workers(count: int) -> Iterator[concurrent.futures.Executor]:
    """Threads that have ended when the block has. An interruption first stops all running work."""
    threading.stack_size(_THREAD_STACK_BYTES)
    executor = concurrent.futures.ThreadPoolExecutor(count)
    is_main = threading.current_thread() is threading.main_thread()
    try:
        yield executor
    except (KeyboardInterrupt, SystemExit):
        _stop_all()
        raise
    finally:
        try:
            executor.shutdown(cancel_futures=True)
        except (KeyboardInterrupt, SystemExit):
            _stop_all()
            executor.shutdown()
            raise
        finally:
            if is_main:
                _is_stopping.clear()


def result_of(future: concurrent.futures.Future[T]) -> T:
    while not concurrent.futures.wait([future], _WAKE_SECONDS).done:
        pass
    return future.result()


def in_parallel(function: Callable[[T], U], items: Iterable[T]) -> list[U]:
    """Results, and the first error, come in the order of `items`, however many cores there are."""
    with workers(core_count()) as executor:
        return list(map(result_of, [executor.submit(function, item) for item in items]))


def on_worker(work: Callable[[], T]) -> T:
    """Leaves the main thread free to take a signal, which it could not while it ran wasm32."""
    with workers(1) as executor:
        return result_of(executor.submit(work))


def _handle_of(process: subprocess.Popen[bytes]) -> ctypes.c_void_p:
    return ctypes.c_void_p(int(vars(process)["_handle"]))


def _cpu_seconds(process: subprocess.Popen[bytes]) -> float | None:
    with contextlib.suppress(OSError, ValueError, IndexError):
        if sys.platform == "win32":
            times = [ctypes.c_uint64() for _ in ("created", "ended", "kernel", "user")]
            if ctypes.windll.kernel32.GetProcessTimes(_handle_of(process), *map(ctypes.byref, times)):
                return (times[2].value + times[3].value) / _WINDOWS_TICKS_PER_SECOND
        elif sys.platform == "linux":
            user, kernel = Path(f"/proc/{process.pid}/stat").read_bytes().rpartition(b")")[2].split()[11:13]
            return (int(user) + int(kernel)) / os.sysconf("SC_CLK_TCK")
        else:
            clock = subprocess.run(["/bin/ps", "-o", "time=", "-p", str(process.pid)], capture_output=True, check=False)
            return sum(float(part) * 60.0**place for place, part in enumerate(reversed(clock.stdout.split(b":"))))
    return None


@contextlib.contextmanager
def _killer(process: subprocess.Popen[bytes]) -> Iterator[Callable[[], None]]:
    """Gives a function that ends the process and its children. Windows calls such a group a job."""
    if sys.platform == "win32":
        kernel = ctypes.windll.kernel32
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        kernel.AssignProcessToJobObject(job, _handle_of(process))

        def kill() -> None:
            kernel.TerminateJobObject(job, 1)
            # Not every process may join a job.
            with contextlib.suppress(OSError):
                process.kill()

        try:
            yield kill
        finally:
            kernel.CloseHandle(job)
    else:

        def kill() -> None:
            with contextlib.suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)

        yield kill


def _communicate(process: subprocess.Popen[bytes], cpu_limit: float | None) -> tuple[bytes, bytes]:
    """The limit is on CPU time, so that a loaded machine changes no result."""
    wait, idle_waits, used = cpu_limit, 0, 0.0
    while True:
        try:
            return process.communicate(timeout=wait)
        except subprocess.TimeoutExpired:
            before, now = used, _cpu_seconds(process)
            # A program that got no time at all, again and again, is blocked.
            idle_waits = idle_waits + 1 if now == before else 0
            if now is None or cpu_limit is None or now >= cpu_limit or idle_waits * (wait or 0) > max(cpu_limit, 60):
                raise
            used, wait = now, max(cpu_limit - now, _WAKE_SECONDS)


@contextlib.contextmanager
def _showing(
    process: subprocess.Popen[bytes], show: Callable[[bytes], None] | None, kill: Callable[[], None]
) -> Iterator[None]:
    """Gives the process's output to `show` while the block runs. If that raises, the process is ended."""
    if not (show and process.stdout):
        yield
        return
    # This keeps communicate() from reading it.
    pipe, process.stdout = process.stdout, None

    def forward() -> None:
        try:
            while piece := os.read(pipe.fileno(), io.DEFAULT_BUFFER_SIZE):
                show(piece)
        except OSError:
            kill()
            raise

    with pipe, concurrent.futures.ThreadPoolExecutor(1) as reader:
        forwarding = reader.submit(forward)
        yield
        forwarding.result()


def run(
    command: Sequence[str],
    folder: Path | None = None,
    cpu_limit: float | None = None,
    environment: Mapping[str, str] | None = None,
    show: Callable[[bytes], None] | None = None,
) -> subprocess.CompletedProcess[bytes]:
    """Like subprocess.run, but the command's own children also end when this is interrupted.

    With `show`, the standard output goes there as it arrives, and is not kept.
    """
    process = subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=sys.platform != "win32",
    )
    with process, _killer(process) as kill, _showing(process, show, kill):
        try:
            with stoppable(kill):
                output, messages = _communicate(process, cpu_limit)
        except BaseException:
            kill()
            process.wait()
            raise
    return subprocess.CompletedProcess(command, process.returncode, output, messages)
