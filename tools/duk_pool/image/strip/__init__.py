"""Decides which built-ins --strip keeps in the image."""
