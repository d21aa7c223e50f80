"""The three fits side by side, and what each of them leaves open."""

import math
from collections.abc import Iterator
from typing import Any

from harvestfit.arrays import labelled
from harvestfit.report.document import Bullets, Cell, Paragraph, ReportTable, Section
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.stock_report import StockReport, limits
from harvestfit.report.wording import supported
from harvestfit.results.schema import Quantiles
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
    notes = [] if side == "both" else [report.say(f"report.fits.limit.{side}", low=low, high=high)]
    notes += [] if value is None else [report.say("report.fits.best", **said)]
    return Cell(report.say(f"report.fits.open.{side}"), "; ".join(notes))


def _side_by_side(report: StockReport, curve: CurveFits) -> ReportTable:
    summary, fits = report.summary, _least_squares_fits(report)
    state_space = dict(summary.estimates) | {
        "P0": Quantiles(**labelled(report.stored.trajectory["B"][:, 0])),
        "q": report.rows("indices", index=curve.index)[0].q,
    }
    columns = {
        name: [_least_squares_cell(report, fit, quantity) for quantity in _NAMES]
        + [Cell(report.number(fit.rss))]
        for name, fit in fits.items()
    }
    for name, draws in (("mcmc", curve.mcmc), ("state_space", state_space)):
        columns[name] = [
            report.estimate_cell(dict(draws).get(quantity)) for quantity in (*_NAMES, "rss")
        ]
    order = [n for n in ("curve", "mcmc", "stated_q", "free_q", "state_space") if n in columns]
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
    return ReportTable(report.say("report.fits.table"), header, rows, note, report.mark)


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


def _indices(report: StockReport) -> ReportTable:
    tested = report.details("residuals").get("indices", [])
    runs = {row["index"]: row["p"] for row in tested if row["p"] is not None}
    rows = [
        [
            Cell(index.name),
            Cell(report.number(index.seen.sum(), 4)),
            report.estimate_cell(row.q),
            report.estimate_cell(row.tau),
            Cell(report.number(runs[index.name], 2) if index.name in runs else "–"),
        ]
        for index, row in zip(report.stock.indices, report.summary.indices, strict=True)
    ]
    header = report.cells("indices", "index", "years", "q", "tau", "runs")
    title, note = report.say("report.indices.title"), report.say("report.indices.note")
    return ReportTable(title, header, rows, note, report.mark)


def three_fits(report: StockReport) -> Section | None:
    if not report.stock.has_table:
        return None
    curve = report.summary.curve
    kinds = [report.say(f"report.fits.about.{name}") for name in ("curve", "driven", "state_space")]
    remarks = [*(_remarks(report, curve) if curve else ()), *_catchabilities(report)]
    return section(
        report,
        "fits",
        Bullets("", kinds),
        _side_by_side(report, curve) if curve else Paragraph(report.say("report.fits.too_short")),
        Bullets(report.say("report.fits.remarks"), remarks) if remarks else None,
        gallery("simple_fits", "joint"),
        _indices(report),
    )
