"""The first sheet: what to catch, how the stock is, and how far to trust that."""

from collections.abc import Iterable

from harvestfit.report.state import state_of
from harvestfit.report.workbook.sheet import RANGE, Book, Sheet, change, estimate, share
from harvestfit.results.schema import Part


def _quantities(sheet: Sheet, part: Part, names: Iterable[str], year: int) -> None:
    book = sheet.book
    sheet.header([book.say(f"summary.{key}") for key in ("quantity", *RANGE)], texts=1)
    for name in names:
        if part[name].q50 is not None:
            label = book.say(f"quantity.{name}", year=year)
            sheet.row(label, *(estimate(part[name][level]) for level in RANGE))


def _catch(sheet: Sheet, book: Book) -> None:
    given, kind = book.summary.advice or book.summary.stopgap, "advice"
    if book.summary.stopgap:
        kind = "stopgap"
    sheet.heading(book.say(f"summary.{kind}"))
    if book.summary.advice is None:
        sheet.paragraph(book.say("summary.no_advice"))
    if given is not None:
        sheet.row(book.say(f"summary.{kind}_catch", year=given.year), estimate(given.catch))
        if given.change is not None:
            sheet.row(book.say("summary.change"), change(given.change))


def _stopgap_working(sheet: Sheet, book: Book) -> None:
    if stopgap := book.summary.stopgap:
        sheet.paragraph(stopgap.reason)
        sheet.paragraph(book.shared(f"advice.formula.{stopgap.rule}"))
        for step, value in stopgap.working.items():
            sheet.row(book.shared(f"advice.working.{step}"), estimate(value))


def _risk_of_advice(sheet: Sheet, book: Book) -> None:
    advice, test, thresholds = book.summary.advice, book.summary.rule_test, book.summary.thresholds
    if advice is None:
        return
    if test is not None:
        for name in "p_below_limit", "closure_p_below_limit":
            sheet.row(book.say(f"summary.rule_{name}", years=test.horizon), share(test[name]))
        if test.too_risky:
            sheet.paragraph(book.say("summary.too_risky", tolerance=thresholds.tolerance))
    safe = {
        "tolerance": thresholds.tolerance,
        "years": advice.safe_horizon or thresholds.horizons[0],
    }
    if advice.safe_quota is not None:
        sheet.row(book.say("summary.safe_quota", **safe), estimate(advice.safe_quota))
    elif advice.added_quota is not None:
        sheet.row(book.say("summary.added_quota", **safe), estimate(advice.added_quota))


def _status(sheet: Sheet, book: Book) -> None:
    status, state = book.summary.status, book.shared(f"report.status.{state_of(book.summary)[0]}")
    sheet.heading(book.say("summary.status"))
    sheet.paragraph(state, bold=True)
    _quantities(sheet, status, ("B", "B_Bmsy"), status.year)
    for name, year in ("p_overfished", status.year), ("p_overfishing", book.summary.years[1]):
        if status[name] is not None:
            sheet.row(book.say(f"summary.{name}", year=year), share(status[name]))


def _verdict(sheet: Sheet, book: Book) -> None:
    verdict = book.summary.verdict
    sheet.heading(book.say(f"verdict.{verdict.level}"))
    for reason in verdict.reasons:
        sheet.paragraph(reason)
    for remedy in verdict.would_help:
        sheet.paragraph(book.say("summary.would_help", remedy=remedy))


def _estimates(sheet: Sheet, book: Book) -> None:
    summary, names = book.summary, ["r", "K", "MSY", "Bmsy", "Fmsy", "B_Bmsy", "F_Fmsy"]
    if summary.years[1] == summary.status.year:
        names.remove("B_Bmsy")  # The status has just given it.
    if book.unfit:
        names.remove("MSY")  # It could be quoted as a quota.
    sheet.heading(book.say("summary.estimates"))
    _quantities(sheet, summary.estimates, names, summary.years[1])
    sheet.paragraph(book.say("summary.range"))


def add_summary(book: Book) -> None:
    sheet = Sheet(book, "summary", [62, 14, 14, 14])
    for add_part in _catch, _stopgap_working, _risk_of_advice, _status, _verdict, _estimates:
        add_part(sheet, book)
