"""The sheets that hold the evidence: the data, the stock by year, the checks and diagnostics."""

from harvestfit.arrays import LEVELS
from harvestfit.report.diagnostic_tables import TABLES, diagnostic_table
from harvestfit.report.workbook.sheet import RANGE, Book, Sheet, datum, estimate, ratio


def add_data(book: Book) -> None:
    stock = book.report.stored.as_read
    columns = [(book.say("year"), stock.years), (book.say("data.catch"), stock.catch)]
    if stock.effort is not None:
        columns.append((book.say("data.effort"), stock.effort))
    for index in stock.indices:
        columns.append((index.name, index.values))
        if index.se is not None:
            columns.append((book.say("data.se", index=index.name), index.se))
    columns += stock.covariates.items()
    sheet = Sheet(book, "data", [8, *[24] * (len(columns) - 1)])
    if stock.settings.source:
        sheet.paragraph(book.say("data.source", source=stock.settings.source))
    rows = zip(*(map(datum, values.tolist()) for _, values in columns), strict=True)
    sheet.table([name for name, _ in columns], rows)


def add_trajectory(book: Book) -> None:
    names, columns = [book.say("year")], []
    for quantity, table in book.report.stored.trajectory.items():
        by_level = dict(zip(LEVELS, table.tolist(), strict=True))
        for level in RANGE:
            names.append(book.say(f"trajectory.{quantity}") + "\n" + book.say(f"summary.{level}"))
            columns.append(map(estimate if quantity == "B" else ratio, by_level[level]))
    sheet = Sheet(book, "trajectory", [8, *[15] * len(columns)])
    sheet.paragraph(book.say("trajectory.note"))
    sheet.table(names, zip(book.report.stored.years, *columns, strict=True))


def add_checks(book: Book) -> None:
    sheet = Sheet(book, "checks", [27, 15, 90])
    sheet.table([book.say(f"checks.{name}") for name in ("name", "result", "reason")], [], texts=3)
    for check in book.summary.verdict.checks:
        keys = f"checks.{check.name}.name", f"checks.result.{check.result}"
        sheet.row(*map(book.report.say, keys), check.reason)


def add_diagnostics(book: Book) -> None:
    """Add a sheet for each of the diagnostics' tables that has rows, headed as its CSV file is."""
    for name in TABLES:
        header, rows = diagnostic_table(book.report, name)
        if rows:
            sheet = Sheet(book, name, [16] * len(header))
            sheet.paragraph(book.say(f"{name}.note"))
            cells = ([estimate(v) if isinstance(v, float) else v for v in row] for row in rows)
            sheet.table(header, cells, texts=int(header[0] != "year"))
