"""Reports which parts of the firmware take the flash, and how much --strip would save."""

from __future__ import annotations

from ..sizing.measurements import Sizing
from .result import Result, columns, columns_with_remarks


def add_flash(result: Result, sizing: Sizing, is_verbose: bool) -> None:
    flash, project, saving = sizing.flash, sizing.project, sizing.flash.strip_saving
    result.data.update(
        flash_bytes=flash.object_bytes,
        firmware_flash_bytes=flash.linked_bytes if project.settings.target.links_c_library else None,
        strip_would_save_bytes=saving,
        flash_parts=[{"name": name, "bytes": size, "kept_by": place or None} for name, size, place in flash.parts],
        flash_by_script=[{"name": name, "bytes": size} for name, size, _ in flash.scripts],
    )
    if is_verbose and flash.parts:
        rows = [(f"  {name}", size, f"kept by {place}" if place else "") for name, size, place in flash.parts]
        result.text += f"\n\nFlash by part, in bytes:\n{columns_with_remarks(rows)}"
    if is_verbose and flash.scripts:
        table = columns((f"  {name}", size) for name, size, _ in flash.scripts)
        result.text += f"\n\nFlash by script and package, in bytes:\n{table}"
    if saving:
        result.text += f"\n\n--strip would save {saving} bytes of flash, by leaving out unused built-ins."
