"""Writes the line directives that make the engine count the lines that the user typed.

changes/line_directives/ teaches them to the engines that compile text on the build machine.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from .originals import Originals
from .source import Source
from .source_maps import SourceMap
from .tokens import NAME, tokens_of


def _annotated(code: str, maps: Sequence[SourceMap], replaced: Mapping[int, str]) -> str:
    """Adds line directives to `code`, following `maps` in order. Unmapped text counts for the line before it."""
    pieces, done, engine_line, wanted = [], 0, 0, 1
    for index, token in enumerate(tokens_of(code)):
        gap, text = code[done : token.start], replaced.get(index, token.text)
        line, column = token.line, token.start - code.rfind("\n", 0, token.start) - 1
        for each in maps:
            _, line, column = each.origin(line, column) or (0, 0, 0)
        wanted = line or wanted
        engine_line += gap.count("\n") if engine_line else 0
        # The tokens split an operator such as <= and a number such as 1e+21.
        is_between_tokens = bool(gap) or not done or code[done - 1] in "([{,;" or code[token.start] in "()[]{},;"
        if text and engine_line != wanted and (is_between_tokens or token.kind == NAME):
            gap += f" /*@line {wanted}*/"
            engine_line = wanted
        pieces += [gap, text]
        engine_line += text.count("\n")
        done = token.end
    return "".join(pieces) + "\n"


def _origins(bundle: Source, originals: Originals) -> tuple[tuple[int, int], ...]:
    """The original file and line for each line of a bundle. A line that mixes files stays in the bundle, file 0."""
    origins = []
    for line in range(1, bundle.text.count("\n") + 2):
        positions = originals.map.positions_on(line)
        is_clear = len({position.source for position in positions}) == 1
        origins.append((positions[0].source + 1, positions[0].line) if is_clear else (0, line))
    return tuple(origins)


def with_directives(
    typed: Source, code: str, code_map: SourceMap | None, originals: Originals | None, replaced: Mapping[int, str]
) -> Source:
    """The source to compile for `code`, which `code_map` maps to `typed`. `replaced` has new texts for some tokens."""
    maps = [code_map] if code_map else []
    if originals and len(originals.sources) == 1:
        # A function has one file name, so only a map with one source can give it.
        text = f"//@file {originals.sources[0].name}\n{_annotated(code, [*maps, originals.map], replaced)}"
        return replace(typed, text=text, originals=originals.sources)
    text = _annotated(code, maps, replaced) if maps else code
    if originals:
        return replace(typed, text=text, originals=(typed, *originals.sources), origins=_origins(typed, originals))
    return replace(typed, text=text, originals=(typed,))
