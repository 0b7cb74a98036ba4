"""The flash that each polyfill adds to the image on the Cortex-M3: alone, and to a program that has the usual ones."""

from __future__ import annotations

import subprocess
from pathlib import Path

import builds
import flash_builds
from duk_pool.harness import targets
from duk_pool.image import Script
from duk_pool.scripts.corrections import Corrections
from duk_pool.scripts.modules import Modules
from duk_pool.scripts.reader import Reader
from subjects import Figures

_USUAL = {
    "class": "class A extends B { f() {} }",
    "for-of": "for (const a of b);",
    "Promise": "new Promise(f);",
    "async": "async function f() {}",
    "Map": "new Map();",
}
_OTHERS = {
    "spread and destructuring": "const [a] = [...b];",
    "generators": "function* f() {}",
    "async generators": "async function* f() { for await (const a of b); }",
    "#private": "class C { #a = 1; f() { return this.#a++; } }",
    "Set": "new Set();",
    "WeakMap": "new WeakMap();",
    "Promise.all": "Promise.all(a);",
    "Promise.any": "Promise.any(a);",
    "Array.from": "Array.from(a);",
    "Object.entries": "Object.entries(a);",
    "includes": "a.includes(b);",
    "find": "a.find(b);",
    "flat": "a.flat();",
    "padStart": "a.padStart(b);",
    "replaceAll": "a.replaceAll(b);",
    "matchAll": "a.matchAll(b);",
    "cause": "a.cause;",
    "named groups": "/(?<a>b)/;",
    "Buffer": "Buffer.from(a);",
    "map of typed arrays": "new Uint8Array(a).map(b);",
}


def _image_bytes(folder: Path, *statements: str) -> int:
    path = folder / "main.js"
    path.write_text("\n".join(f"{{ {statement} }}" for statement in statements), encoding="ascii")
    reader = Reader(None, builds.ROOT, transpiles_all=True, corrections=Corrections.NAMED)
    support = [Script(source.name, source.text) for source in Modules([reader.script(path)], reader).support]
    files = flash_builds.configure(scripts=[Script("empty.js", "")], prerun=support)
    [image] = flash_builds.compile_folder([*targets.cortex_m3().compiler, "-Os"], folder, files, ["duk_pool_image.c"])
    sizes = subprocess.run(["arm-none-eabi-size", image], capture_output=True, text=True, check=True).stdout
    return int(sizes.splitlines()[1].split()[0])


def added_bytes(folder: Path) -> Figures:
    none, usual = _image_bytes(folder), _image_bytes(folder, *_USUAL.values())
    figures: Figures = {f"flash for {', '.join(_USUAL)} together": usual - none}
    for name, statement in {**_USUAL, **_OTHERS}.items():
        figures[f"flash for {name}, alone"] = _image_bytes(folder, statement) - none
    for name, statement in _OTHERS.items():
        figures[f"flash for {name}, beside those"] = _image_bytes(folder, *_USUAL.values(), statement) - usual
    return figures
