"""Fills the templates of the HTML pages. Needs the `report` extra."""

from __future__ import annotations

from pathlib import Path

import jinja2

from ..formats.table import row_name


def render_page(template: str, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(number="{:,}".format, row_name=row_name)
    return environment.get_template(template).render(**values)
