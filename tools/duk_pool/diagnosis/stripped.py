"""Explains a run that reached for a built-in which --strip left out."""

from __future__ import annotations

from .. import image
from ..errors import PoolError
from ..harness.runs import Run
from ..scripts.programs import Program
from .script_errors import quoted_error


def check_stripped(stripped: image.Stripped, program: Program, run: Run) -> None:
    """Raises if the run reached for something that was stripped, whether or not the script caught the error."""
    events = run.events("stripped")
    if not events:
        return
    kept = list(dict.fromkeys(stripped.name_to_keep(name) for _, (name,) in events))
    holders = list(dict.fromkeys(name.rpartition(".")[0] for name in kept if "." in name))
    place, (name,) = events[0]
    lines = [
        quoted_error(place, f"reaches for {stripped.name_to_keep(name)}, which --strip leaves out", program),
        "No shipped code names it, and a name that a script computes cannot be seen. "
        f"Add {' '.join(f'--keep {each}' for each in kept)}",
    ]
    if holders:
        lines.append(f"If the script may compute other names too, add {' '.join(f'--keep {each}' for each in holders)}")
    raise PoolError("\n".join(lines))
