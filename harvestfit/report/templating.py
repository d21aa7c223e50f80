"""Filling the HTML templates. Every value is escaped, so users' text stays text."""

from base64 import b64encode
from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from harvestfit.text import say

TEMPLATES = Path(__file__).parent / "templates"


def _svg_address(svg: str) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg.encode("utf-8")).decode("ascii")


@cache
def environment() -> Environment:
    """Return the environment. ``<img src="{{ svg | svg_address }}">`` embeds a figure."""
    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters["svg_address"] = _svg_address
    return jinja


def render(template: str, language: str, /, **values: Any) -> str:
    """Fill a template, which can also use ``language`` and ``say(key, **values)``."""
    page = environment().get_template(template)
    return page.render(language=language, say=partial(say, language), **values)
