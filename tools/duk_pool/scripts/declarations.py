"""The TypeScript declarations of the runtime's globals."""

from pathlib import Path

_PATH = Path(__file__).with_name("duk_pool.d.ts")


def declaration_files() -> dict[str, bytes]:
    return {_PATH.name: _PATH.read_bytes()}
