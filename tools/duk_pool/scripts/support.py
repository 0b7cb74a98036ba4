"""Makes the script that runs before all others, with the polyfills and helpers of a program."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..errors import PoolError
from . import polyfills
from .core_js import CoreJs
from .node_jobs import NotInstalledError, installed
from .resolution import Resolver
from .source import NO_LINES, Source
from .transpiler import Transpiler

NAME = "(polyfills)"

# These wrap methods of strings, which core-js keeps as it finds them. Other helpers need core-js's iterators.
_BEFORE_POLYFILLS = ("$babel_plainGroups", "$babel_regExp", "$babel_translatePattern")
# The corrected built-ins of `build` need none of these modules.
_CORRECTED = {"es.array.sort"} | {
    f"es.typed-array.{name}"
    for name in ("every", "for-each", "index-of", "join", "last-index-of", "reduce", "reduce-right", "reverse", "some")
}
# Helpers call these on plain arrays only, so they need no polyfills for typed arrays.
_ARRAY_METHOD = re.compile(r"\.(?:forEach|indexOf|join|map|slice|sort)\(")


def support_script(code: str) -> Source:
    return Source(Path(NAME), NAME, code and NO_LINES + code.replace("\n", f"\n{NO_LINES}"))


def polyfills_and_helpers(
    sources: Sequence[Source],
    helpers_of: Mapping[Source, Mapping[str, str]],
    transpiler: Transpiler,
    resolver: Resolver,
    is_corrected: bool,
) -> tuple[str, CoreJs | None]:
    """The code, and the core-js that it has polyfills from. `helpers_of` has the sources that were transpiled."""
    helpers = {name: text for source in sources for name, text in helpers_of.get(source, {}).items()}
    others = [source.text for source in sources if source not in helpers_of]
    others += [_ARRAY_METHOD.sub("(", text) for text in helpers.values()]
    texts, core_js = [helpers.pop(name, "") for name in _BEFORE_POLYFILLS], None
    needed = polyfills.needed_by([source for source in sources if source in helpers_of], others)
    if modules := [module for module in needed if not (is_corrected and module in _CORRECTED)]:
        try:
            core_js = CoreJs(installed("core-js", resolver.root), resolver)
        except NotInstalledError as remedy:
            raise PoolError(f"{sources[0].path}: needs polyfills, such as {modules[0]}, but {remedy}") from remedy
        texts.append(core_js.script(modules))
    return transpiler.minify("\n".join([*texts, *helpers.values()])), core_js
