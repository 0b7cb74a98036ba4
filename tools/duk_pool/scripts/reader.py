"""Reads scripts and modules as ES5, through SWC if they need it."""

from __future__ import annotations

import contextlib
import functools
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ..duktape.amalgamation import Amalgamation
from ..errors import PoolError
from . import polyfills, refusals
from .const_scope import misplaced_constants
from .core_js import CoreJs
from .directives import with_directives
from .generated import Generated
from .originals import Originals, originals_of
from .resolution import PACKAGES, TYPESCRIPT_SUFFIXES, Resolver
from .source import NO_LINES, Source, error_at, read_source
from .swc import Job, NotInstalledError, Swc, installed, mistake_of
from .syntax import Mistake, SyntaxCheck
from .tokens import text_at, tokens_of, variables

SUPPORT_NAME = "(polyfills)"

_ES_MODULE_SUFFIXES = (".mjs", ".mts")
_ALWAYS_TRANSPILED = (*TYPESCRIPT_SUFFIXES, *_ES_MODULE_SUFFIXES)


def _transpile_job(source: Source) -> Job:
    suffix = source.path.suffix
    is_typescript, is_module = suffix in TYPESCRIPT_SUFFIXES, suffix in _ES_MODULE_SUFFIXES
    return {"action": "transpile", "text": source.text, "isTypeScript": is_typescript, "isModule": is_module}


def _has_let_pattern(text: str) -> bool:
    """Detects `let [a, b] = pair`, which Duktape would take for an assignment to an array called `let`."""
    tokens = tokens_of(text) if re.search(r"\blet\s*\[", text) else ()
    return any(tokens[index].text == "let" and text_at(tokens, index + 1) == "[" for index in variables(tokens))


def _is_in_package(source: Source) -> bool:
    return PACKAGES in source.name.split("/")


class Reader:
    """Reads a program's files. `root` is the first script's folder. Without `duktape`, all .js counts as ES5."""

    def __init__(self, duktape: Amalgamation | None, root: Path, transpiles_all: bool = False) -> None:
        self._root, self._transpiles_all = root, transpiles_all
        self._check = SyntaxCheck(duktape) if duktape else None
        self.resolver = Resolver(root)
        self.core_js_licence = ""
        self._notes: dict[str, None] = {}
        self._inputs: dict[Path, None] = {}
        self._mistakes: dict[tuple[str, bool], Mistake | None] = {}
        # SWC's helpers for each source that was transpiled.
        self._helpers: dict[Source, dict[str, str]] = {}
        self._support: dict[tuple[Source, ...], Source] = {}

    @property
    def notes(self) -> list[str]:
        return list(self._notes)

    @property
    def inputs(self) -> list[Path]:
        """Every file that was read."""
        return [*self._inputs, *self.resolver.manifests]

    @functools.cached_property
    def _swc(self) -> Swc:
        return Swc(self._root, self.resolver)

    def _note(self, source: Source, line: int, text: str) -> None:
        path, line = source.place(line) or (source.path, line)
        self._notes[f"{path}:{line}: {text}"] = None

    def _mistake_in(self, text: str, is_module: bool) -> Mistake | None:
        if self._check and (text, is_module) not in self._mistakes:
            self._mistakes[text, is_module] = self._check.mistake_in(text, is_module)
        return self._mistakes.get((text, is_module))

    def _needs_swc(self, typed: Source, is_module: bool) -> bool:
        is_modern = self._transpiles_all or typed.path.suffix in _ALWAYS_TRANSPILED
        return is_modern or _has_let_pattern(typed.text) or self._mistake_in(typed.text, is_module) is not None

    def _originals(self, typed: Source) -> Originals | None:
        """Follows a file's source map. A package's map is used only if it leads to files that the user can open."""
        try:
            originals = originals_of(typed)
        except (ValueError, PoolError) as error:
            if not _is_in_package(typed):
                self._notes[f"{typed.path}: its source map is ignored, so messages name generated lines: {error}"] = (
                    None
                )
            return None
        if not originals or (_is_in_package(typed) and not all(os.path.isfile(s.path) for s in originals.sources)):
            return None
        self._inputs.update(dict.fromkeys(originals.inputs))
        return originals

    def _not_installed(self, typed: Source, is_module: bool, remedy: NotInstalledError) -> PoolError:
        is_javascript = typed.path.suffix not in _ALWAYS_TRANSPILED
        if is_javascript and (mistake := self._mistake_in(typed.text, is_module)):
            return error_at(typed, *mistake, f"Duktape takes ES5. Newer syntax needs the transpiler SWC, but {remedy}")
        return PoolError(f"{typed.path}: needs SWC, but {remedy}")

    def _transpiled(self, typed: Source, is_module: bool) -> Source:
        try:
            [result] = self._swc.results([_transpile_job(typed)])
        except NotInstalledError as remedy:
            raise self._not_installed(typed, is_module, remedy) from remedy
        if "error" in result:
            raise error_at(typed, *mistake_of(result["error"]))
        generated = Generated(typed, result, is_script=not is_module)
        source = with_directives(typed, generated.code, generated.map, self._originals(typed), generated.replaced)
        if mistake := self._mistake_in(generated.code, is_module):
            origin = generated.map.origin(mistake.line, 0)
            reason = refusals.reason_for_line(generated.code, mistake.line)
            raise error_at(typed, origin.line if origin else 1, reason or mistake.reason)
        for line, reason in refusals.missing_at_run_time(source.text):
            if not _is_in_package(typed):
                raise error_at(source, line, reason)
            # Most programs use only a part of a package.
            self._note(source, line, f"this throws if it runs: {reason}")
        self._helpers[source] = generated.helpers
        return source

    def _read(self, path: Path, name: str, is_module: bool) -> Source:
        typed = read_source(path, name)
        self._inputs[path] = None
        if is_module and path.suffix == ".json":
            return replace(typed, text=f"module.exports = {typed.text};")
        if self._needs_swc(typed, is_module):
            return self._transpiled(typed, is_module)
        originals = self._originals(typed)
        source = with_directives(typed, typed.text, None, originals, {}) if originals else typed
        for token in misplaced_constants(source.text):
            consequence = (
                f"Duktape treats `const {token.text}` like var, with no block scope, which changes its meaning"
            )
            self._note(source, token.line, f"{consequence} here. Pass --transpile to get the standard behaviour")
        return source

    def script(self, path: Path) -> Source:
        return self._read(path, path.name, is_module=False)

    def module(self, path: Path, name: str) -> Source:
        return self._read(path, name, is_module=True)

    def expect(self, modules: Iterable[Path]) -> None:
        """Transpiles modules that are about to be read, with one start of node for all."""
        new = [read_source(path, path.name) for path in modules if path not in self._inputs and path.suffix != ".json"]
        jobs = [_transpile_job(typed) for typed in new if self._needs_swc(typed, is_module=True)]
        if jobs:
            # Reading the module gives the error its file and line.
            with contextlib.suppress(NotInstalledError):
                self._swc.results(jobs)

    def _support_for(self, sources: Sequence[Source]) -> Source:
        helpers = {name: text for source in sources for name, text in self._helpers.get(source, {}).items()}
        transpiled = [source for source in sources if source in self._helpers]
        others = [*(source.text for source in sources if source not in self._helpers), *helpers.values()]
        text = "\n".join(helpers.values())
        if modules := polyfills.needed_by(transpiled, others):
            try:
                core_js = CoreJs(installed("core-js", self._root), self.resolver)
            except NotInstalledError as remedy:
                raise PoolError(f"{sources[0].path}: needs polyfills, such as {modules[0]}, but {remedy}") from remedy
            text = f"{core_js.script(modules)}\n{text}"
            self._inputs.update(dict.fromkeys(core_js.inputs))
            self.core_js_licence = core_js.licence
        [result] = self._swc.results([{"action": "minify", "text": text}])
        if "error" in result:
            raise PoolError(f"SWC cannot minify the polyfills: {mistake_of(result['error']).reason}")
        code = result["code"].strip()
        return Source(Path(SUPPORT_NAME), SUPPORT_NAME, code and NO_LINES + code.replace("\n", f"\n{NO_LINES}"))

    def support(self, sources: Sequence[Source]) -> tuple[Source, ...]:
        """One script with the polyfills and helpers that `sources` need. ES5 alone gets none, whatever it names."""
        if not any(source in self._helpers for source in sources):
            return ()
        if tuple(sources) not in self._support:
            self._support[tuple(sources)] = self._support_for(sources)
        return tuple(support for support in [self._support[tuple(sources)]] if support.text)
