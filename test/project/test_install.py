"""Each way of installing, from a folder outside the checkout."""

import hashlib
import os
import shutil
import subprocess
import sys
import tarfile

import pytest

import builds
import sweeps
from builds import ROOT
from duk_pool.duktape.locate import find_duktape

DUKTAPE = find_duktape(None).place
EXAMPLE = ROOT / "examples/zero_config.c"
ON_STOCK_DUKTAPE = f"""
add_executable(app {EXAMPLE})
target_link_libraries(app duk_alloc_pool::duk_alloc_pool duktape)
"""
ON_LOW_MEMORY_DUKTAPE = f"""
duk_alloc_pool_add_duktape(engine OPTION_FILES low_memory ptrcomp DEFINES DUK_USE_FASTINT)
add_executable(app {EXAMPLE})
target_link_libraries(app engine)
"""
PYTHON = f"-DPython3_EXECUTABLE={sys.executable}"


def run(folder, *command, **options):
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def repository(tmp_path):
    """The working tree's files, as a git repository of their own."""
    folder = tmp_path / "repository"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "build", "node_modules", "__pycache__"))
    run(folder, "git", "init", "-b", "main")
    run(folder, "git", "add", ".")
    run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Test")
    return folder


def build_consumer(folder, body, *flags):
    (folder / "CMakeLists.txt").write_text(f"cmake_minimum_required(VERSION 3.18)\nproject(consumer C)\n{body}")
    run(folder, "cmake", "-B", "build", *flags)
    run(folder, "cmake", "--build", "build")
    return run(folder, "build/app")


def test_add_subdirectory_needs_no_python_and_adds_no_tests(tmp_path):
    body = f"add_subdirectory({ROOT} pool)\n{ON_STOCK_DUKTAPE}"
    assert build_consumer(tmp_path, body, "-DCMAKE_DISABLE_FIND_PACKAGE_Python3=ON") == "42\n"
    assert "lint" not in run(tmp_path, "cmake", "--build", "build", "--target", "help").split()


def test_fetch_content_and_duktape_from_an_archive(tmp_path, repository):
    archive = tmp_path / "duktape.tar.xz"
    with tarfile.open(archive, "w:xz", preset=0) as tar:
        tar.add(DUKTAPE, "duktape-2.7.0/src")
    body = f"include(FetchContent)\nFetchContent_Declare(pool GIT_REPOSITORY {repository.as_uri()} GIT_TAG main)\n"
    body += f"FetchContent_MakeAvailable(pool)\n{ON_LOW_MEMORY_DUKTAPE}"
    flags = [PYTHON, f"-DDUKTAPE_ARCHIVE_URL={archive.as_uri()}"]
    digest = hashlib.sha256(archive.read_bytes()).hexdigest()
    assert build_consumer(tmp_path, body, *flags, f"-DDUKTAPE_ARCHIVE_SHA256={digest}") == "42\n"
    # Not being the release, this archive must fail the release's hash.
    done = subprocess.run(["cmake", "-B", "other", *flags], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode != 0
    assert "hash" in done.stdout + done.stderr


def test_find_package_pkg_config_and_a_header_that_follows_its_log(tmp_path, repository):
    run(repository, "cmake", "-B", "build")
    run(repository, "cmake", "--build", "build")
    run(repository, "cmake", "--install", "build", "--prefix", tmp_path / "prefix")
    shutil.rmtree(repository)

    (tmp_path / "x.log").write_text("A 0x10 1000\n")
    (tmp_path / "size.c").write_text(
        '#include <stdio.h>\n#include "pool_config.h"\nint main(void) { printf("%d", DUK_POOL_REGION_SIZE); }\n'
    )
    shutil.make_archive(tmp_path / "duktape", "tar", DUKTAPE)
    in_flash = ON_LOW_MEMORY_DUKTAPE.replace("ptrcomp", "ptrcomp rom SOURCE_DIR duktape.tar")
    body = f"""find_package(duk_alloc_pool 1.0 REQUIRED)\n{in_flash}
        add_executable(size size.c)
        target_link_libraries(size duk_alloc_pool::duk_alloc_pool)
        duk_alloc_pool_fit_header(size LOGS x.log OPTIONS --align 8 --margin 0)"""
    assert build_consumer(tmp_path, body, PYTHON, f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}") == "42\n"
    assert 1000 < int(run(tmp_path, "build/size")) < 1400
    (tmp_path / "x.log").write_text("A 0x10 5000\n")
    run(tmp_path, "cmake", "--build", "build")
    assert 5000 < int(run(tmp_path, "build/size")) < 5600

    path = {**os.environ, "PKG_CONFIG_PATH": str(next(tmp_path.glob("prefix/**/pkgconfig")))}
    flags = run(tmp_path, "pkg-config", "--cflags", "--libs", "duk_alloc_pool", env=path).split()
    run(tmp_path, "gcc", EXAMPLE, *flags, "-lduktape")
    assert run(tmp_path, "./a.out") == "42\n"


def test_copying_two_files_over_the_extra(tmp_path):
    for name in ("duk_alloc_pool.c", "duk_alloc_pool.h"):
        shutil.copy(ROOT / name, tmp_path)
    parts = [ROOT / "test/project/programs/old_caller.c", "duk_alloc_pool.c"]
    run(tmp_path, "gcc", "-std=c99", "-DDUK_ALLOC_POOL_TRACK_WASTE", "-I.", *parts, "-lduktape")
    assert run(tmp_path, "./a.out") == "7+14+21\n"


def test_pip_installs_a_wheel_an_sdist_and_a_git_url(tool, repository):
    folder = tool.folder
    run(folder, sys.executable, "-m", "build", "--outdir", "dist", repository)
    run(folder, sys.executable, "-m", "venv", "environment")
    tool.command = [str(folder / "environment/bin/duk-pool")]
    pip, log = "environment/bin/pip", builds.log_of("baseline")
    wheel, sdist = next(folder.glob("dist/*.whl")), next(folder.glob("dist/*.tar.gz"))

    # The wheel was built from the sdist.
    for package in sweeps.cases([sdist, f"git+{repository.as_uri()}", wheel], usually=[wheel]):
        run(folder, pip, "uninstall", "--yes", "duk-alloc-pool")
        run(folder, pip, "install", package)
        assert tool.json("stats", log)["peak_live_bytes"] == 23505
        tool("fit", log, "--pools-only", "--out-pool-config", "c.json")
        tool("replay", log, "--pool-config", "c.json")
        tool("tight_counts_borrow", "--alloc-log", log, "--pool-config", "c.json")
        tool("configure", "--output-directory", "duktape", "--option-file", "low_memory")
        assert tool.json("tune", tool.write("x.js", "print(1);"))["region_bytes"] > 20000
        assert "pip install matplotlib" in tool("report", log, "--out", "x.html", status=2).stderr
    run(folder, pip, "install", f"{wheel}[report]")
    tool("report", log, "--out", "x.html")
    assert "Fits in" in tool.read("x.html")
