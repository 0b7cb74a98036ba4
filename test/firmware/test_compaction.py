"""With --compact, scripts and C code work while every poll moves the heap and poisons the old places."""

import re
import tempfile
from pathlib import Path

import pytest

import builds
import reference_runs
import sweeps
from duk_pool import processes
from duk_pool.firmware.folder import files_of
from duk_pool.formats.table import Machine, arena_table
from duk_pool.harness.targets import program_text
from duk_pool.harness.workspace import Workspace
from duk_pool.program.discovery import discover
from duk_pool.program.images import folder_to_prove
from duk_pool.progress import no_progress
from flash_builds import CHECKED, CORTEX_M3, LIBRARIES, compile_folder
from script_projects import node_output

HERE = Path(__file__).parent
KINDS = HERE / "js/moved.js"
WHOLE_CORPUS = sorted((HERE.parent / "scripts/corpus").glob("*.*"))
CORPUS = sweeps.cases(WHOLE_CORPUS, usually=WHOLE_CORPUS[::5])
REGION_BYTES = 200 << 10
FORCED = ["-DDUK_ALLOC_POOL_COMPACT_ALWAYS", "-DDUK_ALLOC_POOL_DEBUG"]
NO_COMPRESSION = ["-UDUK_USE_HEAPPTR16", "-UDUK_USE_STRTAB_PTRCOMP", "-UDUK_USE_BUFLEN16", "-UDUK_USE_OBJSIZES16"]
RARE_PARTS = ["DUK_USE_LITCACHE_SIZE=16", "DUK_USE_CACHE_CATCHER"]
ENGINES = {
    "checked": (CHECKED, []),
    # It has values of 8 bytes.
    "cortex-m3": (CORTEX_M3, []),
    "uncompressed": (CHECKED, [*NO_COMPRESSION, "DUK_USE_HOBJECT_HASH_PART"]),
    "rare parts": (
        CHECKED,
        ["DUK_POOL_NO_SPEED_CHANGES", "DUK_USE_INTERRUPT_COUNTER", "DUK_USE_DEBUGGER_SUPPORT", *RARE_PARTS],
    ),
}


def in_callbacks(library, use):
    """The library loads in one callback, and is used in three more."""
    again = f"function use(left) {{ {use.read_text()} if (left) setTimeout(use, 1, left - 1); }} setTimeout(use, 1, 2);"
    hidden = "var print = console.log, module, exports;"
    return f"{hidden}\n{library.read_text()}\n{again}"


def folder_of(scripts):
    _, project = reference_runs.parsed("build", *scripts, "--target=wasm32", "--compact")
    with tempfile.TemporaryDirectory() as scratch:
        workspace = Workspace(project.settings, project.settings.target, Path(scratch), no_progress, [])
        return processes.on_worker(lambda: folder_to_prove(project, discover(project, workspace), workspace))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    library = tmp_path_factory.mktemp("library") / "underscore.js"
    library.write_text(in_callbacks(*LIBRARIES["underscore"]))
    return folder_of([*CORPUS, KINDS, library])


@pytest.fixture(scope="module", params=sweeps.cases(ENGINES, usually=["checked"]))
def outputs_of(request, folder, tmp_path_factory):
    platform, options = ENGINES[request.param]
    place, target = tmp_path_factory.mktemp("moving"), platform.target()
    word = 4 if platform is CORTEX_M3 else 8
    builds.write_header(arena_table(REGION_BYTES, Machine(word, word, True, True, True)), place)
    changes = builds.options_of(["DUK_USE_ASSERTIONS", *options])
    files = files_of(folder.with_options(changes).with_header((place / "pool_config.h").read_text()))
    files["moving_board.c"] = (HERE / "programs/moving_board.c").read_bytes()
    objects = compile_folder([*target.compiler, *platform.flags, *FORCED], place, files)
    program = builds.compile_program(target, place / "firmware", [*platform.flags, *objects])

    def outputs(*names, texts=()):
        for name, text in texts:
            (place / name).write_text(text)
        done = processes.run(target.command(str(program), [*names, *(f"@{name}" for name, _ in texts)]), place, 300)
        printed = program_text(done.stdout + done.stderr)
        assert done.returncode == 0, printed[-4000:]
        _, *parts = re.split(r"(?m)^== @?(.*)\n", printed)
        return dict(zip(parts[::2], parts[1::2]))

    return outputs


def test_each_kind_of_value_survives_from_flash_and_from_text(outputs_of):
    expected = "same\n" * 7 + ",".join(f"{number} made here" for number in range(6)) + "\n"
    assert outputs_of(KINDS.name, texts=[("text.js", KINDS.read_text())]) == {KINDS.name: expected, "text.js": expected}


def test_the_corpus_prints_what_node_prints(outputs_of):
    for first in range(0, len(CORPUS), 8):
        some = CORPUS[first : first + 8]
        assert outputs_of(*(path.name for path in some)) == {path.name: node_output(path) for path in some}


def test_a_library_in_flash_survives(outputs_of):
    assert outputs_of("underscore.js") == {"underscore.js": 3 * builds.stock_output(*LIBRARIES["underscore"])}


def test_a_library_that_is_compiled_on_the_device_survives(outputs_of):
    paths = LIBRARIES["mustache"]
    assert outputs_of(texts=[("library.js", in_callbacks(*paths))]) == {"library.js": 3 * builds.stock_output(*paths)}


def test_what_c_code_keeps(outputs_of):
    pins = "two pins: stayed\none pin: stayed\nno pin: moved\nexternal: moved\n"
    assert outputs_of("@")[""] == (
        f"fixed buffer, view of 16\n{pins}dynamic buffer, view of 16\n{pins}TypeError\n"
        "own block, a thread, a thread\nduring a call: stayed\nduring a suspended call: stayed\nsettled\n"
        "true\none long gap\n"
    )
