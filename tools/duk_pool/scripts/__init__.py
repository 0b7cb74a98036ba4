"""Reads JavaScript and TypeScript, finds the modules that it requires, and turns what is newer than ES5 into ES5."""
