"""The two simple fits side by side, and what each of them leaves open."""

import math
from collections.abc import Iterator
from typing import Any

from harvestfit.report.digits import supported
from harvestfit.report.document import Bullets, Cell, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport, limits
from harvestfit.results.schema.fits import CurveFits

_NAMES = "K", "MSY", "r", "P0", "q"


def _least_squares_fits(report: StockReport) -> dict[str, Any]:
    driven, curve = report.summary.catch_driven, report.summary.curve
    assert driven is not None and curve is not None
    fits = {"curve": curve.least_squares}
    if driven.q_stated:
        return fits | {"stated_q": driven, "free_q": driven.free_q}
    return fits | {"free_q": driven}


def _least_squares_cell(report: StockReport, fit: Any, name: str) -> Cell:
    if fit[name] is None:
        return Cell("–")
    value, (low, high) = fit[name].value, fit[name].interval
    side = fit.undetermined_sides.get(name)
    width = math.inf if side else high - low
    said = {
        part: None if number is None else supported(number, width, report.language)
        for part, number in {"value": value, "low": low, "high": high}.items()
    }
    interval = report.say("report.range", **said) if width else report.say("report.fits.stated")
    if side is None:
        return Cell(said["value"] or report.say("report.fits.open.both"), interval)
    known = "" if side == "both" else report.say(f"report.fits.limit.{side}", low=low, high=high)
    return Cell(report.say(f"report.fits.open.{side}"), known)


def _side_by_side(report: StockReport, curve: CurveFits) -> ReportTable:
    fits = _least_squares_fits(report)
    columns = {
        name: [_least_squares_cell(report, fit, quantity) for quantity in _NAMES]
        + [Cell(report.number(fit.rss))]
        for name, fit in fits.items()
    }
    columns["mcmc"] = [
        report.estimate_cell(dict(curve.mcmc).get(name)) for name in (*_NAMES, "rss")
    ]
    order = [name for name in ("curve", "mcmc", "stated_q", "free_q") if name in columns]
    header = report.cells("stock", "quantity")
    for name in order:
        in_index_units = curve.in_index_units and name in ("curve", "mcmc")
        unit = report.say(
            "report.fits.index_units" if in_index_units else "report.fits.catch_units"
        )
        header.append(Cell(report.say(f"report.fits.column.{name}"), unit))
    names = report.cells("fits.row", *_NAMES, "rss")
    rows = [list(row) for row in zip(names, *(columns[name] for name in order), strict=True)]
    note = report.say(f"report.fits.note_{curve.residuals}", index=curve.index)
    return ReportTable("", header, rows, note)


def _undetermined(report: StockReport) -> Iterator[str]:
    for fit_name, fit in _least_squares_fits(report).items():
        sides, clauses = fit.undetermined_sides, []
        for side in ("upper", "lower", "both"):
            names = [report.say(f"report.fits.symbol.{n}") for n in _NAMES if sides.get(n) == side]
            if names:
                clause = report.say(f"report.fits.has.{side}", name=names[0])
                also = report.say("report.fits.has.also", clause=clause, names=names[1:])
                clauses.append(also if names[1:] else clause)
        if clauses:
            yield report.say(f"report.fits.within.{fit_name}", clauses="; ".join(clauses))


def _catchabilities(report: StockReport) -> Iterator[str]:
    for row in report.summary.indices:
        if (stated := row.catchability) is not None:
            low, _, high = limits(row.q)
            key = "agrees" if low <= stated <= high else "differs"
            values = {"index": row.index, "stated": stated, "q": report.estimate(row.q)}
            yield report.say(f"report.fits.catchability_{key}", **values)


def _remarks(report: StockReport, curve: CurveFits) -> Iterator[str]:
    yield from _undetermined(report)
    if curve.in_index_units:
        yield report.say("report.fits.no_catchability", index=curve.index)
    yield report.say("report.fits.prior_share", **curve.mcmc.prior_share)
    if not curve.mcmc.converged:
        yield report.say("report.fits.unsettled")


def simple_fits(report: StockReport) -> ReportSection | None:
    if (curve := report.summary.curve) is None:
        return None
    remarks = Bullets("", [*_remarks(report, curve), *_catchabilities(report)])
    return section(report, "fits", _side_by_side(report, curve), remarks, gallery("simple_fits"))
