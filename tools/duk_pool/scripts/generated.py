"""Takes apart what SWC generates for one file, so that several files can share a heap and their helpers."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterator, Sequence

from .source import Source
from .source_maps import SourceMap
from .swc import Result
from .tokens import Token, text_at, tokens_of, variables

# Helpers are globals, and a script may well have a function called _get or _extends.
_HELPER_PREFIX = "$swc"
# SWC's would find this out on the device, by an error that it catches.
_OWN_HELPERS = {"$swc_is_native_reflect_construct": "function $swc_is_native_reflect_construct() { return false; }"}


def _top_level_functions(tokens: Sequence[Token]) -> Iterator[tuple[str, range]]:
    """The name and the tokens of each function declaration."""
    index = 0
    while index < len(tokens):
        if text_at(tokens, index - 1) in ("", ";", "}") and tokens[index].text == "function":
            body = tokens[index + 2].partner + 1
            yield tokens[index + 1].text, range(index, tokens[body].partner + 1)
        index = max(index, tokens[index].partner) + 1


def _with_methods(tokens: Sequence[Token], name: str, declaration: range) -> range:
    """Extends the tokens of a helper over the statements after it that fill its prototype."""
    end = declaration.stop
    while [text_at(tokens, end + offset) for offset in range(3)] == [name, ".", "prototype"]:
        while tokens[end].text != ";":
            end = max(end, tokens[end].partner) + 1
        end += 1
    return range(declaration.start, end)


class Generated:
    """SWC's output for one file. `helpers` has SWC's own functions, and `replaced` takes them out of `code`."""

    def __init__(self, typed: Source, result: Result, is_script: bool) -> None:
        self.code: str = result["code"]
        self.map = SourceMap(json.loads(result["map"])["mappings"], 1)
        tokens = tokens_of(self.code)

        own = dict(_top_level_functions(tokens_of(result["codeWithoutHelpers"])))
        spans = {
            name: _with_methods(tokens, name, span)
            for name, span in _top_level_functions(tokens)
            if name not in own and not self.map.positions_on(tokens[span[0]].line)
        }
        names = {name: _HELPER_PREFIX + name for name in spans}
        self.replaced = {index: names[tokens[index].text] for index in variables(tokens) if tokens[index].text in names}
        # Helpers use Reflect if it exists, but Duktape's throws for the receiver that `super` needs.
        inside = (index for span in spans.values() for index in span)
        self.replaced.update((index, "undefined") for index in inside if tokens[index].text == "Reflect")
        self.helpers = {names[name]: self._text_of(span) for name, span in spans.items()}
        self.helpers.update((name, text) for name, text in _OWN_HELPERS.items() if name in self.helpers)
        self.replaced.update((index, "") for span in spans.values() for index in span)
        if is_script and result["isModule"]:
            self._wrap()
        elif is_script:
            self._rename_temporaries(typed)

    def _text_of(self, span: range) -> str:
        tokens = tokens_of(self.code)
        gaps = ["", *(self.code[tokens[index - 1].end : tokens[index].start] for index in span[1:])]
        return "".join(gap + self.replaced.get(index, tokens[index].text) for gap, index in zip(gaps, span))

    def _wrap(self) -> None:
        """Wraps a script that has import or export in a function, so that its variables stay private."""
        tokens = tokens_of(self.code)
        if tokens:
            self.replaced[0] = f"(function (exports, module) {{{self.replaced.get(0, tokens[0].text)}"
            last = len(tokens) - 1
            self.replaced[last] = f"{self.replaced.get(last, tokens[last].text)}}})({{}}, {{}});"

    def _rename_temporaries(self, typed: Source) -> None:
        """Gives SWC's temporary variables unique names, because in a plain script they are globals."""
        tokens, words = tokens_of(self.code), set(re.findall(r"[\w$]+", typed.text))
        suffix = hashlib.sha256(typed.name.encode()).hexdigest()[:4]
        for index in variables(tokens):
            name = tokens[index].text
            if name.startswith("_") and name not in words and index not in self.replaced:
                self.replaced[index] = f"{name}${suffix}"
