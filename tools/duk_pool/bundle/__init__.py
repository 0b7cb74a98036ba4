"""The folder that `build` writes."""
