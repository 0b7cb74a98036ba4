"""The files that make a folder of C a CMake subdirectory, an ESP-IDF component and a PlatformIO library."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence

from .. import __version__, paths
from ..duktape.amalgamation import Amalgamation
from ..errors import PoolError
from ..files import decoded, read_text
from ..toolchain import DROP_UNUSED_SECTIONS, SECTION_FLAGS

# The manifests name no licence, because the folder also holds the user's scripts.
_NAME = "duk_pool_app"
_DESCRIPTION = "Duktape, its allocator and the firmware's scripts, written by duk-pool build"
# PlatformIO's list of platforms cannot leave one out.
_ESP8266 = "Not for the ESP8266: its Arduino core puts constants in RAM, and the built-ins and scripts are constants"

_CMAKE_LISTS = """\
# Written by duk-pool build.  Use add_subdirectory() and link {name}, or use the folder as an ESP-IDF component.

set(sources
  {sources})

if(ESP_PLATFORM)
  idf_component_register(SRCS ${{sources}} INCLUDE_DIRS .)
  set_source_files_properties(${{sources}} PROPERTIES COMPILE_FLAGS "{section_flags}")
  # ESP-IDF makes warnings errors, and new compilers find new ones in Duktape.
  set_source_files_properties(duktape.c PROPERTIES COMPILE_OPTIONS -w)
else()
  enable_language(C)
  add_library({name} STATIC ${{sources}})
  set_target_properties({name} PROPERTIES C_STANDARD 99)
  target_include_directories({name} PUBLIC "${{CMAKE_CURRENT_SOURCE_DIR}}")
  if(CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang)$" AND NOT MSVC)
    target_link_libraries({name} PUBLIC m)
    # The linker can drop a function that nothing calls only if it has a section of its own.
    target_compile_options({name} PRIVATE {section_flags})
    if(APPLE)
      target_link_libraries({name} INTERFACE -Wl,-dead_strip)
    else()
      target_link_libraries({name} INTERFACE {link_flag})
    endif()
  elseif(MSVC)
    target_compile_options({name} PRIVATE /Gy /Gw)
    target_link_libraries({name} INTERFACE -OPT:REF)
  endif()
endif()
"""


def _embedded_file(name: str, duktape: Amalgamation) -> str:
    """A file of Duktape's release, which its amalgamation quotes in a comment."""
    for holder in ("duktape.h", "duktape.c"):
        text = decoded(duktape.files[holder], duktape.place / holder)
        comment = re.search(rf"(?s)/\* {re.escape(name)} \*/\s*/\*\n(.*?) ?\*/", text)
        if comment:
            lines = re.sub(r"(?m)^ ?\* {0,2}", "", comment[1])
            return re.sub(r"\\u([0-9a-f]{4})", lambda escape: chr(int(escape[1], 16)), lines)
    raise PoolError(
        f"{duktape.place}: duktape.h and duktape.c have lost the comment with Duktape's {name}, which must ship "
        "with them. Name the release's own files with --source-directory"
    )


def duktape_licence(duktape: Amalgamation) -> bytes:
    return "\n".join(_embedded_file(name, duktape) for name in ("LICENSE.txt", "AUTHORS.rst")).encode(errors="replace")


def our_licence() -> bytes:
    return read_text(paths.ROOT / "LICENSE").encode()


def cmake_lists(c_files: Sequence[str]) -> bytes:
    sources, flags = "\n  ".join(c_files), " ".join(SECTION_FLAGS)
    return _CMAKE_LISTS.format(
        name=_NAME, sources=sources, section_flags=flags, link_flag=DROP_UNUSED_SECTIONS
    ).encode()


def idf_component() -> bytes:
    return f'version: "{__version__}"\ndescription: "{_DESCRIPTION}"\n'.encode()


def platformio_library(c_files: Sequence[str]) -> bytes:
    library = {
        "name": _NAME,
        "version": __version__,
        "description": f"{_DESCRIPTION}. {_ESP8266}",
        "frameworks": "*",
        "platforms": "*",
        "build": {
            "srcDir": ".",
            "includeDir": ".",
            "flags": [*SECTION_FLAGS, DROP_UNUSED_SECTIONS],
            "srcFilter": [f"+<{name}>" for name in c_files],
        },
    }
    return (json.dumps(library, indent=2) + "\n").encode()
