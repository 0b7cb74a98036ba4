"""Copies the files that the manual lists for each part into an empty folder, and builds them there."""

import re
import shutil
import subprocess

import docutils.core
import docutils.nodes
import pytest

import freertos_builds
from builds import ROOT, STANDALONE
from duk_pool import paths
from duk_pool.duktape.locate import find_duktape

CORE = [ROOT / "duk_alloc_pool.c", ROOT / "duk_alloc_pool.h"]
# The one function of ours that duktape.c defines.
IN_DUKTAPE = "duk__pool_countdown_of"


def read_parts():
    """For each row of the manual's table, the other rows and the files that it names."""
    section = docutils.core.publish_doctree((ROOT / "docs/allocator.rst").read_text()).ids["files-to-copy"]
    [body] = section.findall(docutils.nodes.tbody)
    rows = ([re.findall(r"[^,\s][^,]*", cell.astext()) for cell in row] for row in body)
    return {name: (others, files) for [name], others, files in rows}


PARTS = read_parts()


def with_those_it_needs(part):
    return {part}.union(*map(with_those_it_needs, PARTS[part][0]))


def compiler_for(part):
    if part.startswith("FreeRTOS"):
        return ["gcc", STANDALONE, *freertos_builds.include_flags("portable/ThirdParty/GCC/Posix")]
    if part == "COLLECT_EARLY":
        return ["gcc", f"-I{find_duktape(None).place}"]
    return ["g++" if part.startswith("C++") else "gcc", STANDALONE]


@pytest.mark.parametrize("part", [part for part in PARTS if part != "Layout headers"])
def test_the_listed_files_are_enough_and_all_needed(tmp_path, part):
    parts = with_those_it_needs(part)
    for path in [*CORE, *(paths.MODULES / name for each in parts for name in PARTS[each][1])]:
        shutil.copy(path, tmp_path)
    copied = {path.name for path in tmp_path.iterdir()}
    switches = [f"-DDUK_ALLOC_POOL_{name}" for name in parts if name.isupper()]
    if "ARENA" in parts:
        switches += [f"-DDUK_ALLOC_POOL_{name}" for name in ("BY_ADDRESS", "CACHE", "BOUNDED_CACHE")]
    public = sorted(copied & {"duk_alloc_static.h", "duk_alloc_pool.hpp"})
    (tmp_path / "user.c").write_text("".join(f'#include "{name}"\n' for name in ["duk_alloc_pool.h", *public]))

    sources = sorted(path.name for path in tmp_path.glob("*.c"))
    command = [*compiler_for(part), *switches, "-H", "-r", *sources, "-o", "all.o"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert copied <= {*sources, *re.findall(r"(?m)^\.+ (\S+)$", done.stderr)}
    undefined = subprocess.check_output(["nm", "-uj", "all.o"], cwd=tmp_path, text=True).split()
    assert [name for name in undefined if "duk_" in name and name != IN_DUKTAPE] == []


def test_every_file_of_the_allocator_is_listed():
    listed = {paths.MODULES / name for _, files in PARTS.values() for name in files}
    assert listed == {*paths.MODULES.glob("duk_alloc_*"), *paths.MODULES.glob("freertos/*")}
