"""The working, on one page: from the table, through the fits and MSY, to the risk of extinction."""

from collections.abc import Iterator

from harvestfit.arrays import Floats
from harvestfit.report.brief import wildlife
from harvestfit.report.brief.trust import reasons
from harvestfit.report.document import Block, Cell, Paragraph, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, paragraph, section
from harvestfit.report.sections.quotas import risk_table
from harvestfit.report.stock_report import StockReport
from harvestfit.report.wording import Format, limits
from harvestfit.results.schema.fits import CurveFits, ProfileEstimate

_MOST_YEARS = 75


def _by_year(report: StockReport) -> dict[str, tuple[Floats, int]]:
    """Return each column of the first table, with its significant digits."""
    stock, series = report.stock, report.stored.population
    columns = {"catch": (stock.catch, 6)}
    fitted = report.stored.trajectory["B"][3]
    if report.summary.wildlife:
        counts = {"index": (series.cpue, 6)} if series else {}
        return columns | counts | {"fitted": (fitted.round(), 3)}
    from_effort = series and stock.effort is not None and series.index == stock.indices[0].name
    if stock.effort is not None and from_effort:
        columns["effort"] = stock.effort, 6
    if series:
        columns["cpue" if from_effort else "index"] = series.cpue, 3
    if series and series.catchability:
        return columns | {"population": (series.values, 3)}
    return columns | {"fitted": (fitted, 3)}


def _years(report: StockReport) -> ReportTable:
    columns, years, series = _by_year(report), report.stored.years, report.stored.population
    rows = [
        [Cell(str(year)), *(Cell(report.number(v[at], digits)) for v, digits in columns.values())]
        for at, year in enumerate(years)
    ]
    notes = [f"about_{name}" for name in columns if name != "effort"]
    notes += ["last_years"] * (len(years) > _MOST_YEARS)
    values = {"index": series and series.index, "q": series and series.catchability}
    note = " ".join(report.say(f"report.working.{n}", count=_MOST_YEARS, **values) for n in notes)
    header, title = report.cells("working", "year", *columns), report.say("report.working.table")
    return ReportTable(title, header, rows[-_MOST_YEARS:], note, "years")


def _least_squares(report: StockReport, estimate: ProfileEstimate, form: Format) -> Cell:
    """Give the best value and its profile interval, either end of which may be open."""
    low, high = (None if end is None else form(end) for end in estimate.interval)
    key = ("range" if high else "or_more") if low else ("or_less" if high else "no_limits")
    best = report.say("report.undetermined") if estimate.value is None else form(estimate.value)
    return Cell(best, report.say(f"report.{key}", low=low, high=high))


def _fits(report: StockReport) -> ReportTable:
    summary, curve, driven = report.summary, report.summary.curve, report.summary.catch_driven
    forms: dict[str, Format] = {"r": report.rate, "K": report.amount, "MSY": report.amount}
    columns: dict[str, list[Cell]] = {}
    if curve and driven:
        simple = curve.least_squares
        columns["curve"] = [_least_squares(report, simple[n], f) for n, f in forms.items()]
        columns["mcmc"] = [report.estimate_cell(curve.mcmc[n], f) for n, f in forms.items()]
        columns["driven"] = [_least_squares(report, driven[n], f) for n, f in forms.items()]
    columns["state_space" if report.stock.has_table else "stated"] = [
        Cell(report.median(whole, form), report.range(report.own("estimates", name) or whole, form))
        for name, form in forms.items()
        for whole in [summary.estimates[name]]
    ]
    header = report.cells("stock", "quantity")
    for name in columns:
        in_index = curve and curve.in_index_units and name in ("curve", "mcmc")
        unit = report.say("report.working.index_units") if in_index else report.unit
        header.append(Cell(report.say(f"report.working.column.{name}"), unit))
    rows = zip(report.cells("working.row", *forms), *columns.values(), strict=True)
    note = report.say("report.working." + ("fits_note" if curve else "one_fit_note"))
    return ReportTable(report.say("report.working.fits"), header, list(map(list, rows)), note)


def _scale(report: StockReport, curve: CurveFits) -> Iterator[str]:
    """Say what the size of the simple fits' K and MSY rests on."""
    if curve.in_index_units:
        yield report.say("report.working.no_catchability")
    for row in report.rows("indices", index=curve.index):
        if (stated := row.catchability) is not None:
            low, fitted, high = limits(row.q)
            key = "q_agrees" if low <= stated <= high else "q_differs"
            yield report.say(f"report.working.{key}", stated=stated, fitted=fitted)


def _why_they_differ(report: StockReport) -> Iterator[str]:
    if (curve := report.summary.curve) is None:
        return
    yield report.say("report.working.differ")
    yield from _scale(report, curve)
    if "K" in curve.least_squares.undetermined_sides:
        yield report.say("report.working.open")
    if not curve.mcmc.converged:
        yield report.say("report.working.unsettled")


def _parameters(report: StockReport) -> list[Block | None]:
    """Return the fits, unless they would only give the prior's K for a counted population."""
    if report.summary.wildlife and not report.knows_capacity:
        return []
    return [_fits(report), paragraph(*_why_they_differ(report))]


def working(report: StockReport) -> ReportSection:
    warning = " ".join([report.say("report.working.no_basis"), *reasons(report)])
    parameters = _parameters(report)
    return section(
        report,
        "working",
        Paragraph(warning, "bad") if report.unfit else None,
        _years(report) if report.stock.has_table else None,
        *parameters,
        gallery(*["simple_fits", "msy"] * bool(parameters), "risk_quota", risk_table(report)),
        wildlife.red_list(report) if report.summary.wildlife else None,
    )
