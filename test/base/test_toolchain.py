"""Compiling through a cache that is damaged, full or read-only, and with no compiler. No engine is needed."""

import errno
import os
import re
import shlex
import shutil
import sys
import types
from pathlib import Path

import pytest

from builds import ROOT
from duk_pool import cache, processes, toolchain
from duk_pool.errors import PoolError
from duk_pool.progress import terminal_progress


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("DUK_POOL_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("ZIG_GLOBAL_CACHE_DIR", raising=False)
    monkeypatch.setattr(cache, "_temporary", [])
    cache.take_notes()
    return tmp_path / "cache"


@pytest.fixture
def compiled(monkeypatch):
    """Gets a command for each run of a compiler."""
    commands, compile_to = [], toolchain.compile_to
    monkeypatch.setattr(toolchain, "compile_to", lambda *given: (commands.append(given[1]), compile_to(*given)))
    return commands


@pytest.fixture
def status_of(tmp_path_factory):
    """Builds a program in a new scratch folder, as the engines are, and runs it."""

    def build_and_run(status, name="x.c"):
        scratch = tmp_path_factory.mktemp("scratch")
        (scratch / name).write_text(f"int main(void) {{ return {status}; }}")
        program = toolchain.build_cached("x", [shutil.which("gcc"), name], [scratch / name], "Install it", scratch)
        return processes.run([str(program)]).returncode

    return build_and_run


DAMAGE = {
    "emptied": lambda path: path.write_bytes(b""),
    "overwritten": lambda path: path.write_bytes(b"\xff" * path.stat().st_size),
    "deleted": Path.unlink,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_to_any_file_is_mended_by_compiling_once(folder, status_of, compiled, damage):
    assert status_of(7) == 7
    paths = list(folder.iterdir())
    for path in paths:
        DAMAGE[damage](path)
        assert (status_of(7), status_of(7)) == (7, 7)
    assert len(compiled) == 1 + len(paths) > 2


def test_a_program_that_may_no_longer_run_is_built_again(folder, status_of):
    status_of(7)
    for path in folder.iterdir():
        path.chmod(0o644)
    assert status_of(7) == 7


def test_zig_is_made_to_build_its_damaged_c_library_again(folder, tmp_path):
    """The script fails as zig does, which takes a minute over the library."""
    (folder / "zig/h").mkdir(parents=True)
    script = """cd "$ZIG_GLOBAL_CACHE_DIR"
        if [ -d h ]; then echo "wasm-ld: error: unknown file type: $PWD/o/9adf/libc.a" >&2; exit 1; fi
        touch "$1" """
    toolchain.compile_to(tmp_path / "x", ["sh", "-c", script], "")
    assert (tmp_path / "x").exists()


def make_read_only(folder, monkeypatch):
    """Rights do not bind root, who runs the tests in a container."""
    touch = Path.touch

    def refuse(path):
        if folder in path.parents:
            raise OSError(errno.EROFS, os.strerror(errno.EROFS))
        touch(path)

    monkeypatch.setattr(Path, "touch", refuse)


def fill(_folder, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: types.SimpleNamespace(total=1 << 30, free=4096))


@pytest.mark.parametrize(("block", "cause"), [(make_read_only, "Read-only file system"), (fill, "disk is full")])
def test_a_cache_that_takes_nothing_is_still_read_and_nothing_is_compiled_twice(
    folder, monkeypatch, status_of, compiled, block, cause
):
    status_of(1)
    before = set(folder.iterdir())
    block(folder, monkeypatch)
    assert (status_of(1), len(compiled), cache.take_notes()) == (1, 1, [])
    assert ([status_of(2), status_of(3), status_of(2)], len(compiled)) == ([2, 3, 2], 3)
    (note,) = cache.take_notes()
    assert re.search(f"{re.escape(str(folder))}: .*{cause}.*DUK_POOL_CACHE", note)
    assert set(folder.iterdir()) == before


def test_a_command_without_a_cache_says_so_and_leaves_nothing(folder, tool, monkeypatch):
    folder.write_text("not a folder")
    (tool.folder / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(tool.folder / "temporary"))
    assert "a file is in its way" in tool("stats", tool.write("x.log", "A 0x10 8\n")).stderr
    assert list(tool.folder.glob("temporary/*")) == []


def test_a_disk_that_fills_under_the_compiler_is_named_and_no_package_is_blamed(tmp_path):
    (tmp_path / "x.c").write_text("int x;")
    (tmp_path / "x.s").symlink_to("/dev/full")
    with pytest.raises(PoolError, match=r"gcc failed because a disk is full.*DUK_POOL_CACHE") as raised:
        toolchain.compile_to(tmp_path / "x.s", ["gcc", "-S", "x.c"], "Install it", tmp_path)
    # That would make the command try again on a slower target.
    assert not isinstance(raised.value, toolchain.CompileError)


def test_a_pipe_gets_one_line_when_duktape_is_compiled_and_else_none(status_of, capsys):
    def said_while_building(*programs):
        with terminal_progress():
            for program in programs:
                status_of(*program)
        return capsys.readouterr().err

    assert re.fullmatch("duk-pool: compiling Duktape, .*\n", said_while_building((1, "duktape.c"), (2, "duktape.c")))
    assert said_while_building((1, "duktape.c"), (3, "duk_pool_image.c")) == ""


def test_without_a_compiler_the_advice_installs_the_extras_packages_into_this_python(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CC", raising=False)
    monkeypatch.setitem(sys.modules, "ziglang", None)
    with pytest.raises(PoolError, match="no C compiler") as raised:
        toolchain.host_compiler()
    command = str(raised.value).partition("running: ")[2]
    extra = re.findall('"(.*?)"', re.search(r"(?m)^portable = .*", (ROOT / "pyproject.toml").read_text())[0])
    assert shlex.split(command) == [sys.executable, "-m", "pip", "install", *extra]
    # cmd.exe knows only double quotes, and outside them < and > redirect.
    assert not set("'<>") & set(re.sub('".*?"', "", command))


def test_a_wrong_cc_is_not_answered_with_another_compiler_to_install(monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler -O2")
    with pytest.raises(PoolError, match=r"no-such-compiler is not installed.*correct CC"):
        toolchain.host_compiler()
