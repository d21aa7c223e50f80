"""The decision table: each choice that is open to a manager, and what it risks."""

from harvestfit.report.case import Case, Row
from harvestfit.report.document import Cell, Table


def risk_columns(case: Case) -> list[tuple[str, int]]:
    """Return the risks that a table has room for, each with its horizon."""
    first, longest = case.horizons[0], case.horizons[-1]
    collapse = [("p_collapse", horizon) for horizon in case.horizons[:2]]
    rebuilt = [("p_rebuilt", first), ("p_rebuilt", longest)]
    if case.collapsed:
        extinct = [("p_extinct", first), ("p_extinct", longest)]
        return list(dict.fromkeys([*rebuilt, *extinct]))
    return [*collapse, ("p_extinct", longest), rebuilt[0]]


def risk_header(case: Case, columns: list[tuple[str, int]]) -> list[Cell]:
    return [
        Cell(case.say(f"report.risk.{name}", horizon=case.years(horizon)))
        for name, horizon in columns
    ]


def risk_cells(case: Case, rows: list[Row], columns: list[tuple[str, int]]) -> list[Cell]:
    """Return one policy's chances, from its row for each horizon."""
    by_horizon = {row["horizon"]: row for row in rows}
    return [case.chance_cell(by_horizon[horizon][name]) for name, horizon in columns]


def _name(case: Case, option: Row) -> Cell:
    name, level = option["name"], option["level"]
    if name == "schedule":
        amounts = [case.number(amount, 4) for amount in case.stock.settings.risk.schedule or ()]
        shown = amounts if len(amounts) <= 6 else [*amounts[:4], "…", amounts[-1]]
        note = case.say("report.choices.scheduled", amounts="; ".join(shown))
    elif level is None:
        note = case.say("report.choices.varies")
    else:
        note = case.say("report.choices.a_year", catch=case.catch(option))
    return Cell(case.say(f"report.choices.{name}"), note)


def choices(case: Case) -> Table:
    distinct = (o for o in case.options.values() if o["level"] != 0 or o["name"] == "closure")
    options = sorted(distinct, key=lambda o: (o["level"] is None, o["level"]))
    if schedule := case.rows("risk", policy="schedule"):
        options.append({"name": "schedule", "level": None, "risk": schedule})
    columns = risk_columns(case)
    return Table(
        case.say("report.choices.title"),
        [*case.cells("choices", "choice"), *risk_header(case, columns)],
        [[_name(case, option), *risk_cells(case, option["risk"], columns)] for option in options],
        note=case.say("report.choices.note"),
        mark=case.mark,
        layout="choices",
    )
