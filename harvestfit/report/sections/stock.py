"""The stock's size and productivity."""

from harvestfit.report.document import Cell, ReportTable, Section
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport


def _table(report: StockReport) -> ReportTable:
    fitted, now = report.summary.estimates, report.summary.status
    estimates = {name: fitted[name] for name in ("MSY", "Bmsy", "Fmsy", "K", "r")}
    estimates |= {"B": now.B, "B_Bmsy": now.B_Bmsy}
    if report.stock.has_table:
        estimates["F_Fmsy"] = fitted.F_Fmsy
    rows = []
    for name, quantiles in estimates.items():
        cell = report.estimate_cell(quantiles)
        interval = Cell(cell.note or report.say("report.exact"))
        rows.append([Cell(report.say(f"report.quantity.{name}")), Cell(cell.text), interval])
    header = report.cells("stock", "quantity", "median", "interval")
    return ReportTable(report.say("report.stock.table"), header, rows, mark=report.mark)


def estimates(report: StockReport) -> Section:
    return section(report, "stock", _table(report), gallery("catch", "biomass", "production"))
