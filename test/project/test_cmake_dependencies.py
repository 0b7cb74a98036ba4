"""CMake runs the tool again when any of its sources changes."""

import subprocess
from pathlib import Path

from builds import ROOT
from duk_pool import paths

PROJECT = f"""cmake_minimum_required(VERSION 3.18)
project(listing NONE)
include("{ROOT}/cmake/functions.cmake")
_duk_alloc_pool_find_tool()
file(WRITE "${{CMAKE_BINARY_DIR}}/files.txt" "${{tool_files}}")
"""


def test_the_results_depend_on_every_source_of_the_tool(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(PROJECT)
    subprocess.run(["cmake", "-B", "build"], cwd=tmp_path, check=True, capture_output=True)
    listed = set(map(Path, (tmp_path / "build/files.txt").read_text().split(";")))

    folders = (ROOT / "tools/duk_pool", ROOT / "tools/c", paths.APP, paths.FLASH)
    found = [
        *(path for folder in folders for path in folder.rglob("*")),
        *paths.MODULES.glob("*"),
        *ROOT.glob("*.[ch]"),
    ]
    sources = {path for path in found if path.suffix in (".py", ".c", ".h", ".js", ".mjs")}
    assert sorted({*sources, *paths.CONFIGS.glob("*.yaml")} - listed) == []
