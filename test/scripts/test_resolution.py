"""Which file an id means, and what the firmware calls it."""

import json
import subprocess
from pathlib import Path

import pytest

from duk_pool.errors import PoolError
from duk_pool.scripts.resolution import Resolver
from script_projects import program_of, write_project

MANIFESTS = {
    "main": {"main": "lib/start"},
    "main-folder": {"main": "lib"},
    "main-gone": {"main": "gone.js"},
    "@scope/name": {"main": "./lib/start.js"},
    "plain-exports": {"main": "index.js", "exports": "./lib/start.js"},
    "conditions": {"exports": {"browser": "./index.js", "import": "./index.js", "require": {"default": "./lib/a.js"}}},
    "subpaths": {
        "exports": {
            ".": ["./index.js"],
            "./first": "./lib/a.js",
            "./all/*": "./lib/*.js",
            "./all/st*": "./index.js",
            "./all/index": None,
        }
    },
}
IDS = """main main/lib/a main/package.json main-folder main-gone @scope/name @scope/name/lib/a.js plain-exports
    plain-exports/index.js conditions subpaths subpaths/first subpaths/all/a subpaths/all/start subpaths/all/index
    subpaths/lib/a.js single near absent @scope ./data ./data.json ./folder ./folder/ .. #pins #absent"""
ASK_NODE = """for (const id of process.argv.slice(2)) {
    try { console.log(require.resolve(id)); } catch (error) { console.log(null); } }"""


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_each_id_means_the_file_that_it_means_to_node():
    files = {"app/src/main.js": ASK_NODE, "app/package.json": json.dumps({"imports": {"#pins": "./src/data.json"}})}
    for name, manifest in MANIFESTS.items():
        files[f"node_modules/{name}/package.json"] = json.dumps(manifest)
        files.update((f"node_modules/{name}/{each}.js", "") for each in ("index", "lib/index", "lib/start", "lib/a"))
    others = "node_modules/single.js node_modules/near/index.js app/node_modules/near/index.js app/index.js"
    files.update(dict.fromkeys([*others.split(), "app/src/data.json", "app/src/folder/index.json"], "{}"))
    main = write_project(Path(), files, packages=())

    ids = IDS.split()
    by_node = subprocess.run(["node", main, *ids], capture_output=True, text=True, check=True).stdout.splitlines()
    found = [Resolver(main.parent).find(module_id, main) for module_id in ids]
    assert dict(zip(ids, (str(each.path.resolve()) if each else "null" for each in found))) == dict(zip(ids, by_node))
    assert by_node.count("null") == 6


def test_a_package_s_build_for_node_is_the_last_choice():
    files = {
        "main.js": "require('both'); require('node-only');",
        "node_modules/both/package.json": '{"exports": {"node": "./node.js", "default": "./any.js"}}',
        "node_modules/node-only/package.json": '{"exports": {"node": "./node.js"}}',
        **{f"node_modules/{name}.js": "" for name in ("both/node", "both/any", "node-only/node")},
    }
    assert program_of(files).names == ["node_modules/both/any.js", "node_modules/node-only/node.js"]


def test_a_package_s_build_for_browsers_is_taken_only_if_the_usual_one_needs_node():
    manifests = {
        "plain": {"browser": "web.js"},
        "whole": {"browser": "web.js"},
        "table": {"browser": {"./index.js": "./web.js"}},
        "without": {"browser": {"crypto": False}},
        "exported": {"exports": {"browser": "./web.js", "default": "./index.js"}},
    }
    files = {"main.js": "".join(f"require('{name}');" for name in manifests)}
    for name, manifest in manifests.items():
        texts = {
            "package.json": json.dumps(manifest),
            "web.js": "",
            "index.js": "require('crypto');" * (name != "plain"),
        }
        files.update((f"node_modules/{name}/{file}", text) for file, text in texts.items())
    names = [name.removeprefix("node_modules/") for name in program_of(files).names]
    assert names == [
        "plain/index.js",
        "whole/web.js",
        "table/web.js",
        "without/index.js",
        "empty.js",
        "exported/web.js",
    ]


def test_a_relative_id_starts_where_a_linked_file_really_is():
    files = {"app/main.js": "require('./link'); require('../lib/real');", "app/part.js": "", "lib/part.js": ""}
    write_project(Path(), {**files, "lib/real.js": "require('./part');"}, packages=())
    Path("app/link.js").symlink_to("../lib/real.js")
    assert program_of(files, packages=()).names == ["link.js", "../lib/part.js"]


def test_typescript_prefers_its_own_files_to_their_stale_output():
    files = {"main.ts": "import './a.js'; import './b'; import './c';", "a.ts": "", "a.js": "", "b/index.ts": ""}
    assert program_of({**files, "c.js": ""}).names == ["a.ts", "b/index.ts", "c.js"]


def test_names_start_at_node_modules_wherever_it_is_and_never_clash(tmp_path):
    files = {
        "a/b/main.js": "require('linked'); require('twice');",
        "a/node_modules/twice/index.js": "",
        "store/linked/index.js": "require('./part'); require('twice');",
        "store/linked/part.js": "",
        "store/node_modules/twice/index.js": "",
    }
    write_project(Path(), files, packages=())
    Path("a/node_modules/linked").symlink_to(tmp_path / "store/linked")
    assert program_of(files, packages=()).names == [
        "node_modules/linked/index.js",
        "node_modules/linked/part.js",
        "node_modules/twice/index.js",
        "../node_modules/twice/index.js",
    ]


def test_the_user_s_file_supplies_a_module_of_node_s_and_hides_no_package_from_another():
    files = {"main.js": "require('lib'); require('debug');", "fs.js": "", "debug.js": ""}
    files.update({"node_modules/lib.js": "require('node:fs'); require('debug');", "node_modules/debug.js": ""})
    assert program_of(files).names == ["node_modules/lib.js", "fs.js", "node_modules/debug.js", "debug.js"]


def test_ids_without_a_file_are_listed_with_their_lines_and_a_remedy():
    main = """// require('comment')
        var quote = /'/, text = "require('string')"; other.require('method');
        function never() { return require('./sirne'); }
        require('./typed');"""
    typed = "interface A {\n  a: number;\n}\nimport fs from 'node:fs';\nfs.open(require(\n  'dayjs'));"
    notes = [missing.note for missing in program_of({"main.js": main, "typed.ts": typed}).modules.missing]
    assert [note.partition(", so")[0] for note in notes] == [
        "main.js:3: cannot find module './sirne'",
        "typed.ts:4: cannot find module 'node:fs'",
        "typed.ts:6: cannot find module 'dayjs'",
    ]
    assert "Supply your own as fs.js" in notes[1]
    assert "install it with npm" in notes[2]


def test_a_damaged_manifest_is_named():
    with pytest.raises(PoolError, match=r"node_modules/a/package\.json: not valid JSON"):
        program_of({"main.js": "require('a');", "node_modules/a/package.json": "{"})
