"""``workbook.xlsx``: a stock's data and results, and a sheet of live formulas to try a harvest."""

import io
from pathlib import Path

from xlsxwriter import Workbook

from harvestfit.report.workbook import tables
from harvestfit.report.workbook.sheet import Book, storable
from harvestfit.report.workbook.whatif import add_whatif
from harvestfit.results import Stored


def write_workbook(stored: Stored, path: Path) -> None:
    """Write the workbook in the stock's language. Sheets with nothing to hold are left out."""
    content = io.BytesIO()  # XlsxWriter would hide a full disk's OSError in an error of its own.
    with Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": storable(stored.summary.stock), "author": "harvestfit"})
        book = Book(workbook, stored)
        tables.add_summary(book)
        add_whatif(book)
        if stored.stock.has_table:
            tables.add_data(book)
            tables.add_trajectory(book)
        tables.add_risk(book)
        if stored.summary.verdict.checks:
            tables.add_checks(book)
    path.write_bytes(content.getvalue())
