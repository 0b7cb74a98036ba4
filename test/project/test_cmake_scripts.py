"""The folder of `build` in a CMake project for 32-bit RISC-V. `make sdk-check` tries more of it."""

import shutil

from builds import ROOT
from cmake_projects import Project

SIZING = "sizing the heap"


def test_the_folder_follows_its_scripts_and_is_a_subdirectory(tmp_path):
    project = Project(
        tmp_path / "mon capteur é",
        f'add_subdirectory("{ROOT}" pool EXCLUDE_FROM_ALL)\n'
        'duk_alloc_pool_add_scripts(duk_pool_app SCRIPTS "j s/main.js" OPTIONS --target wasm32 --margin 0)',
    )
    module = project.folder / "j s/tâche.js"
    module.parent.mkdir()
    module.with_name("main.js").write_text("require('./tâche');", encoding="utf-8")
    module.write_text("print('first');")
    assert SIZING in project.configure()
    assert "duktape.c" in project.build()
    assert project.output() == "first\n"

    module.touch()
    assert SIZING not in project.build()

    module.rename(module.with_suffix(".gone"))
    for _ in range(2):
        assert "tâche" in project.build(succeeds=False)

    package = project.folder / "node_modules/divisor"
    package.mkdir(parents=True)
    (package / "package.json").write_text('{"main": "seven.js"}')
    (package / "seven.js").write_text("module.exports = 7;")
    (package / "two.js").write_text("module.exports = 2;")
    module.write_text("for (var a = [], i = 0; i < 50; i++) a.push({x: i / require('divisor')}); print(a[49].x);")
    assert "duktape.c" not in project.build()
    assert project.output() == "7\n"

    (package / "package.json").write_text('{"main": "two.js"}')
    project.build()
    assert project.output() == "24.5\n"

    other = Project(tmp_path / "other", "add_subdirectory(js)")
    shutil.copytree(project.folder / "build/duk_pool_app-src", other.folder / "js")
    shutil.rmtree(project.folder)
    other.configure()
    other.build()
    assert other.output() == "24.5\n"
