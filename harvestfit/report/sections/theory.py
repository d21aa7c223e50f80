"""Where a steady harvest leads, and what firms would take."""

from typing import Any

from harvestfit.report.document import Cell, Paragraph, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.sections.risk import risk_cells, risk_columns, risk_header
from harvestfit.report.stock_report import StockReport, limits
from harvestfit.text import chance


def _equal_yield(report: StockReport, steady: Any) -> ReportTable:
    stable, cell = report.estimate_cell(steady.stable), report.estimate_cell
    pairs = {
        "harvest": (Cell(report.amount(steady.catch)), cell(steady.effort)),
        "stable": (stable, stable),
        "tipping_point": (cell(steady.tipping_point), *report.cells("steady", "no_tipping_point")),
        "recovery": (cell(steady.recovery_quota), cell(steady.recovery_effort)),
        "holds": (
            report.chance_cell(steady.p_survives),
            report.chance_cell(steady.p_sustainable),
        ),
    }
    return ReportTable(
        report.say("report.steady.table", catch=report.amount(steady.catch)),
        report.cells("steady", "quantity", "quota", "effort"),
        [[*report.cells("steady", name), *pair] for name, pair in pairs.items()],
        report.say("report.steady.note"),
    )


def steady_states(report: StockReport) -> ReportSection | None:
    if report.unfit:
        return None
    theory = report.summary.theory
    steady, largest = theory.reference, report.estimate(theory.largest_survivable_quota)
    table: ReportTable | Paragraph = _equal_yield(report, steady)
    if steady.stable is None:
        table = Paragraph(
            report.say("report.steady.unsustainable", catch=report.amount(steady.catch))
        )
    lines = [report.say("report.steady.largest", quota=largest)]
    if (advice := report.summary.advice) and advice.catch > limits(theory.largest_survivable_quota)[
        1
    ]:
        lines.append(report.say("report.steady.advice_higher"))
    return section(
        report,
        "steady",
        Paragraph(" ".join(lines)),
        gallery("equilibrium", "recovery"),
        table,
    )


def economics(report: StockReport) -> ReportSection | None:
    outcomes = report.summary.economics
    if not outcomes or report.unfit:
        return None
    columns = risk_columns(report)
    rows = [
        [*report.cells("economics", name), *(report.estimate_cell(o[name]) for o in outcomes)]
        for name in ("catch_now", "profit_now", "biomass", "catch", "profit")
    ]
    lost = (report.chance_cell(outcome.p_lost) for outcome in outcomes)
    rows.append([*report.cells("economics", "p_lost"), *lost])
    chances = (risk_cells(report, outcome.risk, columns) for outcome in outcomes)
    rows += map(list, zip(risk_header(report, columns), *chances, strict=True))
    header = report.cells("economics", "quantity", *(outcome.outcome for outcome in outcomes))
    note = report.say("report.risk.note")
    table = ReportTable(report.say("report.economics.table"), header, rows, note)
    doubt = 1 - min(outcome.p_formulas_hold for outcome in outcomes)
    warning = report.say("report.economics.doubt", chance=chance(doubt, report.language))
    return section(report, "economics", table, Paragraph(warning) if doubt else None)
