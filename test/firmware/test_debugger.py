"""Duktape's debugger on a built folder, with the flags that the manual gives."""

import re
import subprocess
from pathlib import Path

import pytest

import builds
import folder_builds
import sweeps
from duk_pool.harness import targets

SCRIPT = """\
function scale(raw) {
  var volts = raw * 3;
  return volts;
}
setTimeout(function () { var volts = scale(7); if (volts !== 21) throw new Error('scaled to ' + volts); }, 10);
"""
# Of Duktape's debug protocol.
END, REQUEST, NOTIFICATION = 0, 1, 4
STATUS, RESUME, ADD_BREAK, PUT_VARIABLE, GET_LOCALS = 0x01, 0x13, 0x18, 0x1B, 0x1D
PAUSED = 1


def encoded(value):
    """Short strings, and integers from -1 to 63."""
    if isinstance(value, str):
        return bytes([0x60 + len(value)]) + value.encode()
    return bytes([0x80 + value]) if value >= 0 else b"\x10\xff\xff\xff\xff"


def message(kind, *values):
    return bytes([kind]) + b"".join(map(encoded, values))


@sweeps.only
@pytest.mark.usefixtures("quick_compiler")
def test_a_client_stops_in_flash_and_changes_a_variable(tool):
    manual = (builds.ROOT / "docs/firmware.rst").read_text()
    flags = re.search(r"duk-pool build main\.js (-DDUK_USE_DEBUGGER.*) --output-directory", manual)[1].split()
    tool("build", tool.write("main.js", SCRIPT), *flags, "--target=host", "--output-directory=js")
    device = Path(__file__).parent / "programs/debugged_device.c"
    program = folder_builds.firmware(tool.folder / "js", device, target=targets.host())
    requests = [(ADD_BREAK, "main.js", 3), (RESUME,), (GET_LOCALS, -1), (PUT_VARIABLE, -1, "volts", 50), (RESUME,)]
    session = b"".join(message(REQUEST, *each) + bytes([END]) for each in requests)
    answers = subprocess.run([program], input=session, capture_output=True, check=True).stdout
    assert answers.startswith(b"2 20")
    assert message(NOTIFICATION, STATUS, PAUSED, "main.js", "scale", 3) in answers
    assert re.search(rb"\x02\x63raw.+\x65volts", answers, re.DOTALL)
    assert b"Error: scaled to 50" in answers
