"""Takes apart what SWC generates for one file, so that several files can share a heap and their helpers."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterator, Sequence

from .source import Source
from .source_maps import SourceMap
from .swc import Result
from .tokens import STRING, Token, text_at, tokens_of, variables

# Helpers are globals, and a script may well have a function called _get or _extends.
_HELPER_PREFIX = "$swc"
_ESCAPED_PAIR = re.compile(r"(?i)\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}")


def _top_level_functions(tokens: Sequence[Token]) -> Iterator[tuple[str, range]]:
    """The name and the tokens of each function declaration."""
    index = 0
    while index < len(tokens):
        if text_at(tokens, index - 1) in ("", ";", "}") and tokens[index].text == "function":
            body = tokens[index + 2].partner + 1
            yield tokens[index + 1].text, range(index, tokens[body].partner + 1)
        index = max(index, tokens[index].partner) + 1


class Generated:
    """`helpers` has the text of SWC's own functions by name. `replaced` takes them out of `code`, token by token."""

    def __init__(self, typed: Source, result: Result, is_script: bool) -> None:
        self.code: str = result["code"]
        self.map = SourceMap(json.loads(result["map"])["mappings"], 1)
        tokens = tokens_of(self.code)

        own = dict(_top_level_functions(tokens_of(result["codeWithoutHelpers"])))
        spans = {
            name: span
            for name, span in _top_level_functions(tokens)
            if name not in own and not self.map.positions_on(tokens[span[0]].line)
        }
        names = {name: _HELPER_PREFIX + name for name in spans}
        self.replaced = {index: names[tokens[index].text] for index in variables(tokens) if tokens[index].text in names}
        # Helpers use Reflect if it exists, but Duktape's throws for the receiver that `super` needs.
        inside = (index for span in spans.values() for index in span)
        self.replaced.update((index, "undefined") for index in inside if tokens[index].text == "Reflect")
        self.helpers = {names[name]: self._text_of(span) for name, span in spans.items()}
        self.replaced.update((index, "") for span in spans.values() for index in span)
        self._unescape_pairs(typed)
        if is_script and result["isModule"]:
            self._wrap()
        elif is_script:
            self._rename_temporaries(typed)

    def _text_of(self, span: range) -> str:
        tokens = tokens_of(self.code)
        gaps = ["", *(self.code[tokens[index - 1].end : tokens[index].start] for index in span[1:])]
        return "".join(gap + self.replaced.get(index, tokens[index].text) for gap, index in zip(gaps, span))

    def _unescape_pairs(self, typed: Source) -> None:
        """SWC writes an emoji as two escapes, which Duktape would hand to the firmware as invalid UTF-8."""

        def as_typed(pair: re.Match[str]) -> str:
            character: str = json.loads(f'"{pair[0]}"')
            return character if character in typed.text else pair[0]

        for index, token in enumerate(tokens_of(self.code)):
            if token.kind == STRING and index not in self.replaced and _ESCAPED_PAIR.search(token.text):
                self.replaced[index] = _ESCAPED_PAIR.sub(as_typed, token.text)

    def _wrap(self) -> None:
        """A script with import or export keeps its variables to itself."""
        tokens = tokens_of(self.code)
        if tokens:
            self.replaced[0] = f"(function (exports, module) {{{self.replaced.get(0, tokens[0].text)}"
            last = len(tokens) - 1
            self.replaced[last] = f"{self.replaced.get(last, tokens[last].text)}}})({{}}, {{}});"

    def _rename_temporaries(self, typed: Source) -> None:
        """In a plain script they are globals, and another script's would have the same names."""
        tokens, words = tokens_of(self.code), set(re.findall(r"[\w$]+", typed.text))
        suffix = hashlib.sha256(typed.name.encode()).hexdigest()[:4]
        for index in variables(tokens):
            name = tokens[index].text
            if name.startswith("_") and name not in words and index not in self.replaced:
                self.replaced[index] = f"{name}${suffix}"
