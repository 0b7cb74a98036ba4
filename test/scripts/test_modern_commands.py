"""build, tune and profile on today's JavaScript, and the folder as Cortex-M3 firmware."""

import shutil
from pathlib import Path

import pytest

import builds
import flash_builds
import reference_runs
import sweeps
from duk_pool.errors import PoolError
from duk_pool.harness import targets
from script_projects import node_output, write_project

CASES = Path(__file__).with_name("cases")
EXAMPLE = builds.ROOT / "examples/typescript"
# The second line of each fails.
FAILING = {
    "thrown after await": "async function f() { await 0;\n  throw new Error('low'); }\nf();",
    "rejected": "new Promise((_, reject) =>\n  setTimeout(() => reject(new Error('low')), 5));",
    "thrown by a polyfill": "const seen = new WeakSet();\nseen.add(1);",
    "thrown by a helper": "const pair: any = 5;\nconst [first] = pair;",
}


def firmware_output(folder, scratch):
    board = targets.cortex_m3()
    files = {path.name: path.read_bytes() for path in (*folder.glob("*.[ch]"), EXAMPLE / "firmware.c")}
    objects = flash_builds.compile_folder(board.compiler, scratch, files)
    return builds.run(board, builds.compile_program(board, scratch / "firmware", objects)).stdout


def test_the_example_runs_as_on_node_and_keeps_nothing_of_this_machine(tool):
    result = tool.json("build", EXAMPLE / "main.ts", "--output-directory=js")
    printed = firmware_output(tool.folder / "js", tool.folder / "objects")
    assert printed == node_output(EXAMPLE / "main.ts")
    assert printed.count("heater") >= 3
    assert {"duk_pool.d.ts", "LICENSE.core-js.txt"} <= set(result["files"])
    assert str((builds.ROOT / "node_modules/eventemitter3/package.json").resolve()) in result["inputs"]
    assert [path.name for path in (tool.folder / "js").iterdir() if str(builds.ROOT) in path.read_text("latin-1")] == []


def test_classes_maps_and_async_fit_a_small_part(tool, record_figure):
    result = tool.json("build", CASES / "modern/main.ts", "--target=cortex-m3", "--strip", "--output-directory=js")
    assert firmware_output(tool.folder / "js", tool.folder / "objects") == ".............s0=18 s1=24 s2=30\n"
    assert result["region_bytes"] <= 14000
    assert result["firmware_flash_bytes"] <= 256000
    record_figure(f"cases/modern: {result['region_bytes']} bytes of heap, {result['firmware_flash_bytes']} of flash")


def test_an_es5_package_is_found_without_a_transpiler(tmp_path):
    files = {
        "src/main.js": "print(require('halve')(8));",
        "node_modules/halve/package.json": '{"name": "halve", "main": "lib/halve.js"}',
        "node_modules/halve/lib/halve.js": "module.exports = function (n) { return n / 2; };",
    }
    assert reference_runs.output_of("tune", write_project(tmp_path, files, packages=())) == "4\n"


def test_a_constant_in_a_loop_keeps_its_value():
    assert reference_runs.output_of("tune", CASES / "const-loop/main.js") == "off 0\noff 1\noff 2\n"


def test_a_profile_follows_the_map_that_a_script_brings(tool):
    shutil.copytree(CASES / "source-map", tool.folder, dirs_exist_ok=True)
    largest = tool.json("profile", "main.js", "--target=wasm32", "--out=page.html")["sites"][0]
    assert (largest["file"], largest["line"]) == ("main.ts", 7)
    assert "const store: Store" in tool.read("page.html")


def test_a_leak_through_a_polyfill_is_charged_to_the_line_that_calls_it(tool):
    text = "type Id = number;\nconst seen = new Set<Id>();\nsetInterval(() =>\n  seen.add(seen.size), 1000);"
    write_project(tool.folder, {"main.ts": text})
    leaks = tool.json("profile", "main.ts", "--target=wasm32", "--run-for=200")["leaks"]
    assert [(leak["file"], leak["line"]) for leak in leaks] == [("main.ts", 4)]


@pytest.mark.parametrize("kind", sweeps.cases(FAILING, usually=["rejected", "thrown by a helper"]))
def test_an_error_stops_the_build_at_the_line_that_was_typed(tmp_path, kind):
    script = write_project(tmp_path, {"main.ts": FAILING[kind]})
    with pytest.raises(PoolError, match=r"main\.ts:2: \w*Error: .*\n    ") as caught:
        reference_runs.output_of("build", script, "--target=wasm32")
    assert FAILING[kind].split("\n")[1].strip() in str(caught.value)


def test_errors_on_the_device_name_the_files_and_lines_that_were_typed(tmp_path):
    files = {
        "main.ts": "import { fail } from './lib/a';\n\nconst show = (e: any) => print(e.fileName, e.lineNumber);\n"
        "fail().catch(show);\ntry { require('./b'); } catch (error) { show(error); }",
        "lib/a.ts": "type A = 1;\n\nexport async function fail() {\n  await 0;\n  throw new Error();\n}",
        "b.js": "throw new Error();\n//# sourceMappingURL=b.map",
        "b.map": '{"sources": ["src/b.ts"], "mappings": "AAMA"}',
    }
    printed = reference_runs.output_of("build", write_project(tmp_path, files), "--target=wasm32")
    assert printed == "src/b.ts 7\nlib/a.ts 5\n"


def test_es5_that_lacks_a_built_in_is_told_of_the_flag(tool):
    assert "--transpile" in tool("tune", tool.write("main.js", "new Map();"), status=2).stderr
