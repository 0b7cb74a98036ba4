"""Slow tests take a few of their cases in `make test`, and all of them in `make sweep`."""

import os

IS_FULL = bool(os.environ.get("DUK_POOL_FULL_SWEEP"))


def cases(everything, *, usually):
    assert set(usually) <= set(everything)
    return list(everything if IS_FULL else usually)


def only(test):
    """Marks a test that only `make sweep` collects."""
    test.__test__ = IS_FULL
    return test
