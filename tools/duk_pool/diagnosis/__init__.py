"""Turns a run that failed, or that is doubtful, into a message with its cause and its remedy."""
