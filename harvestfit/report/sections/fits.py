"""The three fits side by side, and what each of them leaves open."""

import math
from collections.abc import Iterator

from harvestfit.arrays import labelled
from harvestfit.report.case import Case, Row, limits
from harvestfit.report.document import Bullets, Cell, Paragraph, Section, Table
from harvestfit.report.figures import data, posterior
from harvestfit.report.sections.parts import gallery, section
from harvestfit.report.wording import supported

_NAMES = "K", "MSY", "r", "P0", "q"


def _least_squares_fits(case: Case) -> dict[str, Row]:
    driven = case.summary["catch_driven"]
    fits = {"curve": case.summary["curve"]["least_squares"]}
    if driven["q_stated"]:
        return fits | {"stated_q": driven, "free_q": driven["free_q"]}
    return fits | {"free_q": driven}


def _least_squares_cell(case: Case, fit: Row, name: str) -> Cell:
    if name not in fit:
        return Cell("–")
    value, (low, high) = fit[name]["value"], fit[name]["interval"]
    side = fit["undetermined_sides"].get(name)
    width = math.inf if side else high - low
    said = {
        part: None if number is None else supported(number, width, case.language)
        for part, number in {"value": value, "low": low, "high": high}.items()
    }
    interval = case.say("report.range", **said) if width else case.say("report.fits.stated")
    if side is None:
        return Cell(said["value"] or case.say("report.fits.open.both"), interval)
    notes = [] if side == "both" else [case.say(f"report.fits.limit.{side}", low=low, high=high)]
    notes += [] if value is None else [case.say("report.fits.best", **said)]
    return Cell(case.say(f"report.fits.open.{side}"), "; ".join(notes))


def _side_by_side(case: Case) -> Table:
    summary, curve, fits = case.summary, case.summary["curve"], _least_squares_fits(case)
    state_space = summary["estimates"] | {
        "P0": labelled(case.fit.trajectory["B"][:, 0]),
        "q": case.rows("indices", index=curve["index"])[0]["q"],
    }
    columns = {
        name: [_least_squares_cell(case, fit, quantity) for quantity in _NAMES]
        + [Cell(case.number(fit["rss"]))]
        for name, fit in fits.items()
    }
    for name, found in (("mcmc", curve["mcmc"]), ("state_space", state_space)):
        columns[name] = [case.estimate_cell(found.get(quantity)) for quantity in (*_NAMES, "rss")]
    order = [n for n in ("curve", "mcmc", "stated_q", "free_q", "state_space") if n in columns]
    header = case.cells("stock", "quantity")
    for name in order:
        in_index_units = curve["in_index_units"] and name in ("curve", "mcmc")
        unit = case.say("report.fits.index_units" if in_index_units else "report.fits.catch_units")
        header.append(Cell(case.say(f"report.fits.column.{name}"), unit))
    names = case.cells("fits.row", *_NAMES, "rss")
    rows = [list(row) for row in zip(names, *(columns[name] for name in order), strict=True)]
    note = case.say(f"report.fits.note_{curve['residuals']}", index=curve["index"])
    return Table(case.say("report.fits.table"), header, rows, note, case.mark)


def _undetermined(case: Case) -> Iterator[str]:
    for fit_name, fit in _least_squares_fits(case).items():
        sides, clauses = fit["undetermined_sides"], []
        for side in ("upper", "lower", "both"):
            names = [case.say(f"report.fits.symbol.{n}") for n in _NAMES if sides.get(n) == side]
            if names:
                clause = case.say(f"report.fits.has.{side}", name=names[0])
                also = case.say("report.fits.has.also", clause=clause, names=names[1:])
                clauses.append(also if names[1:] else clause)
        if clauses:
            yield case.say(f"report.fits.within.{fit_name}", clauses="; ".join(clauses))


def _catchabilities(case: Case) -> Iterator[str]:
    for row in case.summary["indices"]:
        if (stated := row["catchability"]) is not None:
            low, _, high = limits(row["q"])
            key = "agrees" if low <= stated <= high else "differs"
            values = {"index": row["index"], "stated": stated, "q": case.estimate(row["q"])}
            yield case.say(f"report.fits.catchability_{key}", **values)


def _remarks(case: Case) -> Iterator[str]:
    curve = case.summary["curve"]
    yield from _undetermined(case)
    if curve["in_index_units"]:
        yield case.say("report.fits.no_catchability", index=curve["index"])
    yield case.say("report.fits.prior_share", **curve["mcmc"]["prior_share"])
    if not curve["mcmc"]["converged"]:
        yield case.say("report.fits.unsettled")


def _indices(case: Case) -> Table:
    tested = case.check("residuals").get("details", {}).get("indices", [])
    runs = {row["index"]: row["p"] for row in tested if row["p"] is not None}
    rows = [
        [
            Cell(index.name),
            Cell(case.number(index.seen.sum(), 4)),
            case.estimate_cell(row["q"]),
            case.estimate_cell(row["tau"]),
            Cell(case.number(runs[index.name], 2) if index.name in runs else "–"),
        ]
        for index, row in zip(case.stock.indices, case.summary["indices"], strict=True)
    ]
    header = case.cells("indices", "index", "years", "q", "tau", "runs")
    title, note = case.say("report.indices.title"), case.say("report.indices.note")
    return Table(title, header, rows, note, case.mark)


def three_fits(case: Case) -> Section | None:
    if not case.stock.has_table:
        return None
    simple = case.summary["curve"] is not None
    kinds = [case.say(f"report.fits.about.{name}") for name in ("curve", "driven", "state_space")]
    remarks = [*(_remarks(case) if simple else ()), *_catchabilities(case)]
    charts = (
        data.population(case),
        data.simple_fits(case),
        posterior.joint_curve(case),
        posterior.joint(case),
    )
    return section(
        case,
        "fits",
        Bullets("", kinds),
        _side_by_side(case) if simple else Paragraph(case.say("report.fits.too_short")),
        Bullets(case.say("report.fits.remarks"), remarks) if remarks else None,
        gallery(*charts),
        _indices(case),
    )
