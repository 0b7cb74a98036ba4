"""Duktape options: reads them from YAML files and flags, and writes them as C."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import PoolError
from ..files import read_text
from ..paths import CONFIGS

_DEFINITION = re.compile(r"([A-Za-z_]\w*)(\([\w\s,.]*\))?(?:=(.*))?", re.DOTALL)

# YAML refuses the surrogates that stand for a code page's bytes, so they pass through it as private-use characters.
_HIDE_BYTES = {0xDC00 + byte: 0x10FE00 + byte for byte in range(0x80, 0x100)}
_SHOW_BYTES = {hidden: byte for byte, hidden in _HIDE_BYTES.items()}
# Editors and web pages put in tabs and no-break spaces where YAML forbids them. Here they mean a space.
_ODD_SPACE = "\t\xa0\udca0"
_MISPLACED_SPACE = re.compile(
    rf"(?m)^[ \xa0\udca0]+|(?<=[!-~])[ {_ODD_SPACE}]+(?=#|$)|^[ {_ODD_SPACE}]+(?=#|$)|(?<=:)[ {_ODD_SPACE}]+"
)
_STRING_OR_NO_BREAK_SPACE = re.compile(r'("(?:\\.|[^"\\\n])*")|[\xa0\udca0]')


@dataclass(frozen=True)
class Verbatim:
    text: str


@dataclass(frozen=True)
class Option:
    value: bool | str | Verbatim
    origin: str


Options = dict[str, Option]


def preset(name: str) -> Path:
    return CONFIGS / f"{name}.yaml"


def resolve(path: Path) -> Path:
    """A preset is the same by its name, by its path, and as a copy."""
    if not path.exists():
        return preset(path.stem) if len(path.parts) == 1 and preset(path.stem).is_file() else path
    text = read_text(path) if path.is_file() else None
    return next((each for each in CONFIGS.glob("*.yaml") if read_text(each) == text), path)


def _load_yaml(path: Path) -> Any:
    try:
        import yaml  # noqa: PLC0415 (the other commands run without it)
    except ImportError as error:
        raise PoolError("option files need PyYAML: pip install PyYAML (Debian: python3-yaml)") from error
    text = _MISPLACED_SPACE.sub(lambda spaces: " " * len(spaces[0]), read_text(path, keep_bytes=True))
    try:
        return yaml.safe_load(text.translate(_HIDE_BYTES))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        # In Shift JIS and others, half of a character can be a backslash.
        is_code_page = re.search("[\udc80-\udcff]", "".join(text.split("\n")[line - 1 : line]))
        remedy = ". The line is not UTF-8; save the file as UTF-8" if is_code_page else ""
        raise PoolError(f"{path}:{line}: not valid YAML: {error.problem}{remedy}") from error
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise PoolError(f"{path}: not valid YAML: {str(error).splitlines()[0]}") from error


def _c_text(scalar: object, path: Path) -> str:
    if re.search("[\ud800-\udfff]", str(scalar)):
        raise PoolError(f"{path}: has a \\u escape for half a character; type the character itself")
    return _STRING_OR_NO_BREAK_SPACE.sub(lambda found: found[1] or " ", str(scalar).translate(_SHOW_BYTES))


def read_option_file(path: Path) -> Options:
    document = _load_yaml(resolve(path))
    if document is not None and not isinstance(document, dict):
        raise PoolError(f"{path}: expected lines of the form 'DUK_USE_NAME: value'")
    options = {}
    for key, value in (document or {}).items():
        name = _c_text(key, path).strip()
        if isinstance(value, dict) and list(value) == ["verbatim"] and isinstance(value["verbatim"], str):
            options[name] = Option(Verbatim(_c_text(value["verbatim"], path)), str(path))
        elif isinstance(value, (bool, int, float, str)):
            options[name] = Option(value if isinstance(value, bool) else _c_text(value, path), str(path))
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
