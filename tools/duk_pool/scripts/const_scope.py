"""Finds each `const` whose meaning changes because Duktape gives it to the whole function, as if it were `var`."""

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


def _scopes(tokens: Sequence[Token]) -> list[_Scope]:
    """The scope of each token. An object literal counts as a block that declares nothing."""
    scopes: list[_Scope] = []
    scope, loop_starts = _Scope(None, is_function=True), False
    for index, token in enumerate(tokens):
        before = text_at(tokens, index - 1)
        if token.text == "{":
            opening = tokens[index - 1].partner
            if before == ")" and text_at(tokens, opening - 1) not in STATEMENT_WORDS:
                parameters = {each.text: each for each in tokens[opening:index] if each.kind == NAME}
                scope = _Scope(scope, is_function=True, names=parameters)
                scopes[opening:] = [scope] * (index - opening)
            else:
                scope = _Scope(scope, is_function=False, is_repeated=scope.is_repeated or loop_starts)
        scopes.append(scope)
        if token.text in ("{", "}", ";"):
            loop_starts = False
            scope = scope.parent if token.text == "}" and scope.parent else scope
        elif token.text == "do" or (token.text == ")" and text_at(tokens, token.partner - 1) in ("for", "while")):
            loop_starts = True
        elif token.text in ("var", "const") and before != ".":
            owner = scope if token.text == "const" else scope.function
            owner.names.update((name.text, name) for name in _declared(tokens, index))
        elif before == "function" and token.kind == NAME:
            scope.function.names[token.text] = token
    return scopes


def misplaced_constants(text: str) -> list[Token]:
    """Finds the constants that a closure keeps beyond one pass of a loop, or that overwrite another variable."""
    tokens = tokens_of(text) if "const" in text else ()
    if not any(token.text == "const" for token in tokens):
        return []
    scopes = _scopes(tokens)
    blocks: dict[tuple[_Scope, str], list[_Scope]] = {}
    for scope in dict.fromkeys(scopes):
        for name in () if scope.is_function else scope.names:
            blocks.setdefault((scope.function, name), []).append(scope)

    misplaced = []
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
