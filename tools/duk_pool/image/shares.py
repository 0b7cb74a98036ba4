"""Divides an image among the scripts and packages that it holds, so that their flash can be measured."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .c_image import HEADING, CImage
from .contents import Contents
from .heap import Accessor, Heap, Object, Property

POLYFILLS = "polyfills and helpers"
PRERUN_DATA = "global data of prerun code"
SYMBOL = "duk__share_"

_POINTER_BYTES = """\
#if defined(DUK_USE_HEAPPTR16)
#define DUK__POINTER_BYTES sizeof(void *)
#else
#define DUK__POINTER_BYTES 0
#endif"""


class Shares(NamedTuple):
    """`c_text` never ships. It defines an array for each of `names`, as large as that share of the image."""

    names: list[str]
    c_text: str


def _owner_of(file: str) -> str:
    package = re.match(r"(?:.*/)?node_modules/((?:@[^/]+/)?[^/]+)", file)
    return f"package {package[1]}" if package else file or POLYFILLS


def _parts_of(target: Object) -> Iterator[object]:
    for entry in target.properties:
        yield entry.key
        yield from entry.value if isinstance(entry.value, Accessor) else [entry.value]
    yield from (*target.items, *target.bound, *target.links, target.prototype)
    if target.code is not None:
        yield from (target.code, *target.code.constants)


def _is_native(entry: Property) -> bool:
    return isinstance(entry.value, Object) and entry.value.kind == "native"


def _owners(heap: Heap, contents: Contents) -> dict[object, str]:
    """What several files use counts for the first. What belongs to the engine has the owner ""."""
    functions = {each: _owner_of(each.code.file) for each in contents.objects if each.code is not None}
    natives = [each for each in contents.objects if each.kind == "native"]
    holders = [each for each in contents.objects if each.kind == "plain" and any(map(_is_native, each.properties))]
    built_in = [*heap.strings, *heap.builtins, *natives, *holders, heap.out_of_memory]
    owners: dict[object, str] = dict.fromkeys(built_in, "")
    owners.update((part, "") for each in natives for part in _parts_of(each) if part not in contents.objects)
    owners.update(functions.items())

    def claim(parts: Iterable[object], owner: str) -> None:
        waiting = list(parts)
        while waiting:
            if (part := waiting.pop()) not in owners:
                owners[part] = owner
                waiting += _parts_of(part) if isinstance(part, Object) else ()

    for function, owner in functions.items():
        claim(_parts_of(function), owner)
    for script, content in contents.scripts.items():
        claim([content], _owner_of(script.name))
    claim(contents.objects, PRERUN_DATA)
    return owners


def shares_of(heap: Heap, contents: Contents, image: CImage) -> Shares:
    owners, members = _owners(heap, contents), defaultdict(list)
    names = [*image.names.items(), *{name: (target, name) for target, name in image.tables.items()}.values()]
    for item, name in names:
        if owners.get(item):
            members[owners[item]].append(name)
    pointers = Counter(place.partition(".")[0] for place in image.places)
    arrays = []
    for number, own in enumerate(members.values()):
        sizes = "".join(f"\n\t+ sizeof(duk__flash.{name})" for name in own)
        pointer_count = sum(pointers[name] for name in own)
        arrays.append(f"const char {SYMBOL}{number}[{pointer_count} * DUK__POINTER_BYTES{sizes}] = {{1}};")
    return Shares(list(members), "\n".join([HEADING, image.struct_definition(), _POINTER_BYTES, *arrays, ""]))
