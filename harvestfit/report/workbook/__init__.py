"""``workbook.xlsx``: a stock's data and results, and a sheet of live formulas to try a harvest."""

import io
from collections.abc import Callable
from functools import partial

from xlsxwriter import Workbook

from harvestfit.report.document import Brief
from harvestfit.report.stock_report import StockReport
from harvestfit.report.workbook import choices, tables
from harvestfit.report.workbook.sheet import Book, storable
from harvestfit.report.workbook.summary import add_summary
from harvestfit.report.workbook.whatif import add_whatif


def workbook_of(report: StockReport, brief: Brief) -> bytes:
    """Return the file's bytes. Sheets with nothing to hold are left out."""
    summary, sound, content = report.summary, not report.unfit, io.BytesIO()
    sheets: dict[Callable[[Book], None], object] = {
        partial(add_summary, brief=brief): True,
        choices.add_options: sound and summary.catch_options,
        choices.add_matrices: sound and not summary.wildlife and summary.kobe_matrix,
        choices.add_rules: sound and summary.rules,
        choices.add_risk: sound,
        add_whatif: not summary.wildlife or report.knows_capacity,
        tables.add_data: report.stock.has_table,
        tables.add_trajectory: report.stock.has_table,
        tables.add_checks: summary.verdict.checks,
        tables.add_diagnostics: True,
    }
    with Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": storable(summary.stock), "author": "harvestfit"})
        book = Book(workbook, report)
        for add_sheet, wanted in sheets.items():
            if wanted:
                add_sheet(book)
    return content.getvalue()
