"""Runs the tool in Python for Windows, under wine. Use `make windows-check`.

No compiler runs under wine, so gcc.exe and zig.exe are stand-ins for mingw-w64 and zig outside it.
"""

import gzip
import json
import os
import re

import pytest

import builds
import wine
from command_line import Tool


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("wine")
    with wine.running(prefix):
        machine = wine.Windows(prefix, tmp_path_factory.mktemp("work"))
        with machine.compiling():
            yield machine


@pytest.fixture
def there(windows, tmp_path):
    folder = windows.work / tmp_path.name / "mes projets é"
    folder.mkdir(parents=True)
    return wine.WindowsTool(windows, folder)


def contents_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("compiler", ["gcc", "zig"])
def test_logs_give_the_same_table_and_the_second_run_compiles_nothing(windows, there, tool, compiler):
    if compiler == "zig":
        del there.environment["WINEPATH"]
    log = gzip.decompress(builds.log_of("baseline").read_bytes()).replace(b"\n", b"\r\n")
    name, before = tool.write("tâche 1.log", log), len(windows.compiled)
    there.write(name, log)
    flags = ["--header", "out/pool.h", "--out-pool-config", "out/pool.json"]
    expected = tool.json("fit", name, *flags)["region_bytes"]
    assert there.json("fit", rf"{there.path}\{name}", *flags)["region_bytes"] == expected
    assert contents_of(there.folder / "out") == contents_of(tool.folder / "out")
    assert {arguments[0] == "cc" for arguments in windows.compiled[before:]} == {compiler == "zig"}

    windows.compiled.clear()
    assert there.json("stats", name)["peak_live_bytes"] == 23505
    there("replay", name, "--pool-config", r"out\pool.h")
    assert windows.compiled == []


def test_configure_writes_the_same_files(there, tool):
    for each in (there, tool):
        each.write("my options.yaml", "DUK_USE_FASTINT: true\r\n")
        each("configure", "--option-file=low_memory", "--option-file=my options.yaml", "--output-directory=out")
    assert contents_of(there.folder / "out") == contents_of(tool.folder / "out")


def test_build_in_wasmtime_writes_the_same_folder_and_replaces_it(windows, there, tool):
    script = """var list = [], timer = setInterval(function () {\r
        require('./lib/tâche').fill(list);\r
        if (list.length == 50) { clearInterval(timer); print(list[49].text); }\r
    }, 1000);"""
    for each in (there, tool):
        (each.folder / "lib").mkdir()
        each.write("lib/tâche.js", "exports.fill = function (list) { list.push({text: 'é' + list.length}); };")
        each.write("main.js", script)
    expected = tool.json("build", "main.js", "--target=wasm32", "--output-directory=my js")
    build = ["build", rf"{there.path}\main.js", "--output-directory", rf"{there.path}\my js"]
    earlier = set(windows.temporary.iterdir())
    found = there.json(*build)
    assert (found["target"], found["ram_bytes"]) == ("wasm32", expected["ram_bytes"])
    assert contents_of(there.folder / "my js") == contents_of(tool.folder / "my js")

    windows.compiled.clear()
    there.write("my js/CMakeLists.txt", "# mine")
    assert r"my js\duk_pool_edits\CMakeLists.txt.1.orig" in there(*build).stderr
    assert there.read("my js/CMakeLists.txt") == tool.read("my js/CMakeLists.txt")
    assert windows.compiled == []

    assert re.search(
        r"wrong\.js:2: .*consoel",
        there("build", there.write("wrong.js", "\r\nconsoel.log(1);"), *build[2:], status=2).stderr,
    )
    assert set(windows.temporary.iterdir()) == earlier


def test_tune_runs_the_harness_as_a_program_of_windows(there, tool):
    flags = ["tune", "main.js", "--target=host"]
    for each in (there, tool):
        each.write("main.js", "var list = []; while (list.length < 200) { list.push({n: list.length}); }")
    assert there.json(*flags)["region_bytes"] == pytest.approx(tool.json(*flags)["region_bytes"], rel=0.05)


def test_a_damaged_cache_is_mended_and_one_on_a_missing_drive_gets_a_note(there):
    stats = ["stats", there.write("x.log", "A 0x10 8\n")]
    there.environment["DUK_POOL_CACHE"] = rf"{there.path}\my cache"
    expected = there(*stats).stdout
    libraries = list(there.folder.glob("my cache/*.dll"))
    assert libraries
    for library in libraries:
        library.write_bytes(b"")
    assert there(*stats).stdout == expected

    there.environment["DUK_POOL_CACHE"] = r"Q:\no such drive"
    assert r"cannot write to the cache Q:\no such drive" in there(*stats).stderr


def test_a_changed_header_with_an_accent_in_its_path_is_compiled_again(there):
    program = """
import pathlib, subprocess, tempfile
from duk_pool import toolchain
for status in (3, 4):
    pathlib.Path("status.h").write_text(f"#define STATUS {status}")
    with tempfile.TemporaryDirectory() as scratch:
        pathlib.Path(scratch, "x.c").write_text('#include "status.h"\\nint main(void) { return STATUS; }')
        command = [*toolchain.host_compiler(), f"-I{pathlib.Path.cwd()}", "x.c"]
        print(subprocess.call([toolchain.build_cached("x.exe", command, [], "", pathlib.Path(scratch))]))
"""
    assert there.python(program).split() == ["3", "4"]


WRITER = """
import os, pathlib, sys, threading
from duk_pool import errors
from duk_pool.firmware import output_folder
folder = pathlib.Path("my js")
def write(version):
    output_folder.write(folder, {name: version.encode() for name in ("duk_config.h", "a.c", "b.c")}, [], [])
def show():
    print(*((folder / name).read_text()[:6] for name in ("duk_config.h", "a.c", "b.c")))
"""
FOLDER = {"duk_config.h", "a.c", "b.c", "duk_pool_files.json", "duk_pool_digests.txt"}


def test_a_file_that_is_open_is_waited_for_and_then_named(there):
    program = """
write("1")
threading.Timer(0.3, open(folder / "b.c").close).start()
write("2")
show()
with open(folder / "b.c"):
    try:
        write("3")
    except errors.PoolError as error:
        print(error)
show()
write("3")
show()
"""
    waited, message, unfinished, finished = there.python(WRITER + program).splitlines()
    assert (waited, unfinished, finished) == ("2 2 2", "#error 3 2", "3 3 3")
    assert message.startswith(r"my js\b.c: cannot write")
    assert set(os.listdir(there.folder / "my js")) == FOLDER


def test_builds_at_the_same_time_take_turns_and_a_killed_one_holds_no_lock(there):
    program = """
import subprocess
if sys.argv[1:] == ["die"]:
    sys.addaudithook(lambda event, given: event == "os.rename" and given[1].endswith("b.c") and os._exit(9))
if sys.argv[1:]:
    for turn in range(10):
        write(sys.argv[1] + str(turn))
else:
    for names in (["die"], "xyz"):
        print(*(each.wait() for each in [subprocess.Popen([sys.executable, __file__, name]) for name in names]))
        show()
"""
    assert re.fullmatch(
        r"9\n#error die0 old\n0 0 0\n(.9) \1 \1\n",
        there.python(WRITER + "if not sys.argv[1:]: write('old')" + program),
    )
    assert set(os.listdir(there.folder / "my js")) == FOLDER


def test_an_interruption_ends_a_child_and_its_own_child(there):
    program = """
import _thread, os, subprocess, sys, threading, time
from duk_pool import processes
if sys.argv[1:] == ["grandchild"]:
    with open("held", "w"):
        time.sleep(60)
    open("survived", "w").close()
elif sys.argv[1:] == ["child"]:
    subprocess.run([sys.executable, __file__, "grandchild"])
else:
    def interrupt():
        while not os.path.exists("held"):
            time.sleep(0.1)
        _thread.interrupt_main()
    threading.Thread(target=interrupt).start()
    try:
        processes.on_worker(lambda: processes.run([sys.executable, __file__, "child"]))
    except KeyboardInterrupt:
        # Windows removes no file that is open.
        time.sleep(1)
        os.remove("held")
        print("ended")
"""
    assert there.python(program) == "ended\n"
    assert not (there.folder / "survived").exists()


def test_the_advice_for_a_missing_compiler_reaches_pip_through_cmd(there):
    there.environment.update(WINEPATH="", PYTHONPATH=there.path)
    there.write("pip.py", "import json, sys; print(json.dumps(sys.argv[1:]))")
    advice = there("stats", there.write("x.log", "A 0x10 8\n"), status=2).stderr.partition("running: ")[2]
    there.write("advice.bat", f"@{advice.strip()}\r\n".encode("cp437"))
    cmd = Tool(there.folder)
    cmd.command = ["wine", "cmd", "/c"]
    action, *packages = json.loads(cmd("advice.bat", env=there.environment).stdout)
    assert (action, [re.match(r"(\w+)>=", each)[1] for each in packages]) == ("install", ["ziglang", "wasmtime"])
