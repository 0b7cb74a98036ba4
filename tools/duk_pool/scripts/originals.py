"""Finds the files that a script was generated from, by the source map that it brings."""

from __future__ import annotations

import base64
import json
import os
import posixpath
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from ..files import read_text
from .source import Source, read_source
from .source_maps import SourceMap

_COMMENT = re.compile(r"//[#@] *sourceMappingURL=(\S+)\s*\Z")
_SCHEME = re.compile(r"^[a-z][\w+.-]+://[^/]*")


@dataclass(frozen=True)
class Originals:
    """A source map and the files that it points to, in its order. `inputs` are the files that were read."""

    map: SourceMap
    sources: tuple[Source, ...]
    inputs: tuple[Path, ...]


def _original(script: Source, folder: Path, address: str, content: object) -> Source:
    """Reads one source of a map. Its name leaves out the part of an absolute path above the script's folder."""
    address = re.sub(r"[\x00-\x1f]", "", unquote(address)).replace("\\", "/")
    if not address.startswith("file:"):
        address = _SCHEME.sub(".", address)
    address = _SCHEME.sub("", address)
    path = Path(os.path.normpath(folder / address))
    is_absolute = bool(re.match(r"/|[A-Za-z]:", address))
    if is_absolute and not path.is_relative_to(script.path.parent.resolve()):
        name = path.name
    else:
        relative = Path(os.path.relpath(path, script.path.parent)).as_posix()
        name = posixpath.normpath(posixpath.join(posixpath.dirname(script.name), relative))
    # The map's own copy is the text that its lines refer to.
    if isinstance(content, str):
        return Source(path, name, content.replace("\r\n", "\n"))
    return read_source(path, name) if os.path.isfile(path) else Source(path, name, "")


def originals_of(script: Source) -> Originals | None:
    """Reads the script's source map, if it names one. Raises ValueError or PoolError if the map is unusable."""
    comment = _COMMENT.search(script.text)
    if comment is None:
        return None
    inputs, folder = [], script.path.parent
    if comment[1].startswith("data:"):
        head, _, data = comment[1].partition(",")
        content = json.loads(base64.b64decode(data) if head.endswith("base64") else unquote(data))
    else:
        inputs.append(folder / unquote(comment[1]))
        content, folder = json.loads(read_text(inputs[0])), inputs[0].parent
    fields = content if isinstance(content, dict) else {}
    mappings, addresses, texts = (fields.get(key) for key in ("mappings", "sources", "sourcesContent"))
    if not (isinstance(mappings, str) and isinstance(addresses, list) and addresses):
        raise ValueError("it has no mappings or no sources")
    texts = dict(enumerate(texts)) if isinstance(texts, list) else {}
    root = str(fields.get("sourceRoot") or "")
    sources = tuple(
        _original(script, folder, posixpath.join(root, str(address)), texts.get(index))
        for index, address in enumerate(addresses)
    )
    inputs += [source.path for index, source in enumerate(sources) if source.text and texts.get(index) is None]
    return Originals(SourceMap(mappings, len(sources)), sources, tuple(inputs))
