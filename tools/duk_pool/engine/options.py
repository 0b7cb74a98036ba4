"""Duktape options: reads them from YAML files and flags, and writes them as C."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import PoolError
from ..files import read_text
from ..sources import CONFIGS

_DEFINITION = re.compile(r"([A-Za-z_]\w*)(\([\w\s,.]*\))?(?:=(.*))?", re.DOTALL)


@dataclass(frozen=True)
class Verbatim:
    text: str


@dataclass(frozen=True)
class Option:
    value: bool | str | Verbatim
    origin: str


Options = dict[str, Option]


def resolve(path: Path) -> Path:
    """A name that is no file may be one of our profiles."""
    profile = CONFIGS / path.with_suffix(".yaml").name if path.name else path
    return profile if not path.exists() and len(path.parts) == 1 and profile.is_file() else path


def _load_yaml(path: Path) -> Any:
    try:
        import yaml  # noqa: PLC0415 (the other commands run without it)
    except ImportError as error:
        raise PoolError("option files need PyYAML: pip install PyYAML (Debian: python3-yaml)") from error
    try:
        # YAML forbids the tabs and no-break spaces that editors and web pages put in; here they mean a space.
        return yaml.safe_load(re.sub(r"(?m)\t+$|(?<=:)\t+|\t+(?=#)|\xa0", " ", read_text(path)))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise PoolError(f"{path}:{line}: not valid YAML: {error.problem}") from error
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise PoolError(f"{path}: not valid YAML: {str(error).splitlines()[0]}") from error


def read_option_file(path: Path) -> Options:
    document = _load_yaml(resolve(path))
    if document is not None and not isinstance(document, dict):
        raise PoolError(f"{path}: expected lines of the form 'DUK_USE_NAME: value'")
    options = {}
    for name, value in (document or {}).items():
        if isinstance(value, dict) and list(value) == ["verbatim"] and isinstance(value["verbatim"], str):
            options[str(name)] = Option(Verbatim(value["verbatim"]), str(path))
        elif isinstance(value, (bool, int, float, str)):
            options[str(name)] = Option(value if isinstance(value, bool) else str(value), str(path))
        else:
            raise PoolError(f'{path}: {name} must be true, false, a number, a string or {{verbatim: "text"}}')
    return options


def from_define(text: str) -> Options:
    """The option of -DNAME, -DNAME=VALUE or -D'NAME(ARGUMENTS)=VALUE'."""
    match = _DEFINITION.fullmatch(text)
    if not match:
        raise PoolError(f"-D{text}: expected NAME or NAME=VALUE")
    name, arguments, value = match.groups()
    if arguments:
        return {name: Option(Verbatim(f"#define {name}{arguments} {value or ''}"), "-D")}
    return {name: Option(value or True, "-D")}


def merged(layers: Iterable[Options]) -> Options:
    """Later layers win."""
    return {name: option for layer in layers for name, option in layer.items()}


def as_c(options: Options) -> list[str]:
    lines = []
    for name, option in sorted(options.items()):
        lines.append(f"#undef {name}")
        if isinstance(option.value, Verbatim):
            lines.append(option.value.text.rstrip())
        elif option.value is not False:
            value = "" if option.value is True else " " + " ".join(option.value.splitlines())
            lines.append(f"#define {name}{value}")
    return lines
