"""Running other programs."""

import signal
import subprocess

import pytest

from duk_pool import processes, toolchain


def test_the_time_limit_counts_no_time_that_a_run_spent_waiting(tmp_path):
    """As on a loaded machine, the program gets no CPU for longer than its limit."""
    starved = f"(sleep 1; kill -{signal.SIGCONT:d} $$) & kill -{signal.SIGSTOP:d} $$"
    assert processes.run(["sh", "-c", starved], tmp_path, cpu_limit=0.3).returncode == 0
    with pytest.raises(subprocess.TimeoutExpired):
        processes.run(["sh", "-c", "while :; do :; done"], tmp_path, cpu_limit=0.3)


def test_cc_may_have_backslashes_on_windows():
    words = toolchain.command_words(r'"C:\Program Files\LLVM\clang.exe" -IC:\include', has_escapes=False)
    assert words == [r"C:\Program Files\LLVM\clang.exe", r"-IC:\include"]
