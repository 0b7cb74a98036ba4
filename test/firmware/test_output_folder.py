"""Writing a folder over an earlier one: kills, edits, and builds at the same time. No engine is needed."""

import itertools
import json
import multiprocessing
import os
import shutil
import subprocess
import sys
import time

import pytest

from duk_pool import files
from duk_pool.errors import PoolError
from duk_pool.firmware import output_folder

INCLUDE = b'#include "duk_config.h"\n'
OLD = {
    "CMakeLists.txt": b"one\ntwo\n",
    "duk_config.h": b"/* options */\n",
    "duktape.c": INCLUDE + b"int engine;\n",
    "duk_pool_image.c": INCLUDE + b"int old_image;\n",
    "duk_pool_gone.c": INCLUDE + b"int gone;\n",
    "pool_config.h": b"#define SIZE 2768\n",
}
NEW = {
    **{name: content for name, content in OLD.items() if name != "duk_pool_gone.c"},
    "duk_pool_image.c": INCLUDE + b"int new_image;\n",
    "duk_pool_added.c": INCLUDE + b"int added;\n",
    "pool_config.h": b"#define SIZE 14224\n",
}
RECORDS = {"duk_pool_files.json", "duk_pool_digests.txt"}
KILLED = 9
FORK = multiprocessing.get_context("fork")


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "js"


def write(folder, contents):
    notes = []
    output_folder.write(folder, contents, [], notes)
    return notes


def write_as_the_last_release(folder, contents):
    files.write_files({folder / name: content for name, content in contents.items()})
    (folder / "duk_pool_files.json").write_text(json.dumps(sorted(contents), indent=2) + "\n")


def is_killed_while_writing(folder, contents, step):
    """The process dies, with no chance to tidy up, just before that change to the disk."""

    def die_at_the_step():
        steps = itertools.count()

        def watch(event, arguments):
            is_change = event in ("os.rename", "os.remove") or (event == "open" and arguments[2] & os.O_WRONLY)
            if is_change and next(steps) == step:
                os._exit(KILLED)

        sys.addaudithook(watch)
        write(folder, contents)

    process = FORK.Process(target=die_at_the_step)
    process.start()
    process.join()
    assert process.exitcode in (0, KILLED)
    return process.exitcode == KILLED


def sources_in(folder):
    return {name: (folder / name).read_bytes() for name in {*OLD, *NEW} if (folder / name).exists()}


def times_in(folder):
    return {path.name: path.stat().st_mtime_ns for path in folder.iterdir()}


def copies_in(folder):
    return {path.name: path.read_bytes() for path in folder.glob("duk_pool_edits/*")}


@pytest.mark.parametrize("before", [{}, OLD], ids=["first build", "rebuild"])
@pytest.mark.parametrize("after", [OLD, NEW], ids=["then the old", "then the new"])
def test_a_kill_at_any_step_leaves_no_mix_that_compiles_and_the_next_build_mends_it(folder, before, after):
    states = set()
    for step in itertools.count():
        shutil.rmtree(folder, ignore_errors=True)
        if before:
            write(folder, before)
            os.utime(folder / "duktape.c", (1, 1))
        if not is_killed_while_writing(folder, NEW, step):
            break
        found = sources_in(folder)
        states.add("old" if found == before else "new" if found == NEW else found["duk_config.h"][:6])

        output_folder.refuse_foreign(folder)
        assert write(folder, after) == []
        assert sources_in(folder) == after
        assert set(os.listdir(folder)) == {*after, *RECORDS}
        assert not before or (folder / "duktape.c").stat().st_mtime == 1
    assert states == {"old", b"#error"}
    assert sources_in(folder) == NEW


def test_a_file_that_cannot_be_replaced_leaves_a_folder_that_says_why_it_does_not_compile(folder, monkeypatch):
    def replace(draft, path):
        if path.name == "pool_config.h":
            raise PermissionError(13, "Access is denied")
        draft.replace(path)

    write(folder, OLD)
    monkeypatch.setattr(output_folder, "replace", replace)
    with pytest.raises(PoolError, match=r"pool_config\.h: cannot write: Access is denied\. The folder will not"):
        write(folder, NEW)
    done = subprocess.run(["gcc", "-fsyntax-only", folder / "duktape.c"], capture_output=True, text=True, check=False)
    assert done.returncode
    assert "did not finish writing this folder" in done.stderr
    assert not list(folder.glob(".*"))


def test_a_killed_first_build_of_the_last_release_is_finished(folder):
    write_as_the_last_release(folder, NEW)
    for name in ("duk_pool_files.json", "pool_config.h"):
        (folder / name).rename(folder / f".{name}.77.tmp")
    (folder / ".mine.c.77.tmp").touch()
    assert write(folder, NEW) == []
    assert set(os.listdir(folder)) == {*NEW, *RECORDS, ".mine.c.77.tmp"}


def test_unchanged_files_keep_their_times_and_the_list_has_the_names(folder):
    write(folder, OLD)
    for path in folder.iterdir():
        os.utime(path, (1, 1))
    before = times_in(folder)
    write(folder, OLD)
    assert times_in(folder) == before
    names = output_folder.write(folder, NEW, [], [])
    assert {name for name, _ in times_in(folder).items() & before.items()} == {
        "CMakeLists.txt",
        "duk_config.h",
        "duktape.c",
    }
    assert json.loads((folder / "duk_pool_files.json").read_text()) == names == sorted([*NEW, "duk_pool_digests.txt"])


def test_a_second_build_waits_for_the_first(folder):
    write(folder, OLD)
    may_start = FORK.Event()
    second = FORK.Process(target=lambda: may_start.wait() and write(folder, NEW))
    second.start()
    with files.locked(folder):
        may_start.set()
        time.sleep(0.3)
        assert sources_in(folder) == OLD
    second.join()
    assert sources_in(folder) == NEW


@pytest.mark.parametrize(
    ("name", "remedy"),
    [
        ("duk_config.h", "--fixup-file"),
        ("CMakeLists.txt", "your own CMakeLists.txt"),
        ("pool_config.h", "--margin"),
        ("duk_pool_gone.c", "a file of your own"),
    ],
)
def test_each_edit_is_kept_and_the_note_gives_the_right_way(folder, name, remedy):
    for number, edit in enumerate([b"first", b"second"], 1):
        write(folder, OLD)
        (folder / name).write_bytes(edit)
        (note,) = write(folder, NEW)
        assert remedy in note
        assert str(folder / "duk_pool_edits" / f"{name}.{number}.orig") in note
        assert sources_in(folder) == NEW
    assert copies_in(folder) == {f"{name}.1.orig": b"first", f"{name}.2.orig": b"second"}
    assert write(folder, NEW) == []


def test_a_kill_loses_neither_an_edit_nor_the_word_of_it(folder):
    for step in itertools.count():
        shutil.rmtree(folder, ignore_errors=True)
        write(folder, OLD)
        (folder / "duk_config.h").write_bytes(b"mine")
        if not is_killed_while_writing(folder, NEW, step):
            break
        assert "duk_pool_edits" in "".join(write(folder, NEW))
        assert copies_in(folder) == {"duk_config.h.1.orig": b"mine"}
    assert step > 10


def test_line_ends_that_git_converted_and_a_deleted_file_are_no_edits(folder):
    write(folder, OLD)
    for path in folder.iterdir():
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
        os.utime(path, (1, 1))
    (folder / "CMakeLists.txt").unlink()
    assert write(folder, NEW) == []
    assert set(os.listdir(folder)) == {*NEW, *RECORDS}
    assert (folder / "duktape.c").stat().st_mtime == (folder / "duk_config.h").stat().st_mtime == 1


def test_in_a_folder_of_the_last_release_all_that_is_replaced_is_kept_once(folder):
    write_as_the_last_release(folder, {**OLD, "duk_config.h": b"mine"})
    (note,) = write(folder, NEW)
    assert "cannot tell whether you edited it" in note
    kept = {f"{name}.1.orig": OLD[name] for name in ("duk_pool_image.c", "duk_pool_gone.c", "pool_config.h")}
    assert copies_in(folder) == {**kept, "duk_config.h.1.orig": b"mine"}
    assert write(folder, OLD) == []


def test_configure_replaces_a_foreign_file_and_keeps_a_copy(folder):
    files.write_files({folder / "duk_config.h": b"mine", folder / "main.c": b"untouched"})
    notes = []
    output_folder.write(folder, NEW, [], notes, replaces_foreign=True)
    assert sources_in(folder) == NEW
    assert copies_in(folder) == {"duk_config.h.1.orig": b"mine"}
    assert (folder / "main.c").read_bytes() == b"untouched"
    assert "duk_pool_edits" in notes[0]
