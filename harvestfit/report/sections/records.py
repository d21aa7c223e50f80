"""How each index was standardised from records, and what nominal catch rates would have said."""

import math
from collections.abc import Iterator

import numpy as np

from harvestfit.report.document import Block, Bullets, Cell, Paragraph, ReportSection, ReportTable
from harvestfit.report.sections.parts import gallery, present
from harvestfit.report.stock_report import StockReport
from harvestfit.report.wording import limits
from harvestfit.results.schema.fits import Estimates
from harvestfit.results.schema.records import RecordsSummary
from harvestfit.text.numbers import localised


def _a_year(report: StockReport, gain: float) -> str:
    """Write a yearly gain as a percentage, with its sign and one decimal."""
    percent = localised(f"{100 * gain:+z.1f}", report.language)
    return report.say("records.report.a_year", percent=percent)


def _trend(working: RecordsSummary, series: str) -> float:
    """Return the yearly gain of a series' log-linear trend, with a level for each part."""
    rows = [row for row in working.years if row.index > 0]
    parts = [[row.part == part for row in rows] for part in range(1, len(working.trend_se) + 1)]
    terms = np.transpose([[row.year for row in rows], *parts])
    return math.expm1(np.linalg.lstsq(terms, np.log([row[series] for row in rows]))[0][0])


def _finding(report: StockReport, nominal: Estimates) -> Paragraph:
    both = nominal.B_Bmsy, report.summary.estimates.B_Bmsy
    theirs, ours = (limits(each)[1] for each in both)
    side = "same" if (theirs < 1) == (ours < 1) else "hidden" if ours < 1 else "feigned"
    sizes = {"nominal": report.ratio(theirs), "standardised": report.ratio(ours)}
    return Paragraph(report.say(f"records.report.{side}", **sizes), "plain")


def _comparison(report: StockReport, working: RecordsSummary) -> ReportTable:
    trends = (_a_year(report, _trend(working, series)) for series in ("index", "nominal"))
    rows = [[Cell(report.say("records.report.trend")), *map(Cell, trends)]]
    if working.nominal_estimates is not None:
        for name, form in ("B_Bmsy", report.ratio), ("F_Fmsy", report.ratio), ("MSY", None):
            both = report.summary.estimates[name], working.nominal_estimates[name]
            cells = (report.estimate_cell(each, form) for each in both)
            rows.append([Cell(report.say(f"records.report.{name}")), *cells])
    keys = "records.report.quantity", "records.key.standardised", "records.key.nominal"
    header = [Cell(report.say(key)) for key in keys]
    title, note = (report.say(f"records.report.{key}") for key in ("comparison", "ranges"))
    return ReportTable(title, header, rows, note)


def _terms(report: StockReport, working: RecordsSummary) -> ReportTable | None:
    rows = [
        [
            Cell(report.say(f"records.term.{term.role}", title=term.name)),
            Cell("" if term.role == "smooth" else report.number(term.levels, 4)),
            Cell(_a_year(report, term.influence_trend)),
        ]
        for term in working.terms
    ]
    header = [Cell(report.say(f"records.report.{key}")) for key in ("term", "levels", "gain")]
    title, note = (report.say(f"records.report.{key}") for key in ("terms", "gains"))
    return ReportTable(title, header, rows, note) if rows else None


def _notes(report: StockReport, working: RecordsSummary) -> Iterator[str]:
    yield from working.notes
    if (p := working.area_trends_p) is not None:
        key = "tested" if p >= 0.001 else "tested_small"
        yield report.say(f"records.report.{key}", p=max(p, 0.001))
    yield report.say("records.report.errors")
    if (doubt := 1.96 * max(working.trend_se)) >= 0.0005:
        yield report.say("records.report.trend_doubt", percent=100 * doubt)
    yield report.say("records.report.unseen")


def sections(report: StockReport) -> Iterator[ReportSection]:
    """Yield a section for each set of records."""
    for number, (name, working) in enumerate(report.summary.records.items(), 1):
        index, steps, influence, residuals, coverage = (
            f"records_{figure}_{number}"
            for figure in ("index", "steps", "influence", "residuals", "coverage")
        )
        nominal = working.nominal_estimates
        blocks: list[Block] = present(
            Paragraph(report.say("records.report.opening")),
            _finding(report, nominal) if nominal and not report.unfit else None,
            gallery(index, _comparison(report, working)),
            gallery(steps, influence, _terms(report, working), residuals, coverage),
            Bullets(report.say("records.report.notes"), list(_notes(report, working))),
        )
        title = report.say("records.report.title", name=name)
        yield ReportSection(f"records-{number}", title, blocks, report.mark)
