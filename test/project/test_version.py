"""The two files that users copy say which release they are."""

import re

import pytest

from builds import ROOT
from duk_pool import __version__


@pytest.mark.parametrize("name", ["duk_alloc_pool.c", "duk_alloc_pool.h"])
def test_the_file_opens_with_the_tools_version_and_the_licence(name):
    first, second = (ROOT / name).read_text().splitlines()[:2]
    assert re.findall(r"duk-alloc-pool (\d+\.\d+\.\d+)", first) == [__version__]
    assert "SPDX-License-Identifier: MIT" in second


def test_the_macro_has_the_tools_version():
    major, minor, patch = map(int, re.findall(r"\d+", __version__))
    numbers = re.findall(r"#define DUK_ALLOC_POOL_VERSION +(\d+)L", (ROOT / "duk_alloc_pool.h").read_text())
    assert numbers == [str(major * 10000 + minor * 100 + patch)]
