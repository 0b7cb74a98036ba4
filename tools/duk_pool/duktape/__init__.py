"""Finds Duktape's sources, applies options to them, and changes their text."""
