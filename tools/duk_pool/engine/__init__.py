"""Duktape and its targets: configure it, compile it with tools/trial, and run scripts on it once."""
