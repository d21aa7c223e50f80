"""The scenarios side by side, and their pool."""

from typing import Any

from harvestfit.report.document import Cell, ReportSection, ReportTable
from harvestfit.report.headlines import TRUST_TONES
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport
from harvestfit.report.wording import ABSENT


def _results(report: StockReport, name: Cell, weight: float, verdict: str, row: Any) -> list[Cell]:
    cells = [name, Cell(report.percent(weight))]
    cells.append(Cell(report.say(f"report.scenarios.{verdict}"), tone=TRUST_TONES[verdict]))
    if row.estimates is None or row.status is None:
        return cells + [Cell(ABSENT)] * 4
    ratios = (report.median(q, report.ratio) for q in (row.status.B_Bmsy, row.estimates.F_Fmsy))
    texts = report.median(row.estimates.MSY), *ratios, report.chance(row.status.p_overfished)
    return [*cells, *map(Cell, texts)]


def scenarios(report: StockReport) -> ReportSection | None:
    summary = report.summary
    if not (each := summary.scenarios):
        return None
    rows = [_results(report, Cell(row.name), row.weight, row.verdict, row) for row in each]
    pool = Cell(report.say("report.scenarios.pool"), chosen=True)
    rows.append(_results(report, pool, 1.0, summary.verdict.level, summary))
    columns = "scenario", "weight", "verdict", "msy", "size", "pressure", "overfished"
    table = ReportTable("", report.cells("scenarios", *columns), rows)
    return section(report, "scenarios", table, gallery("scenarios", "kobe_scenarios"))
