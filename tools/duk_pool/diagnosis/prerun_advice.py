"""Advises --prerun for a library whose set-up holds much of the heap."""

from __future__ import annotations

import dataclasses

from .. import image
from ..errors import PoolError
from ..firmware.folder import Folder
from ..harness.runs import Run
from ..scripts.modules import FROM_SCRIPTS
from ..scripts.programs import Program

_LEAST_SET_UP_BYTES, _LEAST_SET_UP_SHARE = 1024, 1 / 5


def prerun_notes(folder: Folder, program: Program, profile_run: Run, peak_bytes: int) -> list[str]:
    """The notes on what is prerun already, and advice on what else could be. Only scripts in flash get any."""
    if not (folder.program and folder.image):
        return []
    flash = dataclasses.replace(folder.image.scripts, strip=None)

    def can_prerun(library: image.Script | int) -> bool:
        try:
            image.image_of(folder.config, dataclasses.replace(flash, prerun=[*flash.prerun, library]))
        except PoolError:
            return False
        return True

    notes = list(folder.image.notes)
    ids = {link.module: link.id for link in program.links if link.origin == FROM_SCRIPTS}
    preloads = {source.name: source for source in program.scripts[:-1]}
    for name, number, size in profile_run.records.get("set_up", []):
        if int(size) < max(_LEAST_SET_UP_BYTES, peak_bytes * _LEAST_SET_UP_SHARE):
            continue
        if (module := int(number)) in ids and can_prerun(module):
            path, flag = program.modules[module - 1].path, f"add --prerun {ids[module]}"
        elif name in preloads and can_prerun(image.Script(name, preloads[name].text)):
            path, flag = preloads[name].path, f"pass --prerun {preloads[name].path} in place of its --preload"
        else:
            continue
        notes.append(f"the set-up of {path} holds {size} bytes of heap. To keep that in flash, {flag}")
    return notes
