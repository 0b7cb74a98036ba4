"""The manual must be valid, and its examples true."""

import re
import textwrap

import docutils.core
import pytest

from builds import ROOT
from duk_pool.output import pool_config

PAGES = [ROOT / "README.rst", *sorted((ROOT / "docs").glob("*.rst"))]


def examples_of(page, language):
    blocks = re.findall(rf"\.\. code:: {language}\n\n((?:    .*\n|\n)+)", page.read_text())
    return [textwrap.dedent(block).strip() for block in blocks]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_is_valid_and_its_links_lead_somewhere(page):
    docutils.core.publish_doctree(page.read_text(), settings_overrides={"halt_level": 2})
    targets = re.findall(r"<([\w/.-]+)>`_", page.read_text()) + re.findall(r"image:: (\S+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_example_without_a_header_is_the_one_that_other_tests_compile_and_run():
    assert (
        examples_of(ROOT / "docs/tuning.rst", "c")[-1]
        == (ROOT / "examples/zero_config.c").read_text().expandtabs(4).strip()
    )


def test_the_example_config_is_consistent():
    page = ROOT / "docs/formats.rst"
    table = pool_config.to_table(pool_config.parse(examples_of(page, "json")[0], page))
    assert table.rows == ((24, 1200, 1200), (0, 6000, 20000))
