"""Reads JavaScript files, and finds the modules that they require."""
