"""The sheets that hold a stock's data and results."""

from collections.abc import Iterable

from harvestfit.arrays import LEVELS
from harvestfit.report.workbook.sheet import Book, Sheet, datum, estimate, share
from harvestfit.results.schema import Part
from harvestfit.risk.projection import RISKS
from harvestfit.text import say

_RANGE = ("q50", "q025", "q975")


def _quantities(sheet: Sheet, part: Part, names: Iterable[str], year: int) -> None:
    book = sheet.book
    sheet.header([book.say(f"summary.{key}") for key in ("quantity", *_RANGE)], texts=1)
    for name in names:
        if part[name].q50 is not None:
            label = book.say(f"quantity.{name}", year=year)
            sheet.row(label, *(estimate(part[name][level]) for level in _RANGE))


def _verdict(sheet: Sheet, book: Book) -> None:
    verdict = book.summary.verdict
    sheet.heading(book.say(f"verdict.{verdict.level}"))
    for reason in verdict.reasons:
        sheet.paragraph(reason)
    for remedy in verdict.would_help:
        sheet.paragraph(book.say("summary.would_help", remedy=remedy))


def _status(sheet: Sheet, book: Book) -> None:
    status = book.summary.status
    sheet.heading(book.say("summary.status"))
    _quantities(sheet, status, ("B", "B_Bmsy"), status.year)
    for name, year in ("p_overfished", status.year), ("p_overfishing", book.summary.years[1]):
        if status[name] is not None:
            sheet.row(book.say(f"summary.{name}", year=year), share(status[name]))


def _advice(sheet: Sheet, book: Book) -> None:
    advice, thresholds = book.summary.advice, book.summary.thresholds
    sheet.heading(book.say("summary.advice"))
    if advice is None:
        sheet.paragraph(book.say("summary.no_advice"))
        return
    sheet.row(book.say("summary.catch", year=advice.year), estimate(advice.catch))
    safe = {"tolerance": thresholds.tolerance, "years": thresholds.horizons[0]}
    if advice.safe_quota is None:
        sheet.paragraph(book.say("summary.no_safe_quota", **safe))
    else:
        sheet.row(book.say("summary.safe_quota", **safe), estimate(advice.safe_quota))


def add_summary(book: Book) -> None:
    sheet, summary = Sheet(book, "summary", [62, 14, 14, 14]), book.summary
    _verdict(sheet, book)
    _status(sheet, book)
    _advice(sheet, book)
    sheet.heading(book.say("summary.estimates"))
    names = ["r", "K", "MSY", "Bmsy", "Fmsy", "B_Bmsy", "F_Fmsy"]
    if summary.years[1] == summary.status.year:
        names.remove("B_Bmsy")  # The status has just given it.
    _quantities(sheet, summary.estimates, names, summary.years[1])
    sheet.paragraph(book.say("summary.range"))


def add_data(book: Book) -> None:
    stock = book.stored.stock
    columns = [(book.say("year"), stock.years), (book.say("data.catch"), stock.catch)]
    if stock.effort is not None:
        columns.append((book.say("data.effort"), stock.effort))
    for index in stock.indices:
        columns.append((index.name, index.values))
        if index.se is not None:
            columns.append((book.say("data.se", index=index.name), index.se))
    sheet = Sheet(book, "data", [8, *[24] * (len(columns) - 1)])
    if stock.settings.source:
        sheet.paragraph(book.say("data.source", source=stock.settings.source))
    rows = zip(*(map(datum, values.tolist()) for _, values in columns), strict=True)
    sheet.table([name for name, _ in columns], rows)


def add_trajectory(book: Book) -> None:
    names, columns = [book.say("year")], []
    for quantity, table in book.stored.trajectory.items():
        by_level = dict(zip(LEVELS, table.tolist(), strict=True))
        for level in _RANGE:
            names.append(book.say(f"trajectory.{quantity}") + "\n" + book.say(f"summary.{level}"))
            columns.append(map(estimate, by_level[level]))
    sheet = Sheet(book, "trajectory", [8, *[15] * len(columns)])
    sheet.paragraph(book.say("trajectory.note"))
    sheet.table(names, zip(book.stored.years, *columns, strict=True))


def add_risk(book: Book) -> None:
    summary, sheet = book.summary, Sheet(book, "risk", [19, 12, 8, *[16] * len(RISKS)])
    sheet.paragraph(book.say("risk.note", year=summary.status.year, **dict(summary.thresholds)))
    rows = (
        (book.say(f"policy.{row.policy}"), row.level, row.horizon, *(share(row[p]) for p in RISKS))
        for row in summary.risk
    )
    names = [book.say(f"risk.{name}") for name in ("policy", "level", "horizon", *RISKS)]
    sheet.table(names, rows, texts=1)


def add_checks(book: Book) -> None:
    sheet, language = Sheet(book, "checks", [27, 15, 90]), book.summary.language
    sheet.table([book.say(f"checks.{name}") for name in ("name", "result", "reason")], [], texts=3)
    for check in book.summary.verdict.checks:
        keys = f"checks.{check.name}.name", f"checks.result.{check.result}"
        sheet.row(*(say(language, key) for key in keys), check.reason)
