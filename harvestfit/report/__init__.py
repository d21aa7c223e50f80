"""Figures, the page, the PDF, the sheet and the workbook, all drawn from stored results."""

from pathlib import Path
from typing import TYPE_CHECKING

from harvestfit.files import csv_text
from harvestfit.results import Stored

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def write_report(stored: Stored, folder: Path, index: bool = False) -> None:
    """Write the page, the PDF, the sheet, the workbook, the figures and the diagnostics' tables.

    The page links to the data files that are there, and with ``index`` to the index page above.
    """
    from harvestfit.report.advice_sheet import advice_sheet
    from harvestfit.report.compose import compose
    from harvestfit.report.diagnostic_tables import TABLES, diagnostic_table
    from harvestfit.report.page import page_of
    from harvestfit.report.pdf import pdf_of
    from harvestfit.report.stock_report import StockReport
    from harvestfit.report.word import docx_of
    from harvestfit.report.workbook import workbook_of

    report = StockReport(stored)
    document = compose(report)
    texts = {f"figures/{name}.svg": chart.svg for name, chart in document.charts.items()}
    texts |= {f"{name}.csv": csv_text(*diagnostic_table(report, name)) for name in TABLES}
    files = {name: text.encode("utf-8") for name, text in texts.items()} | {
        "report.pdf": pdf_of(document),
        "advice.docx": docx_of(document, advice_sheet(report, document.brief)),
        "workbook.xlsx": workbook_of(report, document.brief),
    }
    (folder / "figures").mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)
    (folder / "report.html").write_bytes(page_of(document, report, folder, index).encode("utf-8"))


def figure(stored: Stored, name: str, ax: "Axes | None" = None) -> "Figure":
    """Draw one of the report's figures. The error for a wrong name lists the stock's figures."""
    from harvestfit.report.figures import figure_of
    from harvestfit.report.stock_report import StockReport

    return figure_of(StockReport(stored), name, ax)
