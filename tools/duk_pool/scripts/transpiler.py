"""What the tool asks of a transpiler. babel.py and swc.py are the two that it has."""

from __future__ import annotations

import abc
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..errors import PoolError
from .node_jobs import NodeJobs, Result
from .resolution import TYPESCRIPT_SUFFIXES
from .source import Source, error_at
from .source_maps import SourceMap
from .syntax import Mistake


@dataclass(frozen=True)
class InputFile:
    """A file to transpile. With `is_es_module`, node would take it for an ES module even without import or export."""

    typed: Source
    is_script: bool
    is_es_module: bool

    @property
    def is_typescript(self) -> bool:
        return self.typed.path.suffix in TYPESCRIPT_SUFFIXES

    @property
    def suffix(self) -> str:
        """An ending that keeps a script's temporary variables, which are globals, apart from those of other scripts."""
        return hashlib.sha256(self.typed.name.encode()).hexdigest()[:4]


@dataclass(frozen=True)
class Transpiled:
    """A file as ES5 and CommonJS, with a map to what was typed.

    `replaced` has new texts for some tokens of `code`. `helpers` has the text of each global function that the code
    calls, by its name. `missing` are the typed lines that use something which Duktape cannot be given.
    """

    code: str
    map: SourceMap
    replaced: Mapping[int, str]
    helpers: Mapping[str, str]
    has_module_syntax: bool
    missing: Sequence[Mistake]


class Transpiler(abc.ABC):
    """The methods raise NotInstalledError if they need node or a package that is not there."""

    def __init__(self, jobs: NodeJobs) -> None:
        self._jobs = jobs

    def _result(self, file: InputFile, **details: object) -> Result:
        job = {"text": file.typed.text, "isTypeScript": file.is_typescript, "isModule": file.is_es_module}
        result = self._jobs.result({"action": "transpile", **job, **details})
        if error := result.get("error"):
            raise error_at(file.typed, error["line"], f"SyntaxError: {error['reason']}")
        return result

    @abc.abstractmethod
    def transpile(self, file: InputFile) -> Transpiled:
        """Raises a PoolError with the line if the file has a syntax error."""

    @abc.abstractmethod
    def warning(self) -> str | None:
        """What the user must know if this transpiler changes the meaning of ordinary code."""

    def minify(self, text: str) -> str:
        """Shortens a script in ES5. Its globals and the names of its functions stay."""
        result = self._jobs.result({"action": "minify", "text": text})
        if error := result.get("error"):
            raise PoolError(f"cannot minify the polyfills: {error['reason']}")
        return str(result["code"]).strip()
