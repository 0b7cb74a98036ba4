"""Finds each `const` or function in a block that may change its meaning, as Duktape has no block scope."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from .tokens import NAME, STATEMENT_WORDS, Token, ends_a_value, text_at, tokens_of, variables


@dataclass(eq=False)
class _Scope:
    """A function or a block. `names` has the token that declares each of its own variables."""

    parent: _Scope | None
    is_function: bool
    is_repeated: bool = False
    is_catch: bool = False
    functions: set[str] = field(default_factory=set)
    names: dict[str, Token] = field(default_factory=dict)

    def outwards(self) -> Iterator[_Scope]:
        yield self
        if self.parent:
            yield from self.parent.outwards()

    @property
    def function(self) -> _Scope:
        return next(scope for scope in self.outwards() if scope.is_function)


def _declared(tokens: Sequence[Token], keyword: int) -> Iterator[Token]:
    """The names of the `var` or `const` statement that begins at this index."""
    index = keyword + 1
    while text_at(tokens, index) not in ("", ";", "}", ")"):
        token, follows_a_value = tokens[index], ends_a_value(tokens, index - 1) or tokens[index - 1].text == "}"
        if index == keyword + 1 or tokens[index - 1].text == ",":
            yield token
        elif token.kind == NAME and follows_a_value and token.line > tokens[index - 1].line:
            return
        index = max(index, token.partner) + 1


def _statement_end(tokens: Sequence[Token], start: int) -> int:
    """The index after a statement. To be safe, one without a semicolon is taken to last until the next semicolon."""
    word, end = text_at(tokens, start), start
    if word == "{":
        return tokens[start].partner + 1
    if word in ("do", "try") or text_at(tokens, start + 1) == ":":
        end = _statement_end(tokens, start + (1 if word in ("do", "try") else 2))
    elif word in STATEMENT_WORDS:
        end = _statement_end(tokens, tokens[start + 1].partner + 1)
    if end > start:
        follows = {"if": ("else",), "try": ("catch", "finally"), "catch": ("finally",)}.get(word, ())
        if text_at(tokens, end) not in follows:
            return end
        return _statement_end(tokens, end if text_at(tokens, end) == "catch" else end + 1)
    while text_at(tokens, end) not in ("", ";", "}"):
        end = max(end, tokens[end].partner) + 1
    return end + (text_at(tokens, end) == ";")


def _declares_function(tokens: Sequence[Token], keyword: int) -> bool:
    return keyword == 0 or tokens[keyword - 1].text in ("{", "}", ";") or ends_a_value(tokens, keyword - 1)


def _scopes(tokens: Sequence[Token]) -> list[_Scope]:
    """The scope of each token. An object literal counts as a block that declares nothing."""
    scopes: list[_Scope] = []
    scope = _Scope(None, is_function=True)
    # Where the loops of each function that have begun so far end.
    loop_ends: dict[_Scope, int] = {}
    for index, token in enumerate(tokens):
        before = text_at(tokens, index - 1)
        if token.text == "{":
            opening = tokens[index - 1].partner
            if before == ")" and text_at(tokens, opening - 1) not in STATEMENT_WORDS:
                parameters = {each.text: each for each in tokens[opening:index] if each.kind == NAME}
                scope = _Scope(scope, is_function=True, names=parameters)
                scopes[opening:] = [scope] * (index - opening)
            else:
                is_catch = before == ")" and text_at(tokens, opening - 1) == "catch"
                scope = _Scope(scope, False, index < loop_ends.get(scope.function, 0), is_catch)
        scopes.append(scope)
        if token.text == "}":
            scope = scope.parent or scope
        elif token.text in ("do", "for", "while") and before != "." and text_at(tokens, index + 1) != ":":
            loop_ends[scope.function] = max(loop_ends.get(scope.function, 0), _statement_end(tokens, index))
        elif token.text in ("var", "const") and before != ".":
            owner = scope if token.text == "const" else scope.function
            owner.names.update((name.text, name) for name in _declared(tokens, index))
        elif before == "function" and token.kind == NAME:
            owner = scope if _declares_function(tokens, index - 1) else scope.function
            owner.names[token.text] = token
            owner.functions.add(token.text)
    return scopes


def _misplaced_functions(blocks: Sequence[_Scope], name: str) -> Iterator[Token]:
    """Duktape makes a block's function when the function around it starts, so it cannot see the variable of a catch."""
    for block in blocks:
        token, around = block.names[name], [each for each in block.outwards() if each.function is block.function]
        has_rival = len(blocks) > 1 or name in block.function.names
        if (has_rival or any(each.is_catch for each in around)) and name in block.functions:
            yield token


def declares_in_a_block(text: str) -> bool:
    """Whether a block, other than a function's body, declares a constant or a function."""
    return any(scope.names and not scope.is_function for scope in dict.fromkeys(_scopes(tokens_of(text))))


def misplaced_declarations(text: str, is_script: bool) -> list[Token]:
    """Finds the names that a closure keeps beyond one pass of a loop, or that overwrite another variable.

    In a block at the top of a script, every constant may do that, because it becomes a global.
    """
    tokens = tokens_of(text)
    scopes = _scopes(tokens)
    blocks: dict[tuple[_Scope, str], list[_Scope]] = {}
    for scope in dict.fromkeys(scopes):
        for name in () if scope.is_function else scope.names:
            blocks.setdefault((scope.function, name), []).append(scope)

    misplaced: list[Token] = []
    for (function, name), sharing in blocks.items():
        misplaced += _misplaced_functions(sharing, name)
        if is_script and not function.parent:
            misplaced += [each.names[name] for each in sharing if name not in each.functions]
    for index in variables(tokens):
        name, user = tokens[index].text, scopes[index]
        # The blocks whose constant of this name Duktape finds, and the scope in which the standard finds it.
        found = next((each for each in user.outwards() if name in each.names or (each, name) in blocks), None)
        sharing = blocks.get((found.function, name), []) if found else []
        if not sharing:
            continue
        meant = next((each for each in user.outwards() if name in each.names), None)
        if meant not in sharing:
            misplaced.append(sharing[0].names[name])
        elif meant.function is not user.function and (meant.is_repeated or len(sharing) > 1):
            misplaced.append(meant.names[name])
        misplaced += [each.names[name] for each in sharing if meant and each is not meant and meant in each.outwards()]
    return sorted({token.start: token for token in misplaced}.values(), key=lambda token: token.start)
