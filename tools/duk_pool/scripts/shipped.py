"""The files that the scripts add to the folder of `build`."""

from pathlib import Path

from .reader import Reader

_DECLARATIONS = Path(__file__).with_name("duk_pool.d.ts")


def files_for_scripts(reader: Reader) -> dict[str, bytes]:
    """The runtime's globals as TypeScript declares them, and the notice of core-js if the image has its code."""
    notices = {"LICENSE.core-js.txt": reader.core_js_licence.encode()} if reader.core_js_licence else {}
    return {_DECLARATIONS.name: _DECLARATIONS.read_bytes(), **notices}
