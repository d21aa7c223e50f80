"""Filling the HTML templates. Every value is escaped, so users' text stays text."""

import re
from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from harvestfit.plotting import style
from harvestfit.text import say

TEMPLATES = Path(__file__).parent / "templates"

_THEMED = {
    **{
        getattr(style, name): name.lower()
        for name in ("INK", "GREY", "RULE", "WHITE", "BLUE", "SKY", "RED")
    },
    **{colour: f"{name}-quadrant" for name, colour in style.QUADRANTS.items()},
}
"""The colours of a chart that base.css changes on a dark screen, as ``--chart-<name>``."""
_NOT_DRAWN = re.compile(r'<(metadata|style|title)\b.*?</\1>|(?<=<g) id="[^"]*"|\n *', re.DOTALL)


def _inline_svg(svg: str, name: str, alt: str) -> Markup:
    """Return a chart from ``svg_of`` as part of a page, so that it takes the page's theme."""

    def themed(tag: re.Match[str]) -> str:
        # All charts share the page's ids, so each chart's own begin with its name.
        text = re.sub(r'( id="|href="#|url\(#)', lambda start: f"{start[0]}{name}-", tag[0])
        return re.sub(
            "|".join(_THEMED), lambda found: f"var(--chart-{_THEMED[found[0]]}, {found[0]})", text
        )

    body = re.sub("<[^>]+>", themed, _NOT_DRAWN.sub(" ", svg)).removeprefix("<svg")
    return Markup(f'<svg class="chart" role="img" aria-label="{escape(alt)}"{body}')


@cache
def environment() -> Environment:
    """Return the environment. ``{{ svg | inline_svg(name, alt) }}`` embeds a figure."""
    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters["inline_svg"] = _inline_svg
    return jinja


def render(template: str, language: str, /, **values: Any) -> str:
    """Fill a template, which can also use ``language`` and ``say(key, **values)``."""
    page = environment().get_template(template)
    return page.render({"language": language, "say": partial(say, language)} | values)
