"""Finds the file that a module's id means, by node's rules."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import PoolError
from ..files import read_text

PACKAGES = "node_modules"
TYPESCRIPT_SUFFIXES = (".ts", ".mts", ".cts")

_NODE_MODULES = """assert async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel
    dns domain events fs http http2 https inspector module net os path perf_hooks process punycode querystring
    readline repl stream string_decoder timers tls tty url util v8 vm wasi worker_threads zlib"""
_JAVASCRIPT_ENDINGS = ("", ".js", ".json", "/index.js", "/index.json", ".mjs", ".cjs")
_TYPESCRIPT_ENDINGS = (".ts", "/index.ts")
# Every module ends as CommonJS, and a device is not node: the other builds of a package come last.
_CONDITIONS = ({"require", "default"}, {"import", "default"}, {"node", "require", "import", "default"})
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


def _target(entry: object, conditions: set[str]) -> str | None:
    if isinstance(entry, dict):
        entry = [value for condition, value in entry.items() if condition in conditions]
    if isinstance(entry, list):
        return next(filter(None, (_target(each, conditions) for each in entry)), None)
    return entry if isinstance(entry, str) else None


def _mapped(table: dict[str, object], key: str) -> str | None:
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
    target = next(filter(None, (_target(table[key], conditions) for conditions in _CONDITIONS)), None)
    return target and target.replace("*", middle)


class Resolver:
    """Finds the files of modules. `manifests` has each package.json that was read."""

    def __init__(self, root: Path) -> None:
        self._root = root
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

    def _in_package(self, module_id: str, folder: Path) -> Path | None:
        parts = _PACKAGE_ID.match(module_id)
        for package in package_folders(parts[1], folder) if parts else ():
            assert parts is not None
            exports = self.manifest(package).get("exports")
            if exports is not None:
                has_subpaths = isinstance(exports, dict) and any(key.startswith(".") for key in exports)
                target = _mapped(exports if has_subpaths else {".": exports}, f".{parts[2]}")
                return self._file(package, target) if target else None
            if path := self._file(package.parent, package.name + parts[2]):
                return path
        return None

    def _imported(self, module_id: str, asker: Path) -> Found | None:
        """Looks up an id that begins with # in the "imports" of the nearest package.json."""
        for folder in (*asker.parents, *_folders_above(asker.parent)):
            if manifest := self.manifest(folder):
                imports = manifest.get("imports")
                target = _mapped(imports, module_id) if isinstance(imports, dict) else None
                return self.find(target, folder / "package.json") if target and target[0] != "#" else None
        return None

    def find(self, module_id: str, asker: Path, is_in_package: bool = False) -> Found | None:
        """What `module_id` means in the file `asker`."""
        if not module_id or re.search(r"[\x00-\x1f]", module_id):
            return None
        is_typescript = asker.suffix in TYPESCRIPT_SUFFIXES
        if module_id.partition("/")[0] in (".", ".."):
            path = self._file(asker.parent, module_id, is_typescript)
            return Found(path) if path else None
        if module_id.startswith("#"):
            return self._imported(module_id, asker)
        module_id = module_id.removeprefix("node:")
        # As in Duktape's own loader, an id that is not relative starts at the root. A package prefers other packages.
        at_root = self._file(self._root, module_id, is_typescript)
        if at_root and at_root.resolve() != asker.resolve() and not is_in_package:
            return Found(at_root)
        if in_package := self._in_package(module_id, asker.parent):
            return Found(in_package, is_by_name=True)
        return Found(at_root) if at_root else None
