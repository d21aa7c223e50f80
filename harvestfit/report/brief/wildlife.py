"""What stands under each answer for a counted population, and its table of bags."""

from collections.abc import Iterator

from harvestfit.report.document import Cell, ReportTable
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema.wildlife import WildlifeSummary

_YEARS_AHEAD = 5
_NEAR_PEAK = 0.8
_BAGS = "closure", "pbr", "advice", "steady", "last_catch"


def _herd(report: StockReport) -> WildlifeSummary:
    assert report.summary.wildlife is not None
    return report.summary.wildlife


def size_lines(report: StockReport) -> Iterator[str]:
    herd = _herd(report)
    if report.unfit:
        return
    if spread := report.range(report.summary.status.B):
        yield report.say("wildlife.size.range", range=spread)
    if herd.trend:
        change, span = report.estimate(herd.trend, report.change), report.years(herd.trend_years)
        yield report.say("wildlife.size.change", change=change, span=span)
    if (share := herd.share_of_peak.q50 or 0) < _NEAR_PEAK:
        yield report.say("wildlife.size.of_peak", share=share)


def basis(report: StockReport) -> Iterator[str]:
    """Say what set the advised bag, and give the steady bag and PBR beside it."""
    advice, herd, aims = report.summary.advice, _herd(report), report.stock.settings.wildlife
    if advice is None:
        return
    key = "stated" if advice.chosen == "stated" else advice.rule
    target, span = report.amount(aims.target or 0), report.years(aims.target_years)
    yield report.say(f"wildlife.basis.{key}", name=advice.rule, target=target, span=span)
    steady, pbr = report.median(herd.steady_bag), report.amount(int(herd.pbr))
    yield report.say("wildlife.basis.beside", steady=steady, pbr=pbr)


def msy_lines(report: StockReport) -> Iterator[str]:
    if report.unfit:
        return
    estimates, herd = report.summary.estimates, _herd(report)
    if herd.msy_determined:
        sizes = {name: report.median(estimates[name]) for name in ("Bmsy", "K")}
        yield report.say("wildlife.msy.known", msy=report.estimate(estimates.MSY), **sizes)
    else:
        yield report.say("wildlife.msy.undetermined")
    growth = report.estimate(herd.greatest_growth, report.percent)
    yield report.say("wildlife.msy.growth", growth=growth)


def risk_lines(report: StockReport) -> Iterator[str]:
    if report.unfit:
        return
    if report.quota:
        share, held = report.options["share"].level, report.risk_if_held("advice")
        yield report.say("wildlife.risk.share", share=share, held=held.p_extinct)
    else:
        yield report.say("wildlife.risk.unhunted")
    met = [row.category for row in _herd(report).red_list if row.met]
    category = report.say(f"wildlife.red_list.{met[0]}") if met else ""
    yield report.say(f"wildlife.risk.{'met' if met else 'not_met'}", category=category)


def bags(report: StockReport) -> ReportTable | None:
    """Return what each bag would lead to, if it were taken in full every year."""
    if report.unfit:
        return None
    options = [report.options[name] for name in _BAGS if name in report.options]
    rows = []
    for option in sorted(options, key=lambda option: option.level or 0):
        (risks,) = (row for row in option.risk if row.horizon == report.horizon)
        rows.append(
            [
                Cell(report.say(f"wildlife.bags.{option.name}"), chosen=option.name == "advice"),
                Cell(report.amount(option.level or 0)),
                *(report.estimate_cell(option.fan[ahead].B) for ahead in (1, _YEARS_AHEAD)),
                *map(report.chance_cell, (risks.p_halved or 0, risks.p_extinct)),
            ]
        )
    values = {
        "span": report.years(report.horizon),
        "later": report.summary.status.year + _YEARS_AHEAD,
    }
    names = "choice", "bag", "next", "later", "halved", "extinct", "title", "note"
    *header, title, note = (report.say(f"wildlife.bags.{name}", **values) for name in names)
    return ReportTable(title, list(map(Cell, header)), rows, note)


def red_list(report: StockReport) -> ReportTable:
    herd = _herd(report)
    rows = [
        [
            Cell(report.say(f"wildlife.red_list.{row.category}")),
            Cell(
                report.say(
                    "wildlife.red_list.within", p=row.threshold, span=report.years(row.horizon)
                )
            ),
            *map(report.chance_cell, (row.chance, row.chance_hunted)),
        ]
        for row in herd.red_list
    ]
    names = "category", "threshold", "unhunted", "hunted", "title", "note"
    *header, title, note = (report.say(f"wildlife.red_list.{name}") for name in names)
    generation = "generation" if herd.generation_time else "no_generation"
    note += " " + report.say(f"wildlife.red_list.{generation}", years=herd.generation_time)
    return ReportTable(title, list(map(Cell, header)), rows, note)
