"""The decision table: each choice that is open to a manager, and what it risks."""

from typing import Any

from harvestfit.report.document import Cell, ReportTable
from harvestfit.report.stock_report import StockReport


def risk_columns(report: StockReport) -> list[tuple[str, int]]:
    """Return the risks that a table has room for, each with its horizon."""
    first, longest = report.horizons[0], report.horizons[-1]
    collapse = [("p_collapse", horizon) for horizon in report.horizons[:2]]
    rebuilt = [("p_rebuilt", first), ("p_rebuilt", longest)]
    if report.collapsed:
        extinct = [("p_extinct", first), ("p_extinct", longest)]
        return list(dict.fromkeys([*rebuilt, *extinct]))
    return [*collapse, ("p_extinct", longest), rebuilt[0]]


def risk_header(report: StockReport, columns: list[tuple[str, int]]) -> list[Cell]:
    return [
        Cell(report.say(f"report.risk.{name}", horizon=report.years(horizon)))
        for name, horizon in columns
    ]


def risk_cells(report: StockReport, rows: list[Any], columns: list[tuple[str, int]]) -> list[Cell]:
    """Return one policy's chances, from its row for each horizon."""
    by_horizon = {row.horizon: row for row in rows}
    return [report.chance_cell(by_horizon[horizon][name]) for name, horizon in columns]


def _name(report: StockReport, option: Any) -> Cell:
    name, level = option.name, option.level
    if name == "schedule":
        amounts = [report.number(amount, 4) for amount in report.stock.settings.risk.schedule or ()]
        shown = amounts if len(amounts) <= 6 else [*amounts[:4], "…", amounts[-1]]
        note = report.say("report.choices.scheduled", amounts="; ".join(shown))
    elif level is None:
        note = report.say("report.choices.varies")
    else:
        note = report.say("report.choices.a_year", catch=report.catch(option))
    return Cell(report.say(f"report.choices.{name}"), note)


def choices(report: StockReport) -> ReportTable:
    distinct = (o for o in report.options.values() if o.level != 0 or o.name == "closure")
    options = sorted(distinct, key=lambda o: (o.level is None, o.level))
    if schedule := report.rows("risk", policy="schedule"):
        scheduled = {"name": "schedule", "level": None, "risk": schedule}
        options.append(options[0].model_copy(update=scheduled))
    columns = risk_columns(report)
    return ReportTable(
        report.say("report.choices.title"),
        [*report.cells("choices", "choice"), *risk_header(report, columns)],
        [[_name(report, option), *risk_cells(report, option.risk, columns)] for option in options],
        note=report.say("report.choices.note"),
        mark=report.mark,
        layout="choices",
    )
