"""A quota that is held fixed: its risks, how soon they come, and the Kobe II matrices."""

import math
from bisect import bisect_right
from collections.abc import Iterator

from harvestfit.report.document import Cell, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, paragraph, section
from harvestfit.report.stock_report import StockReport, spread_out
from harvestfit.results.schema.risk import RiskRow, TimesRow

_MOST_QUOTAS = 9
_MATRIX_YEARS = 0, 1, 2, 5, 10
"""The years from the advice year that the matrices show, with each horizon that they reach."""
_SHADES = 0.5, 0.6, 0.7, 0.8, 0.9
_NAMED = "last_catch", "advice"
Columns = list[tuple[str, int]]


def risk_header(report: StockReport, columns: Columns) -> list[Cell]:
    return [report.cells("quotas", name, span=report.years(years))[0] for name, years in columns]


def risk_cells(report: StockReport, rows: list[RiskRow], columns: Columns) -> list[Cell]:
    """Return one policy's chances, from its row for each horizon."""
    by_horizon = {row.horizon: row for row in rows}
    return [report.chance_cell(by_horizon[horizon][name]) for name, horizon in columns]


def _labels(report: StockReport, grid: list[float]) -> dict[float, Cell]:
    """Return a label for each quota to show: some of the grid, the last catch and the advice."""
    named = {report.options[n].level or 0.0: n for n in _NAMED if n in report.options}
    plain = [level for level in grid if level not in named]
    step = math.ceil(len(plain) / _MOST_QUOTAS) or 1
    labels = {level: Cell(report.number(level, 6)) for level in plain[::step] + plain[-1:]}
    for level, name in named.items():
        note = report.say(f"report.quotas.{name}")
        labels[level] = Cell(report.amount(level), note, chosen=name == "advice")
    return dict(sorted(labels.items()))


def _quotas(report: StockReport) -> Iterator[tuple[Cell, list[RiskRow], TimesRow]]:
    """Yield the label, the risks and the times of each quota to show, and of any schedule."""
    outcomes = {
        times.level: (report.rows("risk", policy="quota", level=times.level), times)
        for times in report.rows("times", policy="quota")
    }
    labels = _labels(report, list(outcomes))
    outcomes |= {o.level: (o.risk, o.times) for n, o in report.options.items() if n in _NAMED}
    for level, label in labels.items():
        yield label, *outcomes[level]
    for times in report.rows("times", policy="schedule"):
        yield report.cells("quotas", "schedule")[0], report.rows("risk", policy="schedule"), times


def risk_table(report: StockReport) -> ReportTable:
    """Return the chances of collapse and extinction by quota. The brief gives those of no catch."""
    columns, notes = report.risk_columns, [report.say("report.quotas.in_full")]
    has_fleet = report.stock.has_table and not report.summary.wildlife
    if has_fleet and report.summary.risk[0].p_beyond_fleet is not None:
        columns.append(("p_beyond_fleet", report.horizon))
        notes.append(report.say("report.quotas.fleet", span=report.years(report.horizon)))
    if report.risk and report.risk.renewed:
        notes.insert(1, report.say("report.quotas.not_the_advice"))
    rows = [
        [label, *risk_cells(report, risks, columns)]
        for label, risks, times in _quotas(report)
        if times.level != 0 or report.risk is None or not report.risk.renewed
    ]
    header = report.cells("quotas", "quota") + risk_header(report, columns)
    return ReportTable(report.say("report.quotas.risks"), header, rows, " ".join(notes))


def _time(report: StockReport, years: float | None) -> Cell:
    """Give the years to an event, which is followed only up to the longest horizon."""
    if years is None:
        return Cell(report.say("report.beyond", count=report.horizons[-1]))
    return Cell(report.number(years) if years else report.say("report.already"))


def _times(report: StockReport) -> ReportTable:
    rows, events = [], {}
    for label, _, times in _quotas(report):
        events = {"collapse": times.collapse.q50, "extinction": times.extinction.q50}
        if "to_bmsy" in times.model_fields_set and report.summary.status.p_overfished > 0.5:
            events["to_bmsy"] = times.to_bmsy
        rows.append([label, *(_time(report, years) for years in events.values())])
    title, note = report.say("report.quotas.times"), report.say("report.quotas.times_note")
    return ReportTable(title, report.cells("quotas", "quota", *events), rows, note)


def _per_cent(share: float) -> Cell:
    whole = int(100 * share + 0.5)
    text = "<1" if share < 0.01 else ">99" if share > 0.99 else str(whole)
    return Cell(text, shade=bisect_right(_SHADES, share))


def _matrices(report: StockReport) -> Iterator[ReportTable]:
    cells = {(cell.quota, cell.year): cell for cell in report.summary.kobe_matrix}
    quotas, stored_years = (sorted(set(keys)) for keys in zip(*cells, strict=True))
    wanted = {*_MATRIX_YEARS, *spread_out(report.horizons, 3)}
    years = [year for year in stored_years if year - report.summary.status.year in wanted]
    labels = {level: label for level, label in _labels(report, quotas).items() if level in quotas}
    header = report.cells("quotas", "quota") + [Cell(str(year)) for year in years]
    for aim in "p_not_overfishing", "p_not_overfished", "p_green":
        if cells[quotas[0], years[0]][aim] is not None:
            rows = [
                [label, *(_per_cent(cells[level, year][aim]) for year in years)]
                for level, label in labels.items()
            ]
            title, note = (report.say(f"report.quotas.{aim}.{part}") for part in ("title", "note"))
            yield ReportTable(title, header, rows, note, "matrix")


def _tolerated(report: StockReport) -> Iterator[str]:
    """Give the largest quota at the tolerated risk or, if there is none, the risk that it adds."""
    advice = report.summary.advice
    assert advice is not None
    span = report.years(advice.safe_horizon or report.horizons[0])
    if advice.safe_quota is not None:
        yield report.say("report.quotas.safe", span=span, catch=report.amount(advice.safe_quota))
        if (later := report.options["safe_quota"].risk[-1].p_collapse) > 0.5:
            yield report.say("report.quotas.unsafe_later", chance=later)
    elif not report.collapsed:
        chance = advice.closure_risk or report.options["closure"].risk[0].p_collapse
        yield report.say("report.quotas.closure", span=span, chance=chance)
        if advice.added_quota:
            yield report.say("report.quotas.added", catch=report.amount(advice.added_quota))


def quotas(report: StockReport) -> ReportSection | None:
    if report.unfit:
        return None
    tables = gallery(_times(report), *_matrices(report))
    lines = list(_tolerated(report))
    if not report.stock.has_table:
        largest = report.estimate(report.summary.theory.largest_survivable_quota)
        lines.append(report.say("report.quotas.tipping", quota=largest))
    return section(report, "quotas", paragraph(*lines), tables)
