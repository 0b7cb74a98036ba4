"""Builds and runs tools/c/heap_dump, a Duktape for this machine that compiles scripts and can list its heap."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .. import paths, processes, toolchain
from ..errors import PoolError
from ..files import write_files
from .amalgamation import Amalgamation
from .series import changed_engine, instrumented

Record = dict[str, Any]


class DumpRequest(NamedTuple):
    """One thing for the program to do. tools/c/heap_dump/set_up.h describes the kinds and their fields."""

    kind: str
    name: str
    text: str = ""
    first: int = 0
    second: int = 0

    def encoded(self) -> bytes:
        name, text = (part.encode(errors="surrogatepass") for part in (self.name, self.text))
        return f"{self.kind} {len(name)} {len(text)} {self.first} {self.second}\n".encode() + name + text


def text_in(record: Record, key: str) -> str:
    return bytes.fromhex(record.get(key, "")).decode(errors="replace")


def compile_dump_program(source: Amalgamation, option_lines: Sequence[str] = (), traits: Sequence[str] = ()) -> Path:
    """`traits` choose changes to its Duktape, as changes/series explains."""
    overrides = "\n".join([*option_lines, '#include "heap_dump_options.h"'])
    files = {**source.files, "duk_config.h": source.config_without_overrides(overrides)}
    files = changed_engine(files, traits) if traits else files
    files["duktape.c"] = instrumented(files["duktape.c"], "line_directives")
    ours = (*paths.c_files(paths.HEAP_DUMP), paths.APP / "duk_pool_require.c", paths.APP / "duk_pool_require.h")
    files.update((path.name, path.read_bytes()) for path in ours)
    command = [*toolchain.host_compiler(), "-O0", "-w", "heap_dump.c", *toolchain.HOST_LINK_FLAGS]
    remedy = "Data for flash is taken from a Duktape that runs on this machine, so duk_config.h must suit it too"
    with tempfile.TemporaryDirectory(prefix="duk-pool-") as scratch:
        contents = {Path(scratch, name): content for name, content in files.items()}
        write_files(contents)
        return toolchain.build_cached(f"heap_dump{toolchain.PROGRAM_SUFFIX}", command, contents, remedy, Path(scratch))


def run_dump_program(
    program: Path, requests: Sequence[DumpRequest], hash_seed: str = "", time_limit: float | None = None
) -> list[Record]:
    """The records that it writes. Without a `hash_seed` it lists no heap, and only reports a request that fails."""
    with tempfile.TemporaryDirectory(prefix="duk-pool-") as scratch:
        Path(scratch, "input").write_bytes(b"".join(request.encoded() for request in requests))
        done = processes.run([str(program), "input", "output", *hash_seed.split()], Path(scratch), time_limit)
        if done.returncode:
            raise PoolError(f"Duktape ended with status {done.returncode} while it compiled the scripts.")
        return [json.loads(line) for line in Path(scratch, "output").read_bytes().splitlines()]
