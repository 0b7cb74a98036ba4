"""Writes the tables that tools/c/harness/duk_pool_positions.h declares."""

from __future__ import annotations

from ..formats.c_text import braced, short_literal
from .c_image import HEADING, CImage
from .contents import Contents


def positions_as_c(contents: Contents, image: CImage) -> str:
    """The lines and names of all functions, in a file of their own so that the image is the same without them."""
    parents = {template.code: index for index, code in enumerate(contents.codes) for template in code.inner}
    whole_files = {script.code for script in contents.scripts.values()}
    tables, rows = [], []
    for code in contents.codes:
        name = image.names[code]
        lines = braced((instruction.line for instruction in code.instructions), 24)
        strings = braced([*map(short_literal, code.strings), "NULL"])
        tables.append(f"static const unsigned long {name}_lines[] = {lines};")
        tables.append(f"static const char *const {name}_strings[] = {strings};")
        bytecode = f"duk__flash.{name}.bytecode, {len(code.instructions)}, {name}_lines"
        texts = f"{short_literal(code.file)}, {short_literal(code.name)}"
        numbers = f"{code.first_line}, {parents.get(code, -1)}, {int(code in whole_files)}"
        rows.append(f"{{{bytecode}, {texts}, {numbers}, {name}_strings}}")
    end = "{NULL, 0, NULL, NULL, NULL, 0, -1, 0, NULL}"
    paths = [
        f"{{&duk__flash.{image.names[target]}, {short_literal(path)}}}"
        for target, path in contents.objects.items()
        if target not in contents.hidden and target.kind != "template"
    ]
    parts = [
        HEADING,
        image.struct_definition(),
        '#if defined(DUK__PACKED)\n#pragma pack()\n#endif\n#include "duk_pool_positions.h"',
        "\n".join(tables),
        f"const duk__pool_flash_function duk__pool_flash_functions[] = {braced([*rows, end], 1)};",
        f"const int duk__pool_flash_function_count = {len(rows)};",
        f"const duk__pool_flash_object duk__pool_flash_objects[] = {braced(paths, 1)};",
        f"const int duk__pool_flash_object_count = {len(paths)};",
    ]
    return "\n\n".join(parts) + "\n"
