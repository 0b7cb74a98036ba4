"""What build says of the flash: what --strip would save, and what takes the room."""

from __future__ import annotations

from ..sizing.measurements import Sizing
from .result import Result, columns


def add_flash(result: Result, sizing: Sizing, is_verbose: bool) -> None:
    flash, project = sizing.flash, sizing.project
    saving = None if project.strips or not flash.stripped_bytes else (flash.linked_bytes or 0) - flash.stripped_bytes
    result.data.update(
        flash_bytes=flash.object_bytes,
        firmware_flash_bytes=flash.linked_bytes if project.settings.target.links_c_library else None,
        strip_would_save_bytes=saving,
        flash_parts=[{"name": name, "bytes": size, "kept_by": place or None} for name, size, place in flash.parts],
    )
    if is_verbose and flash.parts:
        lines = columns((f"  {part.name}", part.size) for part in flash.parts).split("\n")
        notes = (f"  kept by {part.kept_by}" * bool(part.kept_by) for part in flash.parts)
        result.text += "\n".join(["\n\nFlash by part, in bytes:", *(line + note for line, note in zip(lines, notes))])
    if saving:
        result.text += f"\n\n--strip would save {saving} bytes of flash, by leaving out what no script names."
