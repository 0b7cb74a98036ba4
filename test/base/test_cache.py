"""What the cache keeps, and what it drops."""

import os
import subprocess
import sys

import pytest

from builds import ROOT
from duk_pool import cache

COMMAND = """
import sys
from duk_pool import cache

cache._MAX_BYTES = 1 << 20

def make(draft):
    draft.write_bytes(bytes(300 << 10))

for name in sys.argv[1:]:
    cache.made(name, name, make)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("DUK_POOL_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_above_the_limit_the_entries_used_longest_ago_go_and_other_files_stay(folder):
    def run_command(*names):
        for path in folder.glob("*"):
            os.utime(path, (0, path.stat().st_mtime - 1000))
        subprocess.run([sys.executable, "-c", COMMAND, *names], cwd=ROOT / "tools", check=True)
        return {path.name.split("-")[-1] for path in folder.iterdir() if path.suffix != ".ref"}

    folder.mkdir()
    (folder / "notes.txt").write_text("mine")
    run_command("a")
    run_command("b")
    assert run_command("c") == {"notes.txt", "a", "b", "c"}
    assert run_command("a", "d") == {"notes.txt", "a", "c", "d"}
    assert run_command("b") == {"notes.txt", "a", "d", "b"}


def test_an_entry_that_is_used_while_the_cache_is_listed_stays(folder, monkeypatch):
    used, unused = (cache.made(name, name, lambda draft: draft.write_text("text")) for name in "ab")
    for path in folder.iterdir():
        os.utime(path, (0, 0))
    listing = list(os.scandir(folder))

    def list_and_use(_):
        yield from listing
        cache.find("a", "a")

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", list_and_use)
        patch.setattr(cache, "_MAX_BYTES", 0)
        cache._drop_least_used.__wrapped__(folder)
    assert (used.exists(), unused.exists()) == (True, False)


def test_an_entry_is_made_once_for_each_key():
    def text_for(key, text):
        return cache.made("x", key, lambda draft: draft.write_text(text)).read_text()

    assert [text_for(1, "first"), text_for(1, "again"), text_for(2, "other")] == ["first", "first", "other"]


def test_a_failure_leaves_no_entry(folder):
    def fail(draft):
        draft.write_text("half")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cache.made("x", 1, fail)
    assert list(folder.iterdir()) == []
