"""Puts Duktape's built-ins, and compiled scripts, in flash: dump a live heap, choose from it, write it as C."""

from .folder import engine_files
from .script import Script, ScriptError

__all__ = ["Script", "ScriptError", "engine_files"]
