"""Transpiles with SWC, for projects that do not have Babel. The work is done by node/swc.cjs."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from .node_jobs import INSTALL, NodeJobs, installed
from .refusals import REASONS
from .resolution import Resolver
from .source_maps import SourceMap
from .syntax import Mistake
from .tokens import NUMBER, REGEXP, STRING, Token, tested_names, text_at, tokens_of, variables
from .transpiler import InputFile, Transpiled, Transpiler

PACKAGE = "@swc/core"
_WARNING = (
    "this project is transpiled with SWC, which silently changes the meaning of some code, such as `await` inside a "
    f"larger expression, or a closure in a loop. Install Babel, and it is used instead: {INSTALL}"
)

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


def _take_helpers(code: str, code_without_helpers: str, source_map: SourceMap) -> tuple[dict[str, str], dict[int, str]]:
    """The helpers that SWC wrote into `code`, and the new texts of tokens that take them out of it."""
    tokens, own = tokens_of(code), dict(_top_level_functions(tokens_of(code_without_helpers)))
    spans = {
        name: _with_methods(tokens, name, span)
        for name, span in _top_level_functions(tokens)
        if name not in own and not source_map.positions_on(tokens[span[0]].line)
    }
    inside = [index for span in spans.values() for index in span]
    replaced = {
        index: _HELPER_PREFIX + tokens[index].text for index in variables(tokens) if tokens[index].text in spans
    }
    # Helpers use Reflect if it exists, but Duktape's throws for the receiver that `super` needs.
    replaced.update((index, "undefined") for index in inside if tokens[index].text == "Reflect")

    def text_of(span: range) -> str:
        gaps = ["", *(code[tokens[index - 1].end : tokens[index].start] for index in span[1:])]
        return "".join(gap + replaced.get(index, tokens[index].text) for gap, index in zip(gaps, span))

    helpers = {_HELPER_PREFIX + name: text_of(span) for name, span in spans.items()}
    helpers.update((name, text) for name, text in _OWN_HELPERS.items() if name in helpers)
    return helpers, {**replaced, **dict.fromkeys(inside, "")}


def _renamed_temporaries(code: str, file: InputFile) -> dict[int, str]:
    tokens, words = tokens_of(code), set(re.findall(r"[\w$]+", file.typed.text))
    names = ((index, tokens[index].text) for index in variables(tokens))
    return {index: f"{name}${file.suffix}" for index, name in names if name.startswith("_") and name not in words}


def _lacked_by(pattern: str, flags: str) -> str | None:
    bare = re.sub(r"\\.|\[(?:\\.|[^\]\\])*\]", "", pattern)
    if "d" in flags or re.search(r"\(\?<[=!]", bare):
        return "the flag d" if "d" in flags else "a lookbehind"
    return "Babel's regular expressions" if re.search("[suvy]", flags) or "(?<" in bare else None


def _missing(tokens: Sequence[Token]) -> Iterator[tuple[Token, str | None]]:
    """Tokens that may use something which Duktape lacks, each with a key of REASONS if it does."""
    for token in tokens:
        if token.kind == REGEXP:
            yield token, _lacked_by(*token.text[1:].rsplit("/", 1))
        elif token.kind == NUMBER and token.text.endswith("n"):
            yield token, "BigInt literal"
    uses = list(variables(tokens))
    expected = tested_names(tokens) | {
        tokens[index].text
        for index in uses
        if text_at(tokens, index - 1) in ("var", "function") or text_at(tokens, index + 1) == "="
    }
    for index in uses:
        token = tokens[index]
        if token.text in REASONS and token.text not in expected:
            yield token, token.text
        elif token.text == "__filename" and text_at(tokens, index - 2) == "pathToFileURL":
            yield token, "import.meta"
        elif token.text == "RegExp" and text_at(tokens, index + 1) == "(":
            last = tokens[index + 1].partner - 1
            if tokens[last].kind == STRING and text_at(tokens, last - 1) == ",":
                yield token, _lacked_by("", tokens[last].text)


class Swc(Transpiler):
    """SWC gives only text, so its helpers and what Duktape lacks are found in the tokens."""

    def __init__(self, root: Path, resolver: Resolver) -> None:
        super().__init__(NodeJobs("swc", [installed(PACKAGE, root)], resolver))

    def warning(self) -> str | None:
        return _WARNING

    def transpile(self, file: InputFile) -> Transpiled:
        result = self._result(file)
        code, source_map = result["code"], SourceMap(json.loads(result["map"])["mappings"], 1)
        helpers, replaced = _take_helpers(code, result["codeWithoutHelpers"], source_map)
        if file.is_script and not result["isModule"]:
            replaced = {**_renamed_temporaries(code, file), **replaced}
        missing = []
        for token, name in _missing(tokens_of(code)):
            if name and (origin := source_map.origin(token.line, token.start - code.rfind("\n", 0, token.start) - 1)):
                missing.append(Mistake(origin.line, REASONS[name]))
        return Transpiled(code, source_map, replaced, helpers, result["isModule"], sorted(missing))
