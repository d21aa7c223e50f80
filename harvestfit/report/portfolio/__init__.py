"""``index.html``, ``portfolio.csv`` and ``portfolio.xlsx``: every stock of a study, worst first."""

from collections.abc import Mapping, Sequence
from operator import attrgetter
from pathlib import Path

from harvestfit.files import csv_text, write_whole
from harvestfit.report.portfolio.page import index_page
from harvestfit.report.portfolio.rows import COLUMNS, language_of, read_rows
from harvestfit.report.portfolio.workbook import portfolio_workbook
from harvestfit.results.edited import set_aside

__all__ = ["write_portfolio"]


def write_portfolio(results: Path, finished: Sequence[str], failures: Mapping[str, str]) -> None:
    """Write the three files into ``results``, each whole or not at all.

    ``finished`` are the folders whose results are current. ``failures`` maps a folder's name to
    the cause, and whatever an earlier run left in that folder is not read.
    """
    rows = read_rows(results, finished, failures)
    language = language_of(rows)
    texts = {
        "portfolio.csv": csv_text(COLUMNS, map(attrgetter(*COLUMNS), rows)),
        "index.html": index_page(rows, results, language),
    }
    results.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        # A file name that is not UTF-8 reaches Python with surrogates, which cannot be written.
        write_whole(results / name, text.encode("utf-8", errors="replace"))
    set_aside(results / "portfolio.xlsx")
    write_whole(results / "portfolio.xlsx", portfolio_workbook(rows, language))
