"""Reads scripts and modules as ES5, through a transpiler if they need it."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..duktape.amalgamation import Amalgamation
from ..errors import PoolError
from . import differences, swc
from .babel import Babel
from .block_scope import declares_in_a_block
from .corrections import Corrections, corrections_for
from .directives import with_directives
from .json_modules import is_json, json_module
from .misreadings import misreadings
from .node_jobs import NotInstalledError, find_package, installed
from .originals import Originals, originals_of
from .resolution import ES_MODULE_SUFFIXES, PACKAGES, TYPESCRIPT_SUFFIXES, Resolver
from .source import Source, error_at, read_source
from .support import polyfills_and_helpers, support_script
from .syntax import Mistake, SyntaxCheck
from .tokens import text_at, tokens_of, variables
from .transpiler import InputFile, Transpiled, Transpiler

_ALWAYS_TRANSPILED = (*TYPESCRIPT_SUFFIXES, *ES_MODULE_SUFFIXES)


def _has_let_pattern(text: str) -> bool:
    """Detects `let [a, b] = pair`, which Duktape would take for an assignment to an array called `let`."""
    tokens = tokens_of(text) if re.search(r"\blet\s*\[", text) else ()
    return any(tokens[index].text == "let" and text_at(tokens, index + 1) == "[" for index in variables(tokens))


def _is_common_js(text: str) -> bool:
    tokens = tokens_of(text)
    names = {tokens[index].text for index in variables(tokens)}
    return bool(names & {"require", "exports", "module"}) and not names & {"import", "export"}


def _is_in_package(source: Source) -> bool:
    return PACKAGES in source.name.split("/")


def _wrapped(transpiled: Transpiled) -> dict[int, str]:
    """The new texts of tokens that put a script in a function, so that its variables stay private."""
    tokens, replaced = tokens_of(transpiled.code), dict(transpiled.replaced)
    if tokens:
        replaced[0] = f"(function (exports, module) {{{replaced.get(0, tokens[0].text)}"
        last = len(tokens) - 1
        replaced[last] = f"{replaced.get(last, tokens[last].text)}}})({{}}, {{}});"
    return replaced


class Reader:
    """Reads a program's files. `root` is the first script's folder. Without `duktape`, all .js counts as ES5."""

    def __init__(
        self,
        duktape: Amalgamation | None,
        root: Path,
        transpiles_all: bool = False,
        corrections: Corrections = Corrections.NONE,
    ) -> None:
        self._transpiles_all = transpiles_all
        self._corrections, self._is_corrected = corrections, corrections is not Corrections.NONE
        self._check = SyntaxCheck(duktape) if duktape else None
        self.resolver = Resolver(root)
        self.core_js_licence = ""
        self._notes: dict[str, None] = {}
        self._inputs: dict[Path, None] = {}
        self._mistakes: dict[tuple[str, bool], Mistake | None] = {}
        # The helpers of each source that was transpiled.
        self._helpers: dict[Source, Mapping[str, str]] = {}
        self._provided: list[Source] = []
        self._support: dict[tuple[Source, ...], Source] = {}

    @property
    def notes(self) -> list[str]:
        return list(self._notes)

    @property
    def inputs(self) -> list[Path]:
        """Every file that was read."""
        return [*self._inputs, *self.resolver.manifests]

    @functools.cached_property
    def _transpiler(self) -> Transpiler:
        root = self.resolver.root
        try:
            transpiler: Transpiler = Babel(root, self.resolver)
        except NotInstalledError:
            if not find_package(swc.PACKAGE, root):
                raise
            transpiler = swc.Swc(root, self.resolver)
        if warning := transpiler.warning():
            self._notes[warning] = None
        return transpiler

    def _note(self, source: Source, line: int, text: str) -> None:
        path, line = source.place(line) or (source.path, line)
        self._notes[f"{path}:{line}: {text}"] = None

    def _mistake_in(self, text: str, is_module: bool) -> Mistake | None:
        if self._check and (text, is_module) not in self._mistakes:
            self._mistakes[text, is_module] = self._check.mistake_in(text, is_module)
        return self._mistakes.get((text, is_module))

    def _originals(self, typed: Source) -> Originals | None:
        """Follows a file's source map. A package's map is used only if it leads to files that the user can open."""
        try:
            originals = originals_of(typed)
        except (ValueError, PoolError) as error:
            if not _is_in_package(typed):
                note = f"{typed.path}: its source map is ignored, so messages name generated lines: {error}"
                self._notes[note] = None
            return None
        if not originals or (_is_in_package(typed) and not all(os.path.isfile(s.path) for s in originals.sources)):
            return None
        self._inputs.update(dict.fromkeys(originals.inputs))
        return originals

    def _as_typed(self, typed: Source) -> Source:
        originals = self._originals(typed)
        return with_directives(typed, typed.text, None, originals, {}) if originals else typed

    def _transpiled(self, file: InputFile) -> Source:
        typed, transpiled = file.typed, self._transpiler.transpile(file)
        # Most programs use only a part of a package, so what it lacks gets a note, at its first line.
        if transpiled.missing and not _is_in_package(typed):
            raise error_at(typed, *transpiled.missing[0])
        if mistake := self._mistake_in(transpiled.code, not file.is_script):
            origin = transpiled.map.origin(mistake.line, 0)
            line = origin.line if origin else 1
            raise error_at(typed, line, dict(transpiled.missing).get(line, mistake.reason))
        for reason, line in {reason: line for line, reason in reversed(transpiled.missing)}.items():
            self._note(typed, line, f"this throws if it is used: {reason}")

        is_private = file.is_script and (transpiled.has_module_syntax or typed.path.suffix in ES_MODULE_SUFFIXES)
        replaced = _wrapped(transpiled) if is_private else transpiled.replaced
        source = with_directives(typed, transpiled.code, transpiled.map, self._originals(typed), replaced)
        self._helpers[source] = transpiled.helpers
        return source

    def _modern(self, file: InputFile) -> Source:
        """Reads a file that cannot run as it is."""
        try:
            return self._transpiled(file)
        except NotInstalledError as remedy:
            typed = file.typed
            is_javascript = typed.path.suffix not in _ALWAYS_TRANSPILED
            if is_javascript and (mistake := self._mistake_in(typed.text, not file.is_script)):
                advice = f"Duktape takes ES5. Newer syntax needs the transpiler Babel, but {remedy}"
                raise error_at(typed, *mistake, advice) from remedy
            raise PoolError(f"{typed.path}: needs Babel, but {remedy}") from remedy

    def _parsable(self, file: InputFile) -> Source:
        """Reads a file that Duktape can parse. If it would get another meaning, it is transpiled or gets a warning."""
        typed = file.typed
        doubts = misreadings(typed.text, file.is_script, file.is_es_module)
        # Without a parser, the doubts are only a good guess. So Babel gets each file that could have one.
        if doubts or (self._is_corrected and declares_in_a_block(typed.text)):
            try:
                return self._transpiled(file)
            except NotInstalledError as remedy:
                for line, doubt in doubts:
                    self._note(typed, line, f"{doubt}. Babel would correct this, but {remedy}")
        return self._as_typed(typed)

    def _read(self, path: Path, name: str, is_script: bool, follows_type: bool) -> Source:
        typed = read_source(path, name)
        self._inputs[path] = None
        if is_json(typed) and not is_script:
            return json_module(typed)
        # node could not run CommonJS in a package of ES modules, so nothing is lost if we do.
        is_es_module = path.suffix in ES_MODULE_SUFFIXES or (
            follows_type and self.resolver.is_es_module(path) and not _is_common_js(typed.text)
        )
        file = InputFile(typed, is_script, is_es_module)
        is_modern = self._transpiles_all or path.suffix in _ALWAYS_TRANSPILED or _has_let_pattern(typed.text)
        if is_modern or self._mistake_in(typed.text, not is_script):
            return self._modern(file)
        return self._parsable(file)

    def script(self, path: Path) -> Source:
        """A script that the program starts with."""
        return self._read(path, path.name, is_script=True, follows_type=True)

    def module(self, path: Path, name: str) -> Source:
        return self._read(path, name, is_script=False, follows_type=True)

    def plain_script(self, path: Path) -> Source:
        """A script that is there to define globals. It stays outside strict mode, whatever package.json says."""
        return self._read(path, path.name, is_script=True, follows_type=False)

    def _polyfills_for_es5(self, sources: Sequence[Source]) -> str:
        """A program in ES5 must build without node, so it gets a warning where it cannot get a polyfill."""
        uses = differences.wanting_polyfills(sources) if self._is_corrected else []
        try:
            return self._polyfills(sources) if uses and installed("core-js", self.resolver.root) else ""
        except NotInstalledError as remedy:
            for use in {use.name: use for use in reversed(uses) if differences.is_surely_built_in(use)}.values():
                self._note(
                    use.source, use.line, f"Duktape lacks {use.name.lstrip('.')}. A polyfill has it, but {remedy}"
                )
            return ""

    def _polyfills(self, sources: Sequence[Source]) -> str:
        code, core_js = polyfills_and_helpers(
            sources, self._helpers, self._transpiler, self.resolver, self._is_corrected
        )
        if core_js:
            self._inputs.update(dict.fromkeys(core_js.inputs))
            self.core_js_licence = core_js.licence
        return code

    def provide(self, name: str, user: Path) -> None:
        """Gives every program the polyfill of a global that no script may name, because `user` is a file of C."""
        try:
            self._provided.append(self._transpiled(InputFile(Source(user, user.name, f"{name};"), True, False)))
        except NotInstalledError as remedy:
            raise PoolError(f"{user}: needs the polyfill of {name}, but {remedy}") from remedy

    def support(self, sources: Sequence[Source]) -> tuple[Source, ...]:
        """One script with the corrections, polyfills and helpers that `sources` need, if they need any."""
        sources = [*sources, *self._provided]
        if tuple(sources) not in self._support:
            is_es5 = not any(source in self._helpers for source in sources)
            code = corrections_for((source.text for source in sources), self._corrections)
            code += self._polyfills_for_es5(sources) if is_es5 else self._polyfills(sources)
            self._support[tuple(sources)] = support_script(code)
            for use, warning in differences.differences_in(sources) if self._is_corrected else ():
                if not _is_in_package(use.source):
                    self._note(use.source, use.line, warning)
        return tuple(support for support in [self._support[tuple(sources)]] if support.text)
