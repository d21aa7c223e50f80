"""The index page."""

import os
from collections import Counter
from urllib.parse import quote

from harvestfit.report.portfolio.figure import kobe_figure
from harvestfit.report.portfolio.rows import FAILED, VERDICTS, PortfolioRow
from harvestfit.report.templating import render
from harvestfit.text import LANGUAGES


def _language(rows: list[PortfolioRow]) -> str:
    """Return the language of most stocks, and English in a tie."""
    return max(LANGUAGES, key=[row.language for row in rows].count)


def _report_link(folder: str) -> str:
    """Return the address of a stock's report, whatever its folder is called.

    >>> _report_link("cod #1: 50%?")
    'cod%20%231%3A%2050%25%3F/report.html'
    """
    return f"{quote(os.fsencode(folder), safe='')}/report.html"


def index_page(rows: list[PortfolioRow]) -> str:
    language, counts = _language(rows), Counter(row.verdict for row in rows)
    assessed = [row for row in rows if row.verdict != FAILED]
    return render(
        "portfolio.html",
        language,
        counts={"total": len(rows), **{verdict: counts[verdict] for verdict in VERDICTS}},
        failed=[row for row in rows if row.verdict == FAILED],
        assessed=assessed,
        kobe=kobe_figure(assessed, language),
        verdicts=VERDICTS,
        link=_report_link,
    )
