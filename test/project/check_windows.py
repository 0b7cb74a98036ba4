"""Builds the C parts for 64-bit Windows and runs them under wine. Use `make windows-check`.

Python runs on this machine here, and under wine in check_windows_python.py.
"""

import dataclasses
import gzip
import itertools
import json
import re
import subprocess

import pytest

import builds
import c_suites
import flash_builds
import wine
from duk_pool import cli, processes, toolchain
from duk_pool.fitting import replay_library, replayer
from duk_pool.formats import log_library
from duk_pool.formats.logs import read_log
from duk_pool.formats.table import Machine, arena_table
from duk_pool.harness import targets
from duk_pool.image import Script

COMPILERS = {
    "mingw": [toolchain.require(wine.MINGW, "Run 'make windows-check'")],
    "zig": [*toolchain.zig(), "-target", "x86_64-windows-gnu"],
}


@pytest.fixture(scope="module", autouse=True)
def server(tmp_path_factory):
    with wine.running(tmp_path_factory.mktemp("wine")):
        yield


@pytest.fixture(params=COMPILERS)
def use_windows(request, monkeypatch):
    """After a call of this, the tool compiles for Windows, and the list that it returns gets each program that runs."""
    run, programs = processes.run, []

    def run_under_wine(command, *arguments, **options):
        if command[0].endswith(".exe"):
            with open(command[0], "rb") as program:
                assert program.read(2) == b"MZ"
            programs.append(command[0])
            command = ["wine", *command]
        return run(command, *arguments, **options)

    def use():
        # These are loaded into Python, so they stay this machine's.
        log_library.load()
        for align, switches in itertools.product((4, 8), range(4)):
            replay_library.load(Machine(align, 4, *[True] * switches))
        monkeypatch.setattr(processes, "run", run_under_wine)
        monkeypatch.setattr(toolchain, "host_compiler", lambda: COMPILERS[request.param])
        monkeypatch.setattr(toolchain, "PROGRAM_SUFFIX", ".exe")
        monkeypatch.setattr(toolchain, "HOST_LINK_FLAGS", toolchain.WINDOWS_LINK_FLAGS)
        return programs

    return use


@pytest.mark.parametrize("name", c_suites.ON_OTHER_CPUS)
def test_the_allocators_suites(use_windows, tmp_path, name):
    use_windows()
    arguments = c_suites.arguments(["-O2", *builds.WARNINGS, *c_suites.SWITCHES[name]])
    suites = builds.compile_program(targets.host(), tmp_path / "suites.exe", arguments)
    assert builds.run(targets.host(), suites).stdout == "all passed\r\n"


def test_the_log_reader_and_the_replay_as_dlls(use_windows, tmp_path):
    use_windows()
    libraries = {tmp_path / "log.dll": log_library.LIBRARY, tmp_path / "replay.dll": replay_library.library(Machine())}
    for path, library in libraries.items():
        toolchain.compile_to(path, library.command("win32"), "")
        listing = subprocess.run(["x86_64-w64-mingw32-objdump", "-p", path], capture_output=True, text=True, check=True)
        assert set(re.findall(r"\] (\w+)\n", listing.stdout)) >= set(library.prototypes)
        # Python finds no DLL beside the compiler, so the libraries may need only those of Windows.
        assert all(
            re.match("(?i)kernel32|msvcrt|api-ms-", dll) for dll in re.findall(r"DLL Name: (.*)", listing.stdout)
        )

    linker = dataclasses.replace(targets.host(), compiler=COMPILERS["mingw"])
    caller = [f"-I{builds.ROOT / 'tools/c/replay'}", builds.ROOT / "test/project/programs/dll_caller.c", *libraries]
    program = builds.compile_program(linker, tmp_path / "caller.exe", [builds.STANDALONE, builds.ARENA, *caller])
    for script in builds.SHARED_SCRIPTS:
        (tmp_path / "x.log").write_bytes(gzip.decompress(builds.log_of(script).read_bytes()).replace(b"\n", b"\r\n"))
        log = read_log(builds.log_of(script))
        peak, count = log.summary.peak_bytes, log.event_count
        failure = replayer.watch(arena_table(peak, Machine()), log).failure
        assert builds.run(linker, program, "x.log", peak).stdout == f"{peak} {count} {failure.event}\r\n"
        assert builds.run(linker, program, "x.log", 2 * peak).stdout == f"{peak} {count} {count}\r\n"


def test_the_heap_dump_gives_the_same_image(use_windows):
    scripts = [flash_builds.script_of(path) for path in (*builds.files_of("templates"), *builds.files_of("nmea"))]
    scripts.append(Script("é.js", "var s = 'é\\r\\n\\x1a', n = [0.1, 1e21, 4294967296, -0];\r\n", is_module=True))
    contents = {"scripts": scripts, "prerun": [Script("p.js", "Math.third = 1 / 3;")]}
    here = flash_builds.configure(flash_builds.PRESETS, **contents)
    programs = use_windows()
    assert flash_builds.configure(flash_builds.PRESETS, **contents) == here
    assert programs


@pytest.mark.parametrize("command", [["tune"], ["build", "--output-directory", "js"]], ids=lambda words: words[0])
def test_the_harness_sizes_a_script_and_explains_one_that_is_wrong(use_windows, tool, monkeypatch, capsys, command):
    tool.write("tâche.js", "exports.fill = function (list) { list.push({at: Date.now(), text: 'é' + list.length}); };")
    script = """var list = [], timer = setInterval(function () {
        require('./tâche').fill(list);
        if (list.length == 100) { clearInterval(timer); console.log(list[99].text, 1 / 3); }
    }, 1000);"""
    arguments = [*command, "--target", "host", "--json"]
    here = tool.json(*arguments, tool.write("main.js", script))

    programs = use_windows()
    monkeypatch.chdir(tool.folder)
    assert cli.main([*arguments, "main.js"]) == 0
    there = json.loads(capsys.readouterr().out)
    assert any(program.endswith("harness.exe") for program in programs)
    for figure in ("peak_live_bytes", "region_bytes"):
        assert there[figure] == pytest.approx(here[figure], rel=0.05)

    for wrong, reason in [("\nconsoel.log(1);", r"wrong\.js:2: .*consoel"), ("function f() { f(); } f();", "recurs")]:
        assert cli.main([*arguments, tool.write("wrong.js", wrong)]) != 0
        assert re.search(reason, capsys.readouterr().err)
