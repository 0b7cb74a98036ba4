"""Reports which parts of the firmware take the flash, and how much --strip would save."""

from __future__ import annotations

from ..sizing.measurements import Sizing
from .result import Result, columns_with_remarks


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
        rows = [(f"  {name}", size, f"kept by {place}" if place else "") for name, size, place in flash.parts]
        result.text += f"\n\nFlash by part, in bytes:\n{columns_with_remarks(rows)}"
    if saving:
        result.text += f"\n\n--strip would save {saving} bytes of flash, by leaving out unused built-ins."
