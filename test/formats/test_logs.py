"""Logs as people really capture them."""

import gzip
import os
import re
import subprocess

import pytest

import builds
from duk_pool.errors import PoolError
from duk_pool.formats import log_library, logs

CLEAN = """\
A 0x2000a0 24
A 0x2000c0 100
A NULL 0
R 0x2000a0 24 0x2001f0 300
A FAIL 5000
R 0x2000c0 -1 FAIL 9000
R NULL 0 0x2000a0 8
F 0x2000c0 100
F NULL 0
R NULL 0 NULL 0
R 0x2001f0 -1 NULL 0
A 0x2000c0 16
"""
SIZES = [24, 100, 300, 8, 0, 0, 16]


def each_line(form):
    return "".join(form.format(line) + "\n" for line in CLEAN.splitlines())


def between_lines(noise):
    return noise + CLEAN.encode().replace(b"\n", b"\n" + noise)


VARIANTS = {
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no final newline": CLEAN.rstrip(),
    "bom": "\ufeff" + CLEAN,
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode()),
    "gzipped utf-16": gzip.compress(CLEAN.encode("utf-16")),
    "spaces": each_line("\n \t{}  ").replace(" ", "  "),
    "upper case": CLEAN.upper(),
    "no 0x": CLEAN.replace("0x", ""),
    "mixed spellings": CLEAN.replace("0x2000a0", "002000A0", 1).replace("0x2000c0", "0x00000000002000C0", 1),
    "(nil)": CLEAN.replace("NULL", "(nil)"),
    "zero pointer": CLEAN.replace("NULL", "0x0").replace("FAIL", "00000000"),
    "timestamp": each_line("[  12.345678] {}"),
    "tight prefix": each_line("12:00:01.5>{}"),
    "logger": each_line("I (1234) duk: A note from the heap at 0x3ffb0000: {}"),
    "colours": each_line("\x1b[0;32m{}\x1b[0m").replace(" 0x", " \x1b[1m0x"),
    "boot messages": between_lines(b"A fresh start\nF is for firmware\nR\nDATA 0x20000000 1024\nA 10 second wait\n"),
    "binary noise": between_lines(b"\xff\xfe\x00\x1b\x80z\n\x00\xf3q"),
    **{f"cut at {tail!r}": CLEAN + tail for tail in ("F", "F 0x20", "F 0x2000c0 1", "R 0x2000c0 -1 0x2", "A 0x3000")},
}


@pytest.fixture
def read(tool):
    return lambda content, **options: logs.read_log(tool.folder / tool.write("x.log", content), **options)


def sizes_of(log):
    return [log.size_of(event) for event in range(log.event_count)]


def test_only_calls_that_change_something_become_events(read):
    log = read(CLEAN)
    assert sizes_of(log) == SIZES
    assert [log.line_of(event) for event in range(log.event_count)] == [1, 2, 4, 7, 8, 11, 12]
    assert (log.summary.peak_bytes, log.summary.live_bytes, log.summary.failed_calls) == (408, 24, 2)


@pytest.mark.parametrize("name", VARIANTS)
def test_variant_gives_the_clean_result(read, name):
    log = read(VARIANTS[name])
    assert (sizes_of(log), log.summary.peak_bytes) == (SIZES, 408)


def test_standard_input_and_the_count_of_skipped_lines(tool):
    done = tool("stats", "-", "--json", input="boot\n\nready\n" + CLEAN)
    assert '"peak_live_bytes": 408' in done.stdout
    assert "standard input: skipped 2 lines" in done.stderr


@pytest.mark.parametrize(
    ("text", "line", "cause", "peak"),
    [
        ("F 0x10 8\nA 0x20 8\n", 1, "begins mid-run", 8),
        ("A 0x20 8\r\nR 0x10 -1 0x30 9\r\n", 2, "unknown pointer 0x10", 17),
        ("A 0x20 8\rF 0x20 8\rF 0x20 8\r", 3, "freed twice", 8),
        ("A 0x10 4\nA 0x20 8\nA 0x20 16\n", 3, "lost lines", 20),
        ("A 0x10 4\nF 0x10 40\n", 2, "another size", 4),
        ("A 0x10 4\nA 0x20 8\nboot\nA 0x10 4\nA 0x30 9\n", 4, "reboot", 13),
        ("A 0x10 4\nA 0x20\nA 0x30 4\n", 2, "malformed", 8),
        ("A 0x10 4\nA 0x20 -5\n", 2, "malformed", 4),
        ("A 0x10 4\nA 0xZZ 5\n", 2, "malformed", 4),
        ("A 0x10 4\nR 0x10 4 0x20\n", 2, "malformed", 4),
        ("A 0x10 4\nA 0x20 8 9\n", 2, "malformed", 4),
        ("A 1 4\nA 2 8\nF 2\n", 3, "malformed", 12),
        ("A 1 4\nR 1 2 8\n", 2, "malformed", 4),
        ("A 0x1000 1016\nF 0x1000 1024\n", 2, "rounded size", 1016),
        ("[1.0] A 0x20000100 400\n[1.3] adc: channel A 1023 48000\nA 0x20000400 24\n", 2, "other output", 424),
        ("adc A 1023 48000\nadc A 1022 48000\nA 0x20000100 400\nA 0x20000400 24\n", 3, "line 1 .*other output", 424),
        ("A 20000100 400\nchannel A 1023 48000\n", 2, "other output", 400),
        ("A 0x20000100 400\nport A 0x40 4000000000\n", 2, "other output", 400),
        ("A 0x20000100 400\nkey F 12 1\n", 2, "other output", 400),
        ("A 100 8\nF 100 8\nbank A 0x20000000 4096\nA 100 9\n", 3, "other output", 9),
    ],
)
def test_a_doubtful_capture_names_line_and_cause_and_can_be_read_on(read, text, line, cause, peak):
    with pytest.raises(PoolError, match=rf"x\.log:{line}: .*{cause}.*--keep-going"):
        read(text)
    log = read(text, keep_going=True)
    assert (log.summary.peak_bytes, log.summary.repairs) == (peak, 1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no events"),
        ("A 0 512\nA 1 128\nA 2 64\nF 1\nF 0\n", ":2: blocks are numbered from 0"),
        ("A 0x0 512\nA 0x200 128\nF 0x0 512\n", ":2: blocks are numbered from 0"),
        ("A fresh start\nA NULL 0\n", "no events"),
        ("A 0x10 99999999999999999999999999\n", ":1: block larger than the limit"),
        (b"\n" + b"x" * (2 << 20), ":2: line longer than the limit"),
        (gzip.compress(CLEAN.encode())[:-12], "cut off or damaged"),
    ],
    ids=["empty", "numbers", "offsets", "noise", "huge block", "long line", "cut gzip"],
)
def test_what_no_flag_repairs(read, content, message):
    with pytest.raises(PoolError, match=message):
        read(content, keep_going=True)


def test_the_limit_on_events(read, monkeypatch):
    monkeypatch.setattr(logs, "LIMITS", log_library.LogLimits(100, 1000, 3))
    with pytest.raises(PoolError, match=":7: more than the limit of 3 events"):
        read(CLEAN)


@pytest.mark.parametrize(
    "text",
    [
        "A 1 4\nA 0 900\nA 12345 8\nF 9\n",
        "A 0x0 900\nA 0x20000100 4\nA 0x20000200 8\n",
        "duk: A 0x400 4\nduk: A 0x20000100 8\n",
        "heap A 0x1c2a2a0 4\nheap A 0x7f0000001000 8\n",
    ],
    ids=["numbers from 1", "a failure first", "two memories", "a word for a prefix"],
)
def test_unusual_pointers_are_still_events(read, text):
    assert sizes_of(read(text)) == [4, 8]


def test_a_block_of_size_zero_can_be_freed(read):
    assert sizes_of(read("A 0x10 0\nA 0x20 4\nR 0x10 0 0x30 6\nR 0x20 4 0x20 0\nF 0x20 0\n")) == [4, 6, 0]


def test_a_log_that_glibc_wrote(tool):
    source = builds.ROOT / "test/formats/programs/mtrace_writer.c"
    program = builds.compile_program(builds.host(), tool.folder / "writer", ["-fno-builtin", source])
    tracing = {"MALLOC_TRACE": str(tool.folder / "trace"), "LD_PRELOAD": "libc_malloc_debug.so.0"}
    subprocess.run([program], env={**os.environ, **tracing}, check=True)
    assert re.search(r"(?m)^@ .* < 0x", tool.read("trace"))
    stats = tool.json("stats", "trace")
    assert (stats["peak_live_bytes"], stats["live_bytes_at_end"]) == (6024, 0)
    assert (stats["reallocs"], stats["failed_calls"], stats["skipped_lines"]) == (1, 2, 0)


def test_stats_of_real_logs(tool):
    stats = tool.json("stats", builds.log_of("nmea"), builds.log_of("baseline"))
    nmea, baseline = stats["logs"]
    assert stats["peak_live_bytes"] == nmea["peak_live_bytes"] == 36677
    assert nmea["start_up_bytes"] == baseline["peak_live_bytes"] == 23505
    assert re.search(r"peak live bytes +36677", tool("stats", builds.log_of("nmea")).stdout)
