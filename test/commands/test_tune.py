"""tune, and how long commands behave on a terminal."""

import os
import pty
import re
import select
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

import builds

GARBAGE = "for (var i = 0; i < 400; i++) { var ring = { text: pad(i) }; ring.self = ring; }\nprint(ring.text);\n"
LIBRARY = "function pad(n) { return new Array(60).join('-') + n; }\n"


@pytest.mark.parametrize(
    "flags",
    [["--target", "cortex-m3"], ["--pools-only"], ["--memory", "60K", "--align", "8"]],
    ids=["m3", "pools", "budget"],
)
def test_the_region_is_found_under_pressure_and_proved(tool, flags):
    scripts = [tool.write("my garbage, v2.js", GARBAGE.encode("utf-16")), builds.WORKLOADS / "baseline.js"]
    result = tool.json("tune", *scripts, "--preload", tool.write("lib.js", LIBRARY), "--header", "table.h", *flags)
    garbage, baseline = result["scripts"]
    # Kept whole, the garbage alone would take 400 times 120 bytes.
    assert result["smallest_region_bytes"] < baseline["peak_live_bytes"] + 20000
    assert garbage["failed_calls_at_smallest"] > garbage["failed_calls"] > 0
    assert result["ram_bytes"] > result["region_bytes"] >= result["smallest_region_bytes"] * 11 / 10
    assert result["region_bytes"] == 60 * 1024 or "--memory" not in flags
    assert f"#define DUK_POOL_REGION_SIZE {result['region_bytes']}\n" in tool.read("table.h")
    assert "was tuned with pointer compression" in tool.read("table.h")


@pytest.mark.parametrize(
    ("installed", "target", "package"),
    [
        ([], "cortex-m3", "gcc-arm-none-eabi"),
        (["arm-none-eabi-gcc"], "cortex-m3", "qemu-system-arm"),
    ],
)
def test_a_missing_tool_names_its_package(tool, installed, target, package):
    for name in installed:
        (tool.folder / name).symlink_to(shutil.which(name))
    done = tool("tune", tool.write("x.js", ""), "--target", target, status=2, env={"PATH": str(tool.folder)})
    assert re.search(f"is not installed.*Install.*{package}", done.stderr)


def processes_in(folder):
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        try:
            found += [(link.parent / "cmdline").read_bytes()] if str(folder) in os.readlink(link) else []
        except OSError:
            continue
    return found


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_stopping_leaves_no_file_and_no_process(tool, stop):
    scratch = tool.folder / "scratch"
    scratch.mkdir()
    command = [*tool.command, "tune", tool.write("x.js", "for (;;) {}"), "--header", "table.h"]
    with subprocess.Popen(command, cwd=tool.folder, env={**os.environ, "TMPDIR": str(scratch)}) as process:
        while not any(b".job" in line and not line.count(b"0.job") for line in processes_in(scratch)):
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.1)
        process.send_signal(stop)
    assert process.returncode == 128 + stop
    assert not processes_in(scratch)
    assert sorted(path.name for path in tool.folder.rglob("*")) == ["scratch", "x.js"]


def test_a_terminal_shows_progress(tool):
    screen, terminal = pty.openpty()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": terminal}
    with subprocess.Popen([*tool.command, "stats", "-"], **pipes) as process:
        # The log goes on for as long as it takes to count as long work.
        while not select.select([screen], [], [], 0.05)[0]:
            process.stdin.write(b"A 0x10 8\nF 0x10 8\n" * 60000)
    assert process.returncode == 0
    assert b"reading" in os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
