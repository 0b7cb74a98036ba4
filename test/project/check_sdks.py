"""Gives a built folder to the SDKs' own tools, and runs all suites and workloads on RISC-V. Use `make sdk-check`.

Nothing here reaches the network.
"""

import json
import os
import shutil
import subprocess
import tarfile

import pytest

import builds
import c_suites
from cmake_projects import Project
from command_line import Tool

PROGRAMS = builds.ROOT / "build/sdk-tools/bin"
BUILD = ("build", "main.js", "--target", "wasm32", "--output-directory", "js")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    tool = Tool(tmp_path_factory.mktemp("built"))
    tool.write("main.js", "print(1);")
    return tool.folder / "js", set(tool.json(*BUILD)["files"])


@pytest.fixture
def folder(built, tmp_path):
    return shutil.copytree(built[0], tmp_path / "js")


def run_offline(folder, program, *arguments):
    settings = {
        "IDF_TOOLS_PATH": str(folder.parent / "espressif"),
        "IDF_COMPONENT_CACHE_PATH": str(folder.parent / "espressif"),
        "PLATFORMIO_CORE_DIR": str(folder.parent / "platformio"),
        "PLATFORMIO_SETTING_ENABLE_TELEMETRY": "no",
        "PLATFORMIO_DISABLE_UPGRADE_CHECK": "true",
    }
    command = [PROGRAMS / program, *arguments]
    return subprocess.run(command, cwd=folder, env={**os.environ, **settings}, capture_output=True, check=False)


PACKERS = {
    "idf_component.yml": ("compote", "component", "pack", "--name", "duk_pool_app", "--dest-dir", "../packed"),
    "library.json": ("pio", "pkg", "pack", "--output", "../packed"),
}


@pytest.mark.parametrize("manifest", PACKERS)
def test_the_sdks_tool_packs_every_file_and_does_read_the_manifest(built, folder, manifest):
    (folder.parent / "packed").mkdir()
    done = run_offline(folder, *PACKERS[manifest])
    assert done.returncode == 0, done
    with tarfile.open(next(folder.parent.glob("packed/*gz"))) as archive:
        assert {os.path.normpath(name) for name in archive.getnames()} >= built[1]

    (folder / manifest).write_text(json.dumps({"name": "duk_pool_app", "version": "no version"}))
    assert run_offline(folder, *PACKERS[manifest]).returncode != 0


def test_the_component_registers_every_c_file(built, folder):
    """ESP-IDF's function is a stand-in that builds a library, with the warnings that ESP-IDF makes errors."""
    component = """
        set(ESP_PLATFORM 1)
        function(idf_component_register)
          cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "SRCS;INCLUDE_DIRS")
          add_library(duk_pool_app STATIC ${arg_SRCS})
          target_include_directories(duk_pool_app PUBLIC ${arg_INCLUDE_DIRS})
        endfunction()
        add_subdirectory(js)"""
    project = Project(folder.parent, component)
    project.configure("-Os -std=gnu17 -Wall -Wextra -Werror")
    project.build()
    assert project.output() == "1\n"


@pytest.mark.parametrize("name", c_suites.ON_OTHER_CPUS)
def test_the_suites_on_risc_v(tmp_path, name):
    board, switches = builds.riscv32(), [flag for flag in c_suites.SWITCHES[name] if flag != c_suites.LARGE]
    program = builds.compile_program(board, tmp_path / "suites", c_suites.arguments(["-Os", *switches]))
    assert builds.run(board, program).stdout == "all passed\n"


def test_each_workload_runs_on_risc_v_in_the_region_that_wasm32_proved(tool):
    project = Project(tool.folder, "add_subdirectory(js)")
    for script in builds.EIGHT_SCRIPTS:
        tool.write("main.js", b"\n".join(path.read_bytes() for path in builds.files_of(script)))
        tool(*BUILD, "--margin", "0")
        project.configure("-Os")
        project.build()
        assert project.output() == builds.stock_output(tool.folder / "main.js"), script
