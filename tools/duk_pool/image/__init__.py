"""Puts Duktape's built-ins, and compiled scripts, in flash: dump a live heap, choose from it, write it as C."""

from .folder import AppFiles, app_files, engine_files
from .script import App, Native, Script, ScriptError, looks_at_module

__all__ = ["App", "AppFiles", "Native", "Script", "ScriptError", "app_files", "engine_files", "looks_at_module"]
