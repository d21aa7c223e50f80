"""The risks of a harvest that is held fixed: by quota, by year and by time to each event."""

from bisect import bisect_right
from collections.abc import Iterator

from harvestfit.report.document import Cell, Paragraph, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport, spread_out
from harvestfit.results.schema.risk import RiskRow, TimesRow

_MOST_ROWS = 14
_SHADES = 0.5, 0.6, 0.7, 0.8, 0.9
_NAMED = "advice", "safe_quota", "added_quota", "last_catch"
Columns = list[tuple[str, int]]


def risk_columns(report: StockReport) -> Columns:
    """Return the risks that a table has room for, each with its horizon."""
    longest = report.horizons[-1]
    leading = "p_extinct" if report.collapsed else "p_collapse"
    return list(
        dict.fromkeys([*((leading, h) for h in report.horizons[:2]), ("p_extinct", longest)])
    )


def risk_header(report: StockReport, columns: Columns) -> list[Cell]:
    return [Cell(report.say(f"report.risk.{n}", horizon=report.years(h))) for n, h in columns]


def risk_cells(report: StockReport, rows: list[RiskRow], columns: Columns) -> list[Cell]:
    """Return one policy's chances, from its row for each horizon."""
    by_horizon = {row.horizon: row for row in rows}
    return [report.chance_cell(by_horizon[horizon][name]) for name, horizon in columns]


def _quotas(
    report: StockReport, named_only: bool
) -> Iterator[tuple[Cell, list[RiskRow], TimesRow]]:
    """Yield each fixed quota's label, risks and times. A named one takes the place of its like."""
    grid = [] if named_only else spread_out(report.rows("times", policy="quota"), _MOST_ROWS)
    rows = {
        row.level: ("", report.rows("risk", policy="quota", level=row.level), row) for row in grid
    }
    for name in ("closure", *_NAMED):
        # Once a stock has collapsed, no quota can add to that risk.
        if (option := report.options.get(name)) and not (
            name == "added_quota" and report.collapsed
        ):
            note = report.say(f"report.held.{name}") if option.level else ""
            rows[option.level or 0.0] = note, option.risk, option.times
    for level, (note, risks, times) in sorted(rows.items()):
        yield Cell(report.amount(level), note), risks, times
    for times in report.rows("times", policy="schedule"):
        yield report.cells("held", "schedule")[0], report.rows("risk", policy="schedule"), times


def quota_table(report: StockReport, named_only: bool = False) -> ReportTable:
    columns, events = risk_columns(report), ["collapse", "extinction", "rebuilding"]
    closure = report.options["closure"].times
    events = [event for event in events if closure[event].q50 != 0]  # The others have happened.
    rows = [
        [name, *risk_cells(report, risks, columns), *(Cell(report.time(times[e])) for e in events)]
        for name, risks, times in _quotas(report, named_only)
    ]
    header = report.cells("risk", "quota") + risk_header(report, columns)
    title = "" if named_only else report.say("report.risk.table")
    return ReportTable(
        title, header + report.cells("risk", *events), rows, report.say("report.risk.note")
    )


def _tolerated(report: StockReport) -> Iterator[str]:
    """Give the largest quota at the tolerated risk or, if there is none, the risk that it adds."""
    advice = report.summary.advice
    assert advice is not None
    span = report.years(advice.safe_horizon or report.horizons[0])
    if advice.safe_quota is not None:
        yield report.say("report.risk.safe", span=span, catch=report.amount(advice.safe_quota))
        if (later := report.options["safe_quota"].risk[-1].p_collapse) > 0.5:
            yield report.say("report.risk.unsafe_later", chance=later)
    elif not report.collapsed:
        chance = advice.closure_risk or report.options["closure"].risk[0].p_collapse
        yield report.say("report.risk.closure", span=span, chance=chance)
        if advice.added_quota:
            yield report.say("report.risk.added", catch=report.amount(advice.added_quota))


def risks(report: StockReport) -> ReportSection | None:
    if report.unfit:
        return None
    by_quota = ["risk_quota"] if report.stock.has_table else []  # Otherwise it is in the brief.
    charts = gallery(*by_quota, "risk_effort", "times", "risk_sources")
    tolerated = " ".join(_tolerated(report))
    opening = Paragraph(tolerated) if tolerated else None
    return section(report, "risk", opening, quota_table(report), charts)


def _per_cent(share: float) -> Cell:
    whole = round(100 * share)
    text = "<1" if share < 0.01 else ">99" if share > 0.99 else str(whole)
    return Cell(text, shade=bisect_right(_SHADES, whole / 100))


def matrices(report: StockReport) -> ReportSection | None:
    if report.unfit:
        return None
    cells = report.summary.kobe_matrix
    quotas = spread_out(sorted({cell.quota for cell in cells}), _MOST_ROWS)
    by_quota = {report.amount(quota): report.rows("kobe_matrix", quota=quota) for quota in quotas}
    years = sorted({cell.year for cell in cells})
    tables = (
        ReportTable(
            report.say(f"report.matrices.{aim}"),
            [
                Cell(report.say("report.matrices.quota"), report.unit),
                *(Cell(str(year)) for year in years),
            ],
            [[Cell(q), *(_per_cent(cell[aim]) for cell in row)] for q, row in by_quota.items()],
            layout="matrix",
        )
        for aim in ("p_not_overfishing", "p_not_overfished", "p_green")
        if cells[0][aim] is not None
    )
    return section(report, "matrices", *tables)
