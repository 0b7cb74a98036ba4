"""Finds and proves the heap that scripts need: survey them, search on trials, then run what ships."""
