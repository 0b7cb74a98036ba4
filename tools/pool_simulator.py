#!/usr/bin/env python3
"""Runs duk-pool from a checkout."""

import sys

from duk_pool.cli import main

if __name__ == "__main__":
    sys.exit(main())
