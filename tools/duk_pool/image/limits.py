"""Refuses what does not fit the 16-bit fields that the options choose."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ..errors import PoolError
from .c_image import code_size
from .contents import Contents
from .heap import Code
from .script import Script
from .settings import Settings

_LARGEST = 0xFFFF
_LONGEST_NAME = 1024
_CODE_STEP = 1024
# The heap must keep codes for 32 KiB.
_FEWEST_HEAP_CODES = 8192


class TooManyObjectsError(PoolError):
    """`first_code` is a value of DUK_USE_ROM_PTRCOMP_FIRST with which the image would fit, if there is one."""

    def __init__(self, message: str, first_code: int | None) -> None:
        super().__init__(message)
        self.first_code = first_code


def check_names(scripts: Sequence[Script]) -> None:
    for (name, is_module), count in Counter((script.name, script.is_module) for script in scripts).items():
        if count > 1:
            kind = "modules" if is_module else "scripts"
            raise PoolError(f"{count} {kind} are named {name}; firmware finds them by name, so rename all but one")
        if "\0" in name or len(name.encode(errors="surrogatepass")) > _LONGEST_NAME:
            raise PoolError(f"{name[:80]!r}: a script's name must have at most {_LONGEST_NAME} bytes, and no zero byte")


def _bytes_on_32_bits(code: Code) -> int:
    return 8 * len(code.constants) + 4 * (len(code.inner) + len(code.instructions))


def check_sizes(contents: Contents, settings: Settings) -> None:
    def check(option: str, size: int, place: str, what: str, remedy: str) -> None:
        if settings.is_on(option) and size > _LARGEST:
            raise PoolError(
                f"{place}: {what.format(size)}, over the limit of {_LARGEST} (64 KiB) that DUK_USE_{option} sets. "
                f"{remedy}, or turn the option off with -UDUK_USE_{option}"
            )

    for string, place in contents.strings.items():
        check("STRLEN16", len(string.data), place, "a string has {} bytes", "Split it")
    for code, place in contents.codes.items():
        # Duktape calls a script's top level "global".
        name = {"": "a function", "global": "the top level"}.get(code.name, f"the function {code.name}")
        what = name.replace("{", "{{").replace("}", "}}") + " has {} bytes of bytecode and constants"
        check("BUFLEN16", _bytes_on_32_bits(code), place, what, "Split it into smaller functions")
    for buffer, place in contents.buffers.items():
        check("BUFLEN16", 4 * len(buffer.words) + len(buffer.data), place, "line numbers take {} bytes", "Split it")
    for target, place in contents.objects.items():
        check("OBJSIZES16", max(len(target.items), len(target.properties)), place, "it has {} properties", "Split it")


def check_codes(needed: int, settings: Settings) -> None:
    first = settings.number("ROM_PTRCOMP_FIRST")
    if not settings.is_on("HEAPPTR16") or first is None or first + needed <= _LARGEST + 1:
        return
    enough = (_LARGEST + 1 - needed) // _CODE_STEP * _CODE_STEP
    remedy = "Turn compression off with -UDUK_USE_HEAPPTR16 -UDUK_USE_STRTAB_PTRCOMP, or ship fewer functions"
    if enough >= _FEWEST_HEAP_CODES:
        remedy = f"Pass -DDUK_USE_ROM_PTRCOMP_FIRST={enough}, which limits the heap to {enough * 4 >> 10} KiB"
    raise TooManyObjectsError(
        f"too many objects in flash for 16-bit pointers: they need {needed} codes, and "
        f"DUK_USE_ROM_PTRCOMP_FIRST leaves {_LARGEST + 1 - first}. {remedy}",
        enough if enough >= _FEWEST_HEAP_CODES else None,
    )


def as_c(contents: Contents, codes_needed: int) -> list[str]:
    """The same checks for what only the target's compiler knows, such as larger values on 64 bits."""
    longest = max(len(string.data) for string in contents.strings)
    # Values and pointers are at most twice as large as on 32 bits.
    large = [code for code in contents.codes if 2 * _bytes_on_32_bits(code) > _LARGEST]
    fits = " && ".join(f"{code_size(code)} <= {_LARGEST}" for code in large) or "1"
    return [
        f"#if defined(DUK_USE_BUFLEN16)\nDUK__REQUIRE(each_function_under_64_KiB, {fits});\n#endif",
        f"#if defined(DUK_USE_STRLEN16)\nDUK__REQUIRE(each_string_under_64_KiB, {longest} <= {_LARGEST});\n#endif",
        "#if defined(DUK_USE_HEAPPTR16)",
        f"DUK__REQUIRE(a_lower_ROM_PTRCOMP_FIRST, DUK_USE_ROM_PTRCOMP_FIRST + {codes_needed - 1}L <= {_LARGEST});",
        "#endif",
    ]
