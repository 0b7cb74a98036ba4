"""The pages of the manual, and the examples on them."""

import re
import textwrap

from builds import ROOT

README = ROOT / "README.rst"
PAGES = [README, *sorted((ROOT / "docs").glob("*.rst"))]


def examples_of(page, language):
    blocks = re.findall(rf"\.\. code:: {language}\n\n((?:    .*\n|\n)+)", page.read_text())
    return [textwrap.dedent(block).strip() for block in blocks]


def example_with(text, language):
    """The one example in the whole manual that has this text."""
    [example] = [each for page in PAGES for each in examples_of(page, language) if text in each]
    return example
