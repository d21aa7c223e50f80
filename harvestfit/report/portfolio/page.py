"""The index page."""

import os
from collections import Counter
from functools import partial
from pathlib import Path
from urllib.parse import quote

from harvestfit.report.portfolio.figure import kobe_figure
from harvestfit.report.portfolio.rows import FAILED, GROUPS, VERDICTS, PortfolioRow
from harvestfit.report.templating import render
from harvestfit.text import LANGUAGES

_LINKED = {"report": "report.html", "pdf": "report.pdf", "workbook": "workbook.xlsx"}


def _language(rows: list[PortfolioRow]) -> str:
    """Return the language of most stocks, and English in a tie."""
    return max(LANGUAGES, key=[row.language for row in rows].count)


def _links(results: Path, folder: str) -> dict[str, str]:
    """Return the addresses of the stock's files that exist, whatever its folder is called."""
    return {
        kind: f"{quote(os.fsencode(folder), safe='')}/{name}"
        for kind, name in _LINKED.items()
        if (results / folder / name).is_file()
    }


def index_page(rows: list[PortfolioRow], results: Path) -> str:
    language, assessed = _language(rows), [row for row in rows if row.verdict != FAILED]
    counts = Counter(key for row in rows for key in ("total", row.verdict, *row.groups))
    return render(
        "portfolio.html",
        language,
        counts={key: counts[key] for key in ("total", *VERDICTS, *GROUPS)},
        failed=[row for row in rows if row.verdict == FAILED],
        assessed=assessed,
        kobe=kobe_figure(assessed, language),
        verdicts=VERDICTS,
        groups=GROUPS,
        links=partial(_links, results),
    )
