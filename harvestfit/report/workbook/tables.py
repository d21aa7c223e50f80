"""The sheets that hold a stock's data and results."""

from typing import TYPE_CHECKING, Any

from harvestfit.arrays import LEVELS
from harvestfit.report.workbook.sheet import Book, Sheet, datum, estimate, share
from harvestfit.risk.projection import RISKS
from harvestfit.stock import Stock

if TYPE_CHECKING:
    from harvestfit.inference.fit import Fit

_RANGE = ("q50", "q025", "q975")
_ESTIMATES = ("r", "K", "MSY", "Bmsy", "Fmsy", "B_Bmsy", "F_Fmsy")


def _quantities(sheet: Sheet, book: Book, named: dict[str, Any], year: int) -> None:
    sheet.header([book.say(f"summary.{key}") for key in ("quantity", *_RANGE)], texts=[0])
    for name, quantiles in named.items():
        if quantiles["q50"] is not None:
            label = book.say(f"quantity.{name}", year=year)
            sheet.row(label, *(estimate(quantiles[level]) for level in _RANGE))


def _verdict(sheet: Sheet, book: Book) -> None:
    verdict = book.summary["verdict"]
    sheet.heading(book.say(f"verdict.{verdict['level']}"))
    for reason in verdict["reasons"]:
        sheet.paragraph(reason)
    for remedy in verdict["would_help"]:
        sheet.paragraph(book.say("summary.would_help", remedy=remedy))


def _status(sheet: Sheet, book: Book) -> None:
    status = book.summary["status"]
    sheet.heading(book.say("summary.status"))
    _quantities(sheet, book, {name: status[name] for name in ("B", "B_Bmsy")}, status["year"])
    for name, year in ("p_overfished", status["year"]), ("p_overfishing", book.summary["years"][1]):
        if status[name] is not None:
            sheet.row(book.say(f"summary.{name}", year=year), share(status[name]))


def _advice(sheet: Sheet, book: Book) -> None:
    advice, thresholds = book.summary["advice"], book.summary["thresholds"]
    sheet.heading(book.say("summary.advice"))
    if advice is None:
        sheet.paragraph(book.say("summary.no_advice"))
        return
    sheet.row(book.say("summary.catch", year=advice["year"]), estimate(advice["catch"]))
    safe = {"tolerance": thresholds["tolerance"], "years": thresholds["horizons"][0]}
    if advice["safe_quota"] is None:
        sheet.paragraph(book.say("summary.no_safe_quota", **safe))
    else:
        sheet.row(book.say("summary.safe_quota", **safe), estimate(advice["safe_quota"]))


def add_summary(book: Book) -> None:
    sheet, summary = Sheet(book, "summary", [62, 14, 14, 14]), book.summary
    _verdict(sheet, book)
    _status(sheet, book)
    _advice(sheet, book)
    sheet.heading(book.say("summary.estimates"))
    estimates = {name: summary["estimates"][name] for name in _ESTIMATES}
    if summary["years"][1] == summary["status"]["year"]:
        del estimates["B_Bmsy"]  # The status has just given it.
    _quantities(sheet, book, estimates, summary["years"][1])
    sheet.paragraph(book.say("summary.range"))


def add_data(book: Book, stock: Stock) -> None:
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


def add_trajectory(book: Book, fit: "Fit") -> None:
    names, columns = [book.say("year")], []
    for quantity, table in fit.trajectory.items():
        by_level = dict(zip(LEVELS, table.tolist(), strict=True))
        for level in _RANGE:
            names.append(book.say(f"trajectory.{quantity}") + "\n" + book.say(f"summary.{level}"))
            columns.append(map(estimate, by_level[level]))
    sheet = Sheet(book, "trajectory", [8, *[15] * len(columns)])
    sheet.paragraph(book.say("trajectory.note"))
    sheet.table(names, zip(fit.years, *columns, strict=True))


def add_risk(book: Book) -> None:
    summary, sheet = book.summary, Sheet(book, "risk", [19, 12, 8, *[16] * len(RISKS)])
    sheet.paragraph(book.say("risk.note", year=summary["status"]["year"], **summary["thresholds"]))
    rows = (
        (
            book.say(f"policy.{row['policy']}"),
            row["level"],
            row["horizon"],
            *(share(row[name]) for name in RISKS),
        )
        for row in summary["risk"]
    )
    names = [book.say(f"risk.{name}") for name in ("policy", "level", "horizon", *RISKS)]
    sheet.table(names, rows, texts=[0])


def add_checks(book: Book) -> None:
    sheet = Sheet(book, "checks", [27, 15, 90])
    rows = (
        (book.say(f"check.{row['name']}"), book.say(f"result.{row['result']}"), row["reason"])
        for row in book.summary["verdict"]["checks"]
    )
    names = [book.say(f"checks.{name}") for name in ("name", "result", "reason")]
    sheet.table(names, rows, texts=range(3))
