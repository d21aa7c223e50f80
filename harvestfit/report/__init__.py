"""Figures, the page, the PDF and the workbook, all drawn from stored results."""

from pathlib import Path
from typing import TYPE_CHECKING

from harvestfit.results import Stored

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def write_report(stored: Stored, folder: Path, index: bool = False) -> None:
    """Write ``figures/``, ``report.html``, ``report.pdf`` and ``workbook.xlsx`` into the folder.

    The page links to the data files that are there, and with ``index`` to the index page above.
    """
    from harvestfit.report.compose import compose
    from harvestfit.report.page import page_of
    from harvestfit.report.pdf import pdf_of
    from harvestfit.report.stock_report import StockReport
    from harvestfit.report.workbook import write_workbook

    report = StockReport(stored)
    document = compose(report)
    (folder / "figures").mkdir()
    for name, chart in document.charts.items():
        (folder / "figures" / f"{name}.svg").write_bytes(chart.svg.encode("utf-8"))
    (folder / "report.pdf").write_bytes(pdf_of(document))
    write_workbook(stored, folder / "workbook.xlsx")
    (folder / "report.html").write_bytes(page_of(document, report, folder, index).encode("utf-8"))


def figure(stored: Stored, name: str, ax: "Axes | None" = None) -> "Figure":
    """Draw one of the report's figures. The error for a wrong name lists the stock's figures."""
    from harvestfit.report.figures import figure_of
    from harvestfit.report.stock_report import StockReport

    return figure_of(StockReport(stored), name, ax)
