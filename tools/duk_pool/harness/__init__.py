"""Compiles an engine with the test program of tools/c/harness, and runs scripts in it on a target."""
