"""Which module may import which, and their names."""

import ast
from collections import Counter

import pytest

from builds import ROOT

TOOL = ROOT / "tools/duk_pool"
# Each imports only from those after it. All may import the other modules of tools/duk_pool itself.
ORDER = (
    *("cli", "commands", "reporters", "pipeline", "sizing", "fitting", "profiling", "program", "diagnosis"),
    *("harness", "firmware", "image", "scripts", "duktape", "formats"),
)
PACKAGES = set(ORDER) - {"cli", "pipeline"}


def modules_in(*folders):
    return sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py"))


def imports_of(text, package=()):
    """Each as the parts of its full name, wherever it stands in the module."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else ()
            yield from ((*start, *filter(None, (node.module or "").split(".")), alias.name) for alias in node.names)


def upward_imports(path, text):
    def height(part):
        return len(ORDER) - ORDER.index(part) if part in ORDER else 0

    parts = path.relative_to(TOOL.parent).with_suffix("").parts
    inside = [name for name in imports_of(text, parts[:-1]) if name[0] == "duk_pool" and len(name) > 1]
    return [".".join(name) for name in inside if height(name[1]) > height(parts[1])]


def test_the_order_has_every_package():
    assert {path.parent.name for path in TOOL.glob("*/*.py")} == PACKAGES


def test_the_packages_import_only_downward():
    found = {path: upward_imports(path, path.read_text(encoding="utf-8")) for path in modules_in(TOOL)}
    assert {path: names for path, names in found.items() if names} == {}


@pytest.mark.parametrize(
    ("module", "text"),
    [
        ("image/x.py", "from ..sizing.size import Sizing"),
        ("image/x.py", "def late():\n    from .. import cli"),
        ("image/__init__.py", "import duk_pool.harness"),
        ("cache.py", "from .formats import table"),
    ],
)
def test_an_upward_import_is_seen_in_any_form(module, text):
    assert upward_imports(TOOL / module, text)


@pytest.mark.parametrize(
    ("importers", "barred"),
    [
        ("tools", modules_in("devtools", "bench", "test")),
        ("devtools", modules_in("bench", "test")),
        ("bench", modules_in("test")),
        ("test", [path for path in modules_in("bench", "test") if path.parent != ROOT / "test/support"]),
    ],
    ids=["tools", "devtools", "bench", "test"],
)
def test_no_test_is_imported_and_tests_and_benchmarks_stay_apart(importers, barred):
    names = {"test", "bench", *(path.stem for path in barred)}
    imports = {path: imports_of(path.read_text(encoding="utf-8"), ("own",) * 3) for path in modules_in(importers)}
    assert [(path, name[0]) for path in imports for name in imports[path] if name[0] in names] == []


def test_no_two_modules_share_a_name():
    """A package counts as a module of its folder's name."""
    found = modules_in("tools", "devtools", "bench", "test")
    names = Counter(path.parent.name if path.stem == "__init__" else path.stem for path in found)
    assert [name for name, count in names.items() if count > 1] == []


def test_the_tests_have_a_folder_for_each_package():
    folders = {path.relative_to(ROOT / "test").parts[0] for path in ROOT.glob("test/**/test_*.py")}
    assert folders == {*PACKAGES, "base", "allocator", "project"}
