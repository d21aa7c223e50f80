"""``workbook.xlsx``: a stock's data and results, and a sheet of live formulas to try a harvest."""

import io
from pathlib import Path

from xlsxwriter import Workbook

from harvestfit.report.workbook import choices, tables
from harvestfit.report.workbook.sheet import Book, storable
from harvestfit.report.workbook.summary import add_summary
from harvestfit.report.workbook.whatif import add_whatif
from harvestfit.results import Stored


def write_workbook(stored: Stored, path: Path) -> None:
    """Write the workbook in the stock's language. Sheets with nothing to hold are left out."""
    content = io.BytesIO()  # XlsxWriter would hide a full disk's OSError in an error of its own.
    with Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": storable(stored.summary.stock), "author": "harvestfit"})
        book, summary = Book(workbook, stored), stored.summary
        sheets = {
            add_summary: True,
            choices.add_options: summary.catch_options and not book.unfit,
            choices.add_matrices: summary.kobe_matrix and not book.unfit,
            choices.add_rules: summary.rules and not book.unfit,
            choices.add_risk: not book.unfit,
            add_whatif: True,
            tables.add_data: stored.stock.has_table,
            tables.add_trajectory: stored.stock.has_table,
            tables.add_checks: summary.verdict.checks,
        }
        for add_sheet, wanted in sheets.items():
            if wanted:
                add_sheet(book)
    path.write_bytes(content.getvalue())
