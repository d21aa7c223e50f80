"""The page: the document, its what-if panel and its links, in one file."""

from pathlib import Path

from harvestfit.report.document import Document
from harvestfit.report.panel import panel_of
from harvestfit.report.stock_report import StockReport
from harvestfit.report.templating import render


def _links(report: StockReport, folder: Path, index: bool) -> dict[str, str]:
    files = {"report.pdf": "pdf", "workbook.xlsx": "workbook"}
    if report.stock.has_table:
        files |= {"table.csv": "data", "trajectory.csv": "trajectory"}
    if not report.unfit:
        files["risk.csv"] = "risk"
    links = {"../index.html": "index"} if index else {}
    links |= {name: key for name, key in files.items() if (folder / name).is_file()}
    return {address: report.say(f"report.links.{key}") for address, key in links.items()}


def page_of(document: Document, report: StockReport, folder: Path, index: bool) -> str:
    values = {"panel": panel_of(report), "links": _links(report, folder, index)}
    return render("report.html", report.language, document=document, phrase=report.say, **values)
