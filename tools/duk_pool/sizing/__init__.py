"""Finds and proves the heap that scripts need: a reference run, a search, then a run of what ships."""
