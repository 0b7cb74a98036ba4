"""Finds out what the scripts of a project need, and makes the image that holds them."""
