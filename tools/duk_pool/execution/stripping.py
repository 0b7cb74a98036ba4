"""What --strip asks of the image, and what it says when a run reaches for something that it left out."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from .. import image
from ..errors import PoolError
from ..files import read_text
from .natives import Native
from .runs import Run
from .script_errors import quoted_error
from .workload import Request, Workload


def _with_headers(path: Path, text: str, seen: set[Path]) -> Iterator[image.Script]:
    """A file of C, and those that it includes from its own folder: a name may be in a macro."""
    yield image.Script(path.name, text)
    for name in re.findall(r'#\s*include\s*"([^"]+)"', text):
        header = (path.parent / name).resolve()
        if header.is_file() and header not in seen and not header.name.startswith("duk"):
            seen.add(header)
            yield from _with_headers(header, read_text(header, keep_bytes=True), seen)


def request_for(request: Request, natives: Sequence[Native], keep: Sequence[str]) -> image.Strip:
    stand_ins, loaded = (
        [image.Script(source.name, source.text) for source in sources]
        for sources in (request.stand_ins, request.loaded)
    )
    c_sources = [
        each for native in natives for each in _with_headers(native.path, native.source.decode("latin-1"), set())
    ]
    return image.Strip(keep, c_sources, stand_ins, loaded)


def check_run(stripped: image.Stripped, workload: Workload, run: Run) -> None:
    """Raises if the run reached for something that was stripped, whether or not the script caught the error."""
    events = run.events("stripped")
    if not events:
        return
    kept = list(dict.fromkeys(stripped.name_to_keep(name) for _, (name,) in events))
    holders = list(dict.fromkeys(name.rpartition(".")[0] for name in kept if "." in name))
    place, (name,) = events[0]
    lines = [
        quoted_error(place, f"reaches for {stripped.name_to_keep(name)}, which --strip leaves out", workload),
        "No shipped code names it, and a name that a script computes cannot be seen. "
        f"Add {' '.join(f'--keep {each}' for each in kept)}",
    ]
    if holders:
        lines.append(f"If the script may compute other names too, add {' '.join(f'--keep {each}' for each in holders)}")
    raise PoolError("\n".join(lines))
