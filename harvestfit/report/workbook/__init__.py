"""``workbook.xlsx``: a stock's data and results, and a sheet of live formulas to try a harvest."""

from pathlib import Path
from typing import Any

from openpyxl import Workbook

from harvestfit.report.workbook import tables
from harvestfit.report.workbook.sheet import Book, storable
from harvestfit.report.workbook.whatif import add_whatif
from harvestfit.results import Findings

__all__ = ["write_workbook"]


def write_workbook(findings: Findings, summary: dict[str, Any], path: Path) -> None:
    """Write the workbook in the stock's language. Sheets with nothing to hold are left out."""
    stock, workbook = findings.stock, Workbook()
    workbook.remove(workbook.active)
    workbook.properties.title, workbook.properties.creator = storable(stock.name), "harvestfit"
    book = Book(workbook, summary)
    tables.add_summary(book)
    add_whatif(book, stock)
    if stock.has_table:
        tables.add_data(book, stock)
        tables.add_trajectory(book, findings.fits.state_space)
    tables.add_risk(book)
    if summary["verdict"]["checks"]:
        tables.add_checks(book)
    workbook.save(path)
