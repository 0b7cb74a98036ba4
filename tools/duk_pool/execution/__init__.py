"""Compiles tools/c/harness with an engine, and runs scripts in it on a target."""
