"""build --max-ram and --max-flash, and the flash of each script."""

import re

import pytest

import reference_runs
from duk_pool.errors import DoesNotFitError
from duk_pool.sizing.budgets import Budget, check_budget
from script_projects import write_project

FILES = {
    "main.js": "require('./table'); var kept = [];\nwhile (kept.length < 50) kept.push({ n: require('@a/b') });",
    "table.js": f"exports.text = '{'t' * 5000}';",
    "node_modules/@a/b/index.js": f"exports.text = require('./more') + '{'i' * 1000}';",
    "node_modules/@a/b/more.js": f"module.exports = '{'m' * 1500}';",
}


@pytest.fixture(scope="module")
def sizing(tmp_path_factory):
    script = write_project(tmp_path_factory.mktemp("budgets"), FILES, packages=())
    return reference_runs.sizing_of("build", script, "--target=cortex-m3")


def test_a_budget_bounds_the_printed_figures(sizing):
    ram, flash = sizing.ram_bytes + sizing.stack_bytes, sizing.flash.linked_bytes
    check_budget(sizing, Budget(ram, flash))
    with pytest.raises(DoesNotFitError, match=rf"(?s)RAM is {ram} bytes, which is 1 more.*main\.js:2: .*--margin"):
        check_budget(sizing, Budget(ram - 1, flash))
    with pytest.raises(DoesNotFitError, match=r"(?s)1 more than --max-flash.*the compiler.*table\.js.*--strip saves"):
        check_budget(sizing, Budget(ram, flash - 1))


def test_each_script_and_package_has_its_own_flash(sizing):
    sizes = {name: size for name, size, _ in sizing.flash.scripts}
    assert list(sizes) == ["table.js", "package @a/b", "main.js"]
    assert 5000 < sizes["table.js"] < 5400
    assert 2500 < sizes["package @a/b"] < 3300


def test_above_a_budget_the_old_files_stay(tool):
    (tool.folder / "js").mkdir()
    flags = ["--max-ram=1K", "--max-flash=64K", "--header", tool.write("old.h", "old"), "--output-directory=js"]
    message = tool("build", tool.write("x.js", "print(1);"), *flags, "--target=wasm32", status=1).stderr
    assert re.search(r"(?s)more than --max-ram.*more than --max-flash", message)
    assert (list((tool.folder / "js").iterdir()), tool.read("old.h")) == ([], "old")
