"""Puts Duktape's built-ins, and compiled scripts, in flash."""

from .limits import TooManyObjectsError
from .making import Image, image_of
from .script import FlashScripts, RuntimeFunction, Script, ScriptError, StripOptions, looks_at_module
from .strip.stripper import COMPILER, ENGINE, REGEXP_COMPILER, Stripped

__all__ = [
    "COMPILER",
    "ENGINE",
    "REGEXP_COMPILER",
    "FlashScripts",
    "Image",
    "RuntimeFunction",
    "Script",
    "ScriptError",
    "StripOptions",
    "Stripped",
    "TooManyObjectsError",
    "image_of",
    "looks_at_module",
]
