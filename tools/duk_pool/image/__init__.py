"""Puts Duktape's built-ins, and compiled scripts, in flash: walk a live heap, choose from it, write it as C."""

from .folder import with_image
from .script import Script, ScriptError
from .write_probes import WRITE_PROBES

__all__ = ["WRITE_PROBES", "Script", "ScriptError", "with_image"]
