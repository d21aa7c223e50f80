"""What stands under the catch: the last catch and advice, what set it, and any warning."""

from collections.abc import Iterator

import numpy as np

from harvestfit.report.brief import wildlife
from harvestfit.report.document import Cell, ReportTable
from harvestfit.report.sections.advice import why_this_rule
from harvestfit.report.stock_report import StockReport
from harvestfit.results.schema.advice import GivenCatch

_NOTES_ON_THE_CATCH = tuple(
    f"reading.{name}"
    for name in ("partial_catch", "part_", "filled_", "total_filled", "converted", "rescaled")
)
"""How the keys begin of the reader's notes which say that a catch may not be what was taken."""


def _before(report: StockReport) -> Iterator[str]:
    """Give the last catch, and the last advice with the change from it."""
    if (stock := report.stock).has_table:
        catch, whole = report.amount(stock.last_catch), report.amount(stock.last_whole_catch)
        key, when = "last" if catch == whole else "last_whole", stock.years[stock.catch_years - 1]
        yield report.say(f"report.catch.{key}", catch=catch, whole=whole, when=when)
    if past := report.past_advice:
        when, last = max(past.items())
        yield report.say("report.catch.last_advice", catch=report.amount(last), when=when)
        if last and report.quota:
            change = report.compared(report.quota / last - 1, "last_advice")
            yield report.say("report.catch.change", change=change)


def _as_effort(report: StockReport, given: GivenCatch) -> Iterator[str]:
    efforts = report.stock.effort
    if given.catch and given.effort and efforts is not None:
        at = np.flatnonzero(np.isfinite(efforts))[-1]
        effort, last = report.median(given.effort), report.amount(efforts[at])
        yield report.say(
            "report.catch.effort", effort=effort, last=last, when=report.stock.years[at]
        )


def lines(report: StockReport) -> Iterator[str]:
    advice, stopgap = report.summary.advice, report.summary.stopgap
    if (given := report.given) is None:
        yield report.say("report.catch.older")
        return
    if given.recorded:
        yield report.say("report.catch.recorded", catch=report.amount(given.recorded))
    yield from _before(report)
    if stopgap:
        yield stopgap.reason
    elif report.summary.wildlife:
        yield from wildlife.basis(report)
    else:
        yield from why_this_rule(report)
    if advice and advice.cap:
        yield report.say(f"report.catch.{advice.cap}")
    if advice and advice.multiplier == 0 and not advice.catch:
        yield report.say("report.catch.closed")
    if given.every > 1:
        yield report.say("report.catch.every", span=report.years(given.every))
    yield from _as_effort(report, given)


def _failed_test(report: StockReport) -> Iterator[str]:
    test, given = report.summary.rule_test, report.given
    if given and given.chosen == "safest":
        yield report.say("report.catch.none_passed")
    elif test and test.too_risky:
        yield report.say(f"report.catch.risky_{report.kind}")
        if test.safer and not report.unfit:
            yield report.say("report.catch.safer", catch=report.amount(test.safer.first_catch))


def warnings(report: StockReport) -> Iterator[str]:
    """Yield whatever should make a manager pause before using the catch."""
    yield from dict.fromkeys(row.reason for row in report.summary.suspects if row.decisive)
    notes = (note for note in report.stock.notes if note.key.startswith(_NOTES_ON_THE_CATCH))
    on_the_data = [*report.stock.settings.caveats_in(report.language), *map(report.render, notes)]
    yield from filter(None, map(" ".join, (on_the_data, _failed_test(report))))


def by_survey(report: StockReport) -> ReportTable | None:
    """Return the catch for each result of a survey that the rule is still waiting for."""
    if report.given is None or not (results := report.given.by_survey):
        return None
    rows = [[Cell(report.amount(row.survey)), Cell(report.amount(row.catch))] for row in results]
    header = report.cells("survey", "survey") + report.cells("options", "catch")
    return ReportTable(report.say("report.survey.title"), header, rows)
