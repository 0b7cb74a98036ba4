"""Turns results into terminal text, JSON data and HTML pages."""
