"""The future: risk by harvest, where a steady harvest leads, and what firms would take."""

from bisect import bisect_right
from itertools import groupby
from typing import Any

from harvestfit.report.document import Cell, Paragraph, ReportTable, Section
from harvestfit.report.sections.choices import risk_cells, risk_columns, risk_header
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport, spread_out
from harvestfit.text import chance, numbers

_MOST_ROWS = 20
_SHADES = 0.5, 0.6, 0.7, 0.8, 0.9


def _by_quota(report: StockReport) -> ReportTable:
    events = "collapse", "extinction", "rebuilding"
    columns = [("p_collapse", report.horizons[0]), ("p_extinct", report.horizons[-1])]
    rows = [
        [
            Cell(report.catch(times)),
            *risk_cells(report, report.rows("risk", policy="quota", level=times.level), columns),
            *(report.time_cell(times[event]) for event in events),
        ]
        for times in spread_out(report.rows("times", policy="quota"), _MOST_ROWS)
    ]
    header = (
        report.cells("risk", "quota") + risk_header(report, columns) + report.cells("risk", *events)
    )
    title, note = report.say("report.risk.table"), report.say("report.risk.note")
    return ReportTable(title, header, rows, note, report.mark)


def _green_cell(share: float, language: str) -> Cell:
    bounded = min(max(share, 0.01), 0.99)
    sign = "<" if share < bounded else ">" if share > bounded else ""
    return Cell(sign + numbers.percent(bounded, language), shade=bisect_right(_SHADES, share))


def _kobe_matrix(report: StockReport) -> ReportTable:
    by_quota = [list(rows) for _, rows in groupby(report.summary.kobe_matrix, lambda r: r.quota)]
    rows = [
        [
            Cell(report.number(years[0].quota, 4)),
            *(_green_cell(year.p_green, report.language) for year in years),
        ]
        for years in spread_out(by_quota, _MOST_ROWS)
    ]
    header = [*report.cells("matrix", "quota"), *(Cell(str(row.year)) for row in by_quota[0])]
    title, note = report.say("report.matrix.title"), report.say("report.matrix.note")
    return ReportTable(title, header, rows, note, report.mark, "matrix")


def risks(report: StockReport) -> Section:
    by_quota = ["risk_quota"] if report.stock.has_table else []  # Otherwise it is in the brief.
    charts = *by_quota, "risk_effort", "times", "risk_sources"
    return section(report, "risk", gallery(*charts), _by_quota(report), _kobe_matrix(report))


def _equal_yield(report: StockReport, steady: Any) -> ReportTable:
    stable, cell = report.estimate_cell(steady.stable), report.estimate_cell
    pairs = {
        "harvest": (Cell(report.number(steady.catch)), cell(steady.effort)),
        "stable": (stable, stable),
        "tipping_point": (cell(steady.tipping_point), *report.cells("steady", "no_tipping_point")),
        "recovery": (cell(steady.recovery_quota), cell(steady.recovery_effort)),
        "holds": (
            report.chance_cell(steady.p_survives),
            report.chance_cell(steady.p_sustainable),
        ),
    }
    return ReportTable(
        report.say("report.steady.table", catch=steady.catch),
        report.cells("steady", "quantity", "quota", "effort"),
        [[*report.cells("steady", name), *pair] for name, pair in pairs.items()],
        report.say("report.steady.note"),
        report.mark,
    )


def steady_states(report: StockReport) -> Section:
    theory = report.summary.theory
    steady, largest = theory.reference, report.estimate(theory.largest_survivable_quota)
    table: ReportTable | Paragraph = _equal_yield(report, steady)
    if steady.stable is None:
        table = Paragraph(report.say("report.steady.unsustainable", catch=steady.catch))
    return section(
        report,
        "steady",
        Paragraph(report.say("report.steady.largest", quota=largest)),
        gallery("equilibrium", "recovery"),
        table,
    )


def economics(report: StockReport) -> Section | None:
    outcomes = report.summary.economics
    if not outcomes:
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
    note = report.say("report.choices.note")
    table = ReportTable(report.say("report.economics.table"), header, rows, note, report.mark)
    doubt = 1 - min(outcome.p_formulas_hold for outcome in outcomes)
    warning = report.say("report.economics.doubt", chance=chance(doubt, report.language))
    return section(report, "economics", table, Paragraph(warning) if doubt else None)
