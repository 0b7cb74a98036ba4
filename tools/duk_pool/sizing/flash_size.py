"""Measures the flash of a folder: its object files, a firmware linked from them, and that firmware's parts."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from .. import image
from ..firmware.folder import files_of
from ..formats.elf import Elf, is_elf
from ..harness.compiler import Compiler
from ..harness.workspace import Workspace
from ..image import shares
from ..program.images import Folders

# Smaller ones count with the core.
_SMALLEST_PART = 512
_CORE = "the core of the engine"
_IMAGE = "scripts and built-in objects"
_OURS = "allocator and runtime"
_LIBM = "the C library: mathematics"
_TIME = "the C library: time zones"
_LIBC = "the C library: the rest"
_UNICODE = "Unicode tables"
_MATCHING = "regular expressions"
# By Duktape's source file. A built-in that is not here counts with the core.
_PARTS = {
    "js_compiler|lexer": image.COMPILER,
    "regexp_compiler": image.REGEXP_COMPILER,
    "regexp_executor|bi_regexp": _MATCHING,
    "unicode_tables": _UNICODE,
    "bi_buffer": "typed arrays and buffers",
    "bi_encoding": "TextEncoder and TextDecoder",
    "bi_global": "global functions",
    r"bi_date\w*": "Date",
    **{f"bi_{name.lower()}": name for name in ("Array", "CBOR", "JSON", "Math", "Number", "Object", "String")},
}
# What keeps a part, besides the C functions of built-ins in its own files.
_KEPT_BY = {
    _MATCHING: r"RegExp|duk_bi_string_prototype_(match|replace|search|split)",
    _UNICODE: rf"{image.COMPILER}|duk_bi_regexp_prototype_(exec|test)|duk_bi_json_\w+"
    r"|duk_bi_string_prototype_(caseconv_shared|match|replace|search|split)",
    _LIBM: r"\*\*|duk_bi_math_object_(onearg|twoarg|hypot)\w*",
    _TIME: r"duk_bi_date_\w+",
}
_LIBM_SYMBOL = re.compile(
    r"_*(kernel_|ieee754_|math_)\w+|_*(a?(sin|cos|tan)2?|exp|log\d*|pow|sqrt|cbrt|fmod|floor|ceil|trunc|fabs|scalbn"
    r"|rem_pio2\w*|two_over_pi|npio2_hw|(exp|log2?|pow_log)_data)(64)?"
)
_TIME_SYMBOL = re.compile(r"_*(mktime|localtime|gmtime|tzset|tzcalc|validate_structure|month_lengths)\w*")
_FILE_OR_DEFINITION = re.compile(rb'(?m)^(?:#line 1 "(?:duk_)?(\w+)|[A-Za-z][\w *]*?\b(duk_\w+) ?[(\[][^;\n]*$)')


class Part(NamedTuple):
    """A part of the firmware. `kept_by` is the place in a script, or the flag, that needs it, if there is one."""

    name: str
    size: int
    kept_by: str


@dataclass(frozen=True)
class Flash:
    """The flash that a folder takes. `object_bytes` is its own code and constants, without the C library.

    `scripts` divides the part that holds them. The rest needs a target for which we can link firmware, and then
    `object_bytes` has only what the linker keeps. `strip_saving` is None if the folder is stripped already.
    """

    object_bytes: int | None = None
    scripts: tuple[Part, ...] = ()
    linked_bytes: int | None = None
    strip_saving: int | None = None
    parts: tuple[Part, ...] = ()


def _engine_parts(engine: bytes) -> dict[str, str]:
    """The part of each function and table, by name. Without #line directives, all of duktape.c is the core."""
    parts, current = {}, _CORE
    for file, symbol in _FILE_OR_DEFINITION.findall(engine):
        if file:
            current = next((name for files, name in _PARTS.items() if re.fullmatch(files, file.decode())), _CORE)
        else:
            parts[symbol.decode()] = current
    return parts


def _part_of(symbol: str, in_engine: Mapping[str, str], ours: set[str]) -> str:
    if symbol == "duk__flash" or symbol.startswith("duk_rom_"):
        return _IMAGE
    if not symbol or symbol.startswith("OUTLINED_"):  # clang's texts, and code that it shares between functions
        return _CORE
    if symbol in in_engine:
        return in_engine[symbol]
    if symbol in ours or symbol.startswith(("duk_alloc_pool", "duk__pool", "duk_pool")):
        return _OURS
    if symbol.startswith("duk_"):
        return _CORE
    return _LIBM if _LIBM_SYMBOL.fullmatch(symbol) else _TIME if _TIME_SYMBOL.fullmatch(symbol) else _LIBC


def _kept_by(part: str, in_engine: Mapping[str, str], reasons: Mapping[str, str]) -> str:
    for cause, place in reasons.items():
        is_own = part not in (_CORE, image.COMPILER) and in_engine.get(cause) == part
        if place != image.ENGINE and (cause == part or is_own or re.fullmatch(_KEPT_BY.get(part, "(?!)"), cause)):
            return place
    return ""


def _parts(firmware: Elf, objects: list[Elf], engine: bytes, reasons: Mapping[str, str]) -> tuple[Part, ...]:
    """Sums the firmware's symbols by part. Texts have no symbol, and count with the core, which has most of them."""
    in_engine = _engine_parts(engine)
    ours = {name.partition(".")[0] for each in objects[1:] for name, _ in each.symbols()}
    sizes: Counter[str] = Counter()
    for name, size in firmware.symbols():
        sizes[_part_of(name.partition(".")[0], in_engine, ours)] += size
    sizes = Counter({name: size for name, size in sizes.items() if size >= _SMALLEST_PART})
    sizes[_CORE] += firmware.stored_bytes - sum(sizes.values())
    return tuple(Part(name, size, _kept_by(name, in_engine, reasons)) for name, size in sizes.most_common())


def _linked(compiler: Compiler, compiles_text: bool) -> Elf | None:
    path = compiler.smallest_firmware(compiles_text)
    return Elf(path.read_bytes()) if path else None


def _library_bytes(firmware: Elf, objects: list[Elf]) -> int:
    own = {name for each in objects for name, _ in each.symbols()}
    return sum(size for name, size in firmware.symbols() if name not in own)


def _scripts(compiler: Compiler, made: image.Image) -> tuple[Part, ...]:
    arrays = dict(Elf(compiler.flash_object("shares.c", made.shares.c_text).read_bytes()).symbols())
    parts = (Part(name, arrays[f"{shares.SYMBOL}{number}"], "") for number, name in enumerate(made.shares.names))
    return tuple(sorted(parts, key=lambda part: -part.size))


def measure_flash(folders: Folders, header: str, workspace: Workspace) -> Flash:
    """Compiles and links the folder that ships, and the stripped one. A host without ELF files gives no figures."""
    target, shipped_files = workspace.settings.target, files_of(folders.shipped.with_header(header))
    shipped = workspace.compiler(target, shipped_files)
    stripped = folders.stripped.image.stripped if folders.stripped.image else None
    assert stripped is not None
    assert folders.shipped.image is not None
    files = [path.read_bytes() for path in shipped.shipped_objects()]
    if not all(map(is_elf, files)):
        return Flash()
    objects, scripts = list(map(Elf, files)), _scripts(shipped, folders.shipped.image)
    compiles_text = stripped.has(image.COMPILER)
    firmware = _linked(shipped, compiles_text)
    if firmware is None:
        return Flash(sum(each.stored_bytes for each in objects), scripts)
    linked_bytes, smaller = firmware.stored_bytes, None
    if folders.stripped is not folders.shipped:
        smaller = _linked(workspace.compiler(target, files_of(folders.stripped.with_header(header))), compiles_text)
    saving = linked_bytes - smaller.stored_bytes if smaller else None
    parts = _parts(firmware, objects, shipped_files["duktape.c"], stripped.reasons)
    return Flash(linked_bytes - _library_bytes(firmware, objects), scripts, linked_bytes, saving, parts)
