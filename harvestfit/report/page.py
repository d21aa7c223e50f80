"""The page: the document, its what-if panel and its links, in one file."""

import re
from base64 import b64encode
from pathlib import Path

from harvestfit.report.document import Document
from harvestfit.report.panel import panel_of
from harvestfit.report.stock_report import StockReport
from harvestfit.report.templating import render

_DOCUMENTS = "advice.docx", "report.pdf", "workbook.xlsx"
_TABLES = "table.csv", "trajectory.csv", "residuals.csv", "retrospective.csv", "deviations.csv"


def download_name(stock: str, year: int, file: str) -> str:
    """Return the name under which a stock's file is saved, so that downloads can be told apart.

    >>> download_name("Merluza común / sur", 2025, "report.pdf")
    'merluza-común-sur-2025-report.pdf'
    """
    words = "-".join(re.findall(r"\w+", stock.lower()))[:60]
    return f"{words}-{year}-{file}".lstrip("-")


def _links(report: StockReport, folder: Path, files: list[str]) -> list[dict[str, str]]:
    return [
        {
            "file": file,
            "text": report.say(f"report.links.{file.partition('.')[0]}"),
            "name": download_name(report.stock.name, report.summary.status.year, file),
        }
        for file in files
        if (folder / file).is_file()
    ]


def _copies(folder: Path) -> dict[str, str]:
    """Return the documents as base 64, since a page opened from a disk can rename only its own."""
    return {file: b64encode((folder / file).read_bytes()).decode("ascii") for file in _DOCUMENTS}


def page_of(document: Document, report: StockReport, folder: Path, index: bool) -> str:
    tables = [*_TABLES * report.stock.has_table, *["risk.csv"] * (not report.unfit)]
    return render(
        "report.html",
        report.language,
        say=report.say,
        document=document,
        panel=None if report.summary.wildlife else panel_of(report),  # It has no single animals.
        index=index,
        changed=(folder / "change.html").is_file(),
        documents=_links(report, folder, [*_DOCUMENTS]),
        copies=_copies(folder),
        tables=_links(report, folder, tables),
    )
