"""The index page."""

import os
from collections import Counter
from functools import partial
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined

from harvestfit.report.portfolio.rows import FAILED, Row
from harvestfit.text import LANGUAGES, say

_VERDICTS = (FAILED, "unfit", "caution", "fit")


def _language(rows: list[Row]) -> str:
    """Return the language of most stocks, and English in a tie."""
    return max(LANGUAGES, key=[row.language for row in rows].count)


def _report_link(folder: str) -> str:
    """Return the address of a stock's report, whatever its folder is called.

    >>> _report_link("cod #1: 50%?")
    'cod%20%231%3A%2050%25%3F/report.html'
    """
    return f"{quote(os.fsencode(folder), safe='')}/report.html"


def index_page(rows: list[Row]) -> str:
    language, counts = _language(rows), Counter(row.verdict for row in rows)
    loader = PackageLoader("harvestfit.report")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    return environment.get_template("portfolio.html").render(
        language=language,
        say=partial(say, language),
        counts={"total": len(rows), **{verdict: counts[verdict] for verdict in _VERDICTS}},
        failed=[row for row in rows if row.verdict == FAILED],
        assessed=[row for row in rows if row.verdict != FAILED],
        verdicts=_VERDICTS,
        link=_report_link,
    )
