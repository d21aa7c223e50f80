"""The future: risk by harvest, where a steady harvest leads, and what firms would take."""

from bisect import bisect_right
from itertools import groupby

from harvestfit.report.case import Case, Row, spread_out
from harvestfit.report.document import Cell, Paragraph, Section, Table
from harvestfit.report.figures import risk, theory
from harvestfit.report.sections.choices import risk_cells, risk_columns, risk_header
from harvestfit.report.sections.parts import gallery, section
from harvestfit.text import chance, numbers

_MOST_ROWS = 20
_SHADES = 0.5, 0.6, 0.7, 0.8, 0.9


def _by_quota(case: Case) -> Table:
    events = "collapse", "extinction", "rebuilding"
    columns = [("p_collapse", case.horizons[0]), ("p_extinct", case.horizons[-1])]
    rows = [
        [
            Cell(case.catch(times)),
            *risk_cells(case, case.rows("risk", policy="quota", level=times["level"]), columns),
            *(case.time_cell(times[event]) for event in events),
        ]
        for times in spread_out(case.rows("times", policy="quota"), _MOST_ROWS)
    ]
    header = case.cells("risk", "quota") + risk_header(case, columns) + case.cells("risk", *events)
    title, note = case.say("report.risk.table"), case.say("report.risk.note")
    return Table(title, header, rows, note, case.mark)


def _green_cell(share: float, language: str) -> Cell:
    bounded = min(max(share, 0.01), 0.99)
    sign = "<" if share < bounded else ">" if share > bounded else ""
    return Cell(sign + numbers.percent(bounded, language), shade=bisect_right(_SHADES, share))


def _kobe_matrix(case: Case) -> Table:
    by_quota = [
        list(rows) for _, rows in groupby(case.summary["kobe_matrix"], lambda r: r["quota"])
    ]
    rows = [
        [
            Cell(case.number(years[0]["quota"], 4)),
            *(_green_cell(year["p_green"], case.language) for year in years),
        ]
        for years in spread_out(by_quota, _MOST_ROWS)
    ]
    header = [*case.cells("matrix", "quota"), *(Cell(str(row["year"])) for row in by_quota[0])]
    error = 50 / case.summary["thresholds"]["effective_draws"] ** 0.5
    title, note = case.say("report.matrix.title"), case.say("report.matrix.note", error=error)
    return Table(title, header, rows, note, case.mark, "matrix")


def risks(case: Case) -> Section:
    charts = (
        risk.by_harvest(case, "quota") if case.stock.has_table else None,  # Else in the brief.
        risk.by_harvest(case, "effort"),
        risk.times(case),
        risk.sources(case),
    )
    return section(case, "risk", gallery(*charts), _by_quota(case), _kobe_matrix(case))


def _equal_yield(case: Case, steady: Row) -> Table:
    stable, cell = case.estimate_cell(steady["stable"]), case.estimate_cell
    pairs = {
        "harvest": (Cell(case.number(steady["yield"])), cell(steady["effort"])),
        "stable": (stable, stable),
        "tipping_point": (cell(steady["tipping_point"]), *case.cells("steady", "no_tipping_point")),
        "recovery": (cell(steady["recovery_quota"]), cell(steady["recovery_effort"])),
        "holds": (
            case.chance_cell(steady["p_survives"]),
            case.chance_cell(steady["p_sustainable"]),
        ),
    }
    return Table(
        case.say("report.steady.table", catch=steady["yield"]),
        case.cells("steady", "quantity", "quota", "effort"),
        [[*case.cells("steady", name), *pair] for name, pair in pairs.items()],
        case.say("report.steady.note"),
        case.mark,
    )


def steady_states(case: Case) -> Section:
    found = case.summary["theory"]
    steady, largest = found["reference"], case.estimate(found["largest_survivable_quota"])
    table: Table | Paragraph = _equal_yield(case, steady)
    if steady["stable"] is None:
        table = Paragraph(case.say("report.steady.unsustainable", catch=steady["yield"]))
    return section(
        case,
        "steady",
        Paragraph(case.say("report.steady.largest", quota=largest)),
        gallery(theory.equilibrium(case), theory.equal_yield(case), theory.recovery(case)),
        table,
    )


def economics(case: Case) -> Section | None:
    outcomes = case.summary["economics"]
    if not outcomes:
        return None
    columns = risk_columns(case)
    rows = [
        [*case.cells("economics", name), *(case.estimate_cell(o[name]) for o in outcomes)]
        for name in ("catch_now", "profit_now", "biomass", "catch", "profit")
    ]
    lost = (case.chance_cell(outcome["p_lost"]) for outcome in outcomes)
    rows.append([*case.cells("economics", "p_lost"), *lost])
    chances = (risk_cells(case, outcome["risk"], columns) for outcome in outcomes)
    rows += map(list, zip(risk_header(case, columns), *chances, strict=True))
    header = case.cells("economics", "quantity", *(outcome["outcome"] for outcome in outcomes))
    note = case.say("report.choices.note")
    table = Table(case.say("report.economics.table"), header, rows, note, case.mark)
    doubt = 1 - min(outcome["p_formulas_hold"] for outcome in outcomes)
    warning = case.say("report.economics.doubt", chance=chance(doubt, case.language))
    return section(case, "economics", table, Paragraph(warning) if doubt else None)
