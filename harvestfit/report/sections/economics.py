"""What firms that seek profit would take."""

from harvestfit.report.document import Paragraph, ReportSection, ReportTable
from harvestfit.report.sections.parts import section
from harvestfit.report.sections.quotas import risk_cells, risk_header
from harvestfit.report.stock_report import StockReport


def economics(report: StockReport) -> ReportSection | None:
    outcomes = report.summary.economics
    if not outcomes or report.unfit:
        return None
    columns = report.risk_columns
    rows = [
        [*report.cells("economics", name), *(report.estimate_cell(o[name]) for o in outcomes)]
        for name in ("catch_now", "profit_now", "biomass", "catch", "profit")
    ]
    lost = (report.chance_cell(outcome.p_lost) for outcome in outcomes)
    rows.append([*report.cells("economics", "p_lost"), *lost])
    chances = (risk_cells(report, outcome.risk, columns) for outcome in outcomes)
    rows += map(list, zip(risk_header(report, columns), *chances, strict=True))
    header = report.cells("stock", "quantity")
    header += report.cells("economics", *(outcome.outcome for outcome in outcomes))
    doubt = 1 - min(outcome.p_formulas_hold for outcome in outcomes)
    warning = Paragraph(report.say("report.economics.doubt", chance=doubt)) if doubt else None
    return section(report, "economics", ReportTable("", header, rows), warning)
