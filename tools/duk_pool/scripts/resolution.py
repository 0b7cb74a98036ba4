"""Finds the file that a module's id means, by node's rules."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import PoolError
from ..files import read_text

PACKAGES = "node_modules"
TYPESCRIPT_SUFFIXES = (".ts", ".mts", ".cts")
ES_MODULE_SUFFIXES = (".mjs", ".mts")
# What a package's "browser" field means by false.
EMPTY_MODULE = Path(__file__).parent / "device" / "empty.js"

_NODE_MODULES = """assert async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel
    dns domain events fs http http2 https inspector module net os path perf_hooks process punycode querystring
    readline repl stream string_decoder timers tls tty url util v8 vm wasi worker_threads zlib"""
_JAVASCRIPT_ENDINGS = ("", ".js", ".json", "/index.js", "/index.json", ".mjs", ".cjs")
_TYPESCRIPT_ENDINGS = (".ts", "/index.ts")
# Every module ends as CommonJS, and a device is not node: the other builds of a package come last.
_REQUIRING = ({"require", "default"}, {"import", "default"}, {"node", "require", "import", "default"})
_IMPORTING = (_REQUIRING[1], _REQUIRING[0], _REQUIRING[2])
_NAMED_ID = re.compile(r"""(?:\brequire\(|\bfrom|\bimport)\s*["']([^"'\n]+)["']""")
_PACKAGE_ID = re.compile(r"((?:@[^/]+/)?[^/]+)(.*)")


class Found(NamedTuple):
    """The file of a module. `is_by_name` says that the id named a package."""

    path: Path
    is_by_name: bool = False


def is_node_module(module_id: str) -> bool:
    return module_id.startswith("node:") or module_id.partition("/")[0] in _NODE_MODULES.split()


def _folders_above(folder: Path) -> Iterator[Path]:
    """`folder` and those above its real place, as pnpm's links need. Those in the current folder are relative."""
    real, current = folder.resolve(), Path.cwd().resolve()
    for each in (real, *real.parents):
        yield each.relative_to(current) if each.is_relative_to(current) else each


def package_folders(name: str, folder: Path) -> Iterator[Path]:
    """Each place where node looks for a package from `folder`, nearest first."""
    return (above / PACKAGES / name for above in _folders_above(folder) if above.name != PACKAGES)


def _real_folder(asker: Path, subpath: str) -> Path:
    """The folder that a relative id starts from. As in node, that is where the file really is, behind any link."""
    real = asker.resolve().parent
    is_same = os.path.realpath(os.path.normpath(asker.parent / subpath)) == os.path.realpath(real / subpath)
    return asker.parent if is_same else next(_folders_above(real))


def _target(entry: object, conditions: set[str]) -> str | None:
    if isinstance(entry, dict):
        entry = [value for condition, value in entry.items() if condition in conditions]
    if isinstance(entry, list):
        return next(filter(None, (_target(each, conditions) for each in entry)), None)
    return entry if isinstance(entry, str) else None


def _mapped(table: dict[str, object], key: str, choices: Sequence[set[str]]) -> str | None:
    """Looks `key` up in a package's "exports" or "imports". Of the patterns with a *, the most specific counts."""
    middle = ""
    if key not in table:
        halves = [pattern.split("*") for pattern in table if pattern.count("*") == 1]
        fitting = [
            (head, tail) for head, tail in halves if key.startswith(head) and key[len(head) + 1 :].endswith(tail)
        ]
        if not fitting:
            return None
        head, tail = max(fitting, key=lambda pair: (len(pair[0]), len(pair[1])))
        key, middle = f"{head}*{tail}", key[len(head) : len(key) - len(tail)]
    target = next(filter(None, (_target(table[key], conditions) for conditions in choices)), None)
    return target and target.replace("*", middle)


class Resolver:
    """Finds the files of modules. `manifests` has each package.json that was read."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.manifests: dict[Path, dict[str, Any]] = {}

    def manifest(self, folder: Path) -> dict[str, Any]:
        """The content of the folder's package.json, which is empty if there is no such file."""
        path = folder / "package.json"
        if path not in self.manifests and os.path.isfile(path):
            try:
                content = json.loads(read_text(path))
            except ValueError as error:
                raise PoolError(f"{path}: not valid JSON: {error}") from error
            self.manifests[path] = content if isinstance(content, dict) else {}
        return self.manifests.get(path, {})

    def _scope_of(self, path: Path) -> tuple[Path, dict[str, Any]]:
        """The folder and the content of the package.json that a file belongs to."""
        for folder in _folders_above(path.resolve().parent):
            if folder.name == PACKAGES:
                break
            if os.path.isfile(folder / "package.json"):
                # A package that is reached by a link keeps that path, which its modules are named after.
                folder = next((each for each in path.parents if each.resolve() == folder.resolve()), folder)  # noqa: PLW2901
                return folder, self.manifest(folder)
        return path.parent, {}

    def is_es_module(self, path: Path) -> bool:
        """Whether node takes the file for an ES module by its name and its package.json alone."""
        is_open = path.suffix in (".js", ".ts")
        return self._scope_of(path)[1].get("type") == "module" if is_open else path.suffix in ES_MODULE_SUFFIXES

    def _conditions(self, asker: Path) -> Sequence[set[str]]:
        return _IMPORTING if self.is_es_module(asker) else _REQUIRING

    def _needs_node(self, path: Path, seen: set[Path]) -> bool:
        """Whether a file, or one that it names by a relative id, needs a module of node's that nobody supplies."""
        seen.add(path)
        browser = self._scope_of(path)[1].get("browser")
        for module_id in _NAMED_ID.findall(read_text(path, keep_bytes=True)):
            is_replaced = isinstance(browser, dict) and module_id in browser
            if is_node_module(module_id) and not is_replaced and not self._by_name(module_id, path, True):
                return True
            part = self._file(path.parent, module_id) if module_id.startswith(".") else None
            if part and part not in seen and self._needs_node(part, seen):
                return True
        return False

    def _without_node(self, path: Path | None, for_browser: Path | None) -> Path | None:
        """A device is no browser either, so a file for browsers is taken only if the usual one cannot run."""
        return for_browser if for_browser and (not path or self._needs_node(path, set())) else path

    def _files(self, stem: str, prefers_typescript: bool = False, reads_main: bool = True) -> Iterator[str]:
        # TypeScript names a module by the file that it would compile to.
        typescript = [re.sub(r"(\.[cm]?)js$", r"\1ts", stem)] if stem.endswith("js") else []
        typescript += [stem + ending for ending in _TYPESCRIPT_ENDINGS]
        if prefers_typescript:
            yield from typescript
        for ending in _JAVASCRIPT_ENDINGS:
            if ending == "/index.js" and reads_main:
                main = self.manifest(Path(stem)).get("main")
                yield from self._files(f"{stem}/{main}", reads_main=False) if isinstance(main, str) else ()
            yield stem + ending
        yield from typescript

    def _file(self, folder: Path, subpath: str, prefers_typescript: bool = False) -> Path | None:
        names = map(os.path.normpath, self._files(os.path.join(folder, subpath), prefers_typescript))
        return next(map(Path, filter(os.path.isfile, names)), None)

    def _exported(self, package: Path, subpath: str, asker: Path) -> Path | None:
        exports = self.manifest(package)["exports"]
        table = exports if isinstance(exports, dict) and any(key.startswith(".") for key in exports) else {".": exports}
        usual = self._conditions(asker)
        targets = (_mapped(table, f".{subpath}", each) for each in (usual, [each | {"browser"} for each in usual]))
        path, for_browser = (self._file(package, target) if target else None for target in targets)
        return path if path == for_browser else self._without_node(path, for_browser)

    def _in_package(self, module_id: str, asker: Path) -> Path | None:
        parts = _PACKAGE_ID.match(module_id)
        if parts is None:
            return None
        name, subpath = parts.groups()
        own_folder, own = self._scope_of(asker)
        if own.get("name") == name and own.get("exports") is not None:
            return self._exported(own_folder, subpath, asker)
        for package in package_folders(name, asker.resolve().parent):
            manifest = self.manifest(package)
            if manifest.get("exports") is not None:
                return self._exported(package, subpath, asker)
            browser = manifest.get("browser")
            for_browser = self._file(package, browser) if isinstance(browser, str) and not subpath else None
            if path := self._without_node(self._file(package.parent, package.name + subpath), for_browser):
                return path
        return None

    def _imported(self, module_id: str, asker: Path) -> Found | None:
        """Looks up an id that begins with # in the "imports" of the nearest package.json."""
        folder, manifest = self._scope_of(asker)
        imports = manifest.get("imports")
        target = _mapped(imports, module_id, self._conditions(asker)) if isinstance(imports, dict) else None
        return self._find(target, folder / "package.json", False) if target and target[0] != "#" else None

    def _by_name(self, module_id: str, asker: Path, is_in_package: bool) -> Found | None:
        module_id = module_id.removeprefix("node:")
        # As in Duktape's own loader, an id that is not relative starts at the root. A package prefers other packages.
        at_root = self._file(self.root, module_id, asker.suffix in TYPESCRIPT_SUFFIXES)
        if at_root and at_root.resolve() != asker.resolve() and not is_in_package:
            return Found(at_root)
        if in_package := self._in_package(module_id, asker):
            return Found(in_package, is_by_name=True)
        return Found(at_root) if at_root else None

    def _find(self, module_id: str, asker: Path, is_in_package: bool) -> Found | None:
        if module_id.partition("/")[0] in (".", ".."):
            path = self._file(_real_folder(asker, module_id), module_id, asker.suffix in TYPESCRIPT_SUFFIXES)
            return Found(path) if path else None
        if module_id.startswith("#"):
            return self._imported(module_id, asker)
        return self._by_name(module_id, asker, is_in_package)

    def _for_browser(self, module_id: str, asker: Path, usual: Path | None) -> Found | None:
        """What the "browser" table of a package.json has in place of a file, or of an id that has no file."""
        folder, manifest = self._scope_of(usual or asker)
        table = manifest.get("browser")
        for key, target in table.items() if isinstance(table, dict) else ():
            if self._file(folder, key) == usual if usual else key == module_id:
                if target is False:
                    return Found(EMPTY_MODULE)
                path = self._file(folder, str(target))
                return Found(path, is_by_name=True) if path else self._by_name(str(target), asker, True)
        return None

    def find(self, module_id: str, asker: Path, is_in_package: bool = False) -> Found | None:
        """What `module_id` means in the file `asker`."""
        if not module_id or re.search(r"[\x00-\x1f]", module_id):
            return None
        usual = self._find(module_id, asker, is_in_package)
        for_browser = self._for_browser(module_id, asker, usual.path if usual else None)
        return for_browser if for_browser and (not usual or self._needs_node(usual.path, set())) else usual
