"""Errors that end the command with a message and an exit status."""


class PoolError(Exception):
    """Bad input or a missing tool. The message gives the cause and the remedy."""

    exit_status = 2


class DoesNotFitError(PoolError):
    """The input is sound, but the memory is too small for it."""

    exit_status = 1
