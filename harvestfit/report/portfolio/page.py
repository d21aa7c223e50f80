"""The index page."""

import os
from collections import Counter
from functools import partial
from pathlib import Path
from urllib.parse import quote

from harvestfit.report.portfolio.figure import kobe_figure
from harvestfit.report.portfolio.rows import FAILED, GROUPS, VERDICTS, PortfolioRow
from harvestfit.report.templating import render
from harvestfit.text import numbers

_LINKED = {
    "report": "report.html",
    "pdf": "report.pdf",
    "sheet": "advice.docx",
    "workbook": "workbook.xlsx",
    "change": "change.html",
}


def _links(results: Path, folder: str) -> dict[str, str]:
    """Return the addresses of the stock's files that exist, whatever its folder is called."""
    return {
        kind: f"{quote(os.fsencode(folder), safe='')}/{name}"
        for kind, name in _LINKED.items()
        if (results / folder / name).is_file()
    }


def index_page(rows: list[PortfolioRow], results: Path, language: str) -> str:
    assessed = [row for row in rows if row.verdict != FAILED]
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
        amount=partial(numbers.significant, language=language),
        ratio=partial(numbers.ratio, language=language),
        change=partial(numbers.change, language=language),
    )
