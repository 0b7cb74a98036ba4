"""Puts Duktape's built-ins, and compiled scripts, in flash: dump a live heap, choose from it, write it as C."""

from .folder import AppFiles, app_files, engine_files
from .script import App, Native, Script, ScriptError, Strip, looks_at_module
from .strip import COMPILER, ENGINE, REGEXP_COMPILER, Stripped

__all__ = [
    "COMPILER",
    "ENGINE",
    "REGEXP_COMPILER",
    "App",
    "AppFiles",
    "Native",
    "Script",
    "ScriptError",
    "Strip",
    "Stripped",
    "app_files",
    "engine_files",
    "looks_at_module",
]
