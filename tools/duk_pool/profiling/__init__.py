"""Says which lines of a script hold the heap, and which of them leak."""
