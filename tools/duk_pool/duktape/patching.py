"""Reads one change to Duktape's source, and makes it. series.py says which changes an engine gets.

A change is a file of C. Its first comment gives the reason, and lines that begin with `//@` divide the rest into edits:

    //@ in duk_gc       Optional: look only in this function. With several names, the edit is made in each.
    //@ find            The text below must occur once. Or `find 2`, `find first`, `find all`.
    heap = thr->heap;   White space does not count, and `...` stands for the shortest text that fits.
    //@ after           The text below follows that line. Or `before`, or `replace`, which takes only what was found.
    count(heap);        Each `...` here repeats what its counterpart above stood for.

A `...` that `replace` does not repeat deletes code that the file does not show. The line must then have the checksum of
that code, as in `//@ replace 1f2e3d4c`, or several if the code differs between releases of Duktape.

`//@ append` needs no `find`: its text goes to the end of the file. `//@ note` is a comment on the edits that follow.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..errors import PoolError
from ..formats.defines import without_comments

_DIRECTIVE = re.compile(r"(?m)^//@ *(.*)\n")
_GAP = "..."


@dataclass(frozen=True)
class _Edit:
    functions: tuple[str, ...]
    wanted: str
    count: str
    action: str
    text: str
    checksums: tuple[str, ...]


def _edits(change: Path) -> Iterator[_Edit]:
    _, *parts = _DIRECTIVE.split(change.read_text(encoding="ascii"))
    functions: tuple[str, ...] = ()
    wanted = count = ""
    for directive, body in zip(parts[::2], parts[1::2]):
        verb, _, argument = directive.strip().partition(" ")
        if verb == "note":
            continue
        if verb == "in" and not wanted:
            functions += tuple(argument.split())
        elif verb == "find" and not wanted and re.fullmatch(r"\d*|first|all", argument):
            wanted, count = body.strip(), argument or "1"
        elif verb in (("before", "after", "replace") if wanted else ("append",)):
            yield _Edit(functions, wanted, count, verb, body.rstrip(), tuple(argument.split()))
            functions, wanted = (), ""
        else:
            raise PoolError(f"{change}: '//@ {directive}' is unknown, or out of place")
    if wanted or functions or not parts:
        raise PoolError(f"{change}: an edit must end with '//@ before', 'after', 'replace' or 'append'")


def _pattern(wanted: str) -> re.Pattern[str]:
    pieces = []
    for piece in wanted.split(_GAP):
        tokens = re.findall(r"\w+(?=\s+\w)\s|\w+|\S", piece)
        pieces.append(r"\s*".join(token[:-1] + r"\s" if token[-1].isspace() else re.escape(token) for token in tokens))
    pattern = "(.*?)".join(pieces) + (r"\b" if re.search(r"\w$", wanted) else "")
    # A pattern that begins with plain text is found much faster than one that begins with \b.
    return re.compile(re.sub(r"^\w+", r"\g<0>(?<!\\w\g<0>)", pattern), re.DOTALL)


def _line_start(text: str, at: int) -> int:
    return text.rfind("\n", 0, at) + 1


def _definitions(text: str, function: str) -> Iterator[tuple[int, int]]:
    """Where the function is defined: more than once, if an #if chooses between them."""
    end = 0
    for found in re.finditer(rf"{function}(?<!\w{function})\([^;{{}}]*\{{", text):
        start = _line_start(text, found.start())
        if start >= end and text[start].isalpha():
            end = text.index("\n}", start) + 2
            yield start, end


def _edited(text: str, found: re.Match[str], edit: _Edit) -> tuple[int, int, str]:
    """A span of `text`, and what takes its place."""
    first, *rest = edit.text.split(_GAP, len(found.groups()))
    new = first + "".join(gap + piece for gap, piece in zip(found.groups(), rest))
    if edit.action == "replace":
        return found.start(), found.end(), new.strip()
    at = _line_start(text, found.start()) if edit.action == "before" else text.index("\n", found.end()) + 1
    return at, at, f"{new}\n"


def _unsuited(change: Path, problem: str) -> PoolError:
    return PoolError(
        f"duktape{change.suffix} does not suit the change {change.parent.name}/{change.name}: {problem}. "
        "Use an unmodified Duktape release, such as 2.7.0"
    )


def _applied(text: str, edit: _Edit, change: Path) -> str:
    if edit.action == "append":
        return f"{text}{edit.text}\n"
    pattern, wanted = _pattern(edit.wanted), " ".join(edit.wanted.split())
    deleted: list[str] = []
    for function in edit.functions or [""]:
        spans = _definitions(text, function) if function else [(0, len(text))]
        places = [found for span in spans for found in pattern.finditer(text, *span)]
        if not places or (edit.count.isdigit() and len(places) != int(edit.count)):
            expected = edit.count if edit.count.isdigit() else "1 or more"
            raise _unsuited(change, f"{function or 'it'} has `{wanted}` {len(places)} times, not {expected}")
        pieces, done = [], 0
        for found in places[:1] if edit.count == "first" else places:
            start, end, new = _edited(text, found, edit)
            pieces += [text[done:start], new]
            deleted += found.groups()[edit.text.count(_GAP) :]
            done = end
        text = "".join([*pieces, text[done:]])
    if edit.action == "replace" and deleted:
        # Duktape's releases differ in layout and comments, so those do not count.
        code = "".join(without_comments("\n".join(deleted)).split())
        if (checksum := hashlib.sha256(code.encode()).hexdigest()[:8]) not in edit.checksums:
            raise _unsuited(change, f"`{wanted}` would delete code that it was not written for (checksum {checksum})")
    return text


def with_change(text: str, change: Path) -> str:
    for edit in _edits(change):
        text = _applied(text, edit, change)
    return text
