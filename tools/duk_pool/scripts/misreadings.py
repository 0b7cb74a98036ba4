"""Finds what Duktape can parse, but would not run as the standard says. This has to work without node."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .block_scope import misplaced_declarations
from .syntax import Mistake
from .tokens import STRING, text_at, tokens_of, variables


def _new_regular_expressions(text: str) -> Iterator[int]:
    """The lines that give RegExp() a newer flag or a named group."""
    tokens = tokens_of(text) if "RegExp" in text else ()
    for index in variables(tokens):
        if tokens[index].text == "RegExp" and text_at(tokens, index + 1) == "(":
            values = tokens[index + 2 : tokens[index + 1].partner]
            has_flag = (
                len(values) > 1 and values[-2].text == "," and re.fullmatch(r"(['\"])\w*[suy]\w*\1", values[-1].text)
            )
            if has_flag or any(value.kind == STRING and re.search(r"\(\?<\w+>", value.text) for value in values):
                yield tokens[index].line


def misreadings(text: str, is_script: bool, is_es_module: bool) -> list[Mistake]:
    found = [
        Mistake(name.line, f"Duktape gives `{name.text}` no block scope, which can change the meaning of this code")
        for name in misplaced_declarations(text, is_script)
    ]
    reason = "Duktape's regular expressions have no named groups, and lack the flags s, u and y"
    found += [Mistake(line, reason) for line in _new_regular_expressions(text)]
    if is_es_module:
        found.append(Mistake(1, 'package.json has "type": "module", but this file does not run in strict mode'))
    return found
