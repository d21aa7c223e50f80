"""One stock's columns by year, and the numbers in them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers
from harvestfit.ingest.cells import Cell, shown
from harvestfit.ingest.config import Config
from harvestfit.ingest.grid import GridRow
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import YearTable, column_letters
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans


@dataclass(frozen=True, eq=False)
class Column:
    """The cells under one header.

    Where the format says so, ``name`` is the index's name, or ``error_of`` the title of the index
    whose errors these are.
    """

    table: YearTable
    title: str
    kind: Kind
    at: int
    rows: dict[int, GridRow]
    name: str | None = None
    error_of: str | None = None

    @cached_property
    def filled(self) -> dict[int, Cell]:
        every = {year: row.at(self.at) for year, row in self.rows.items()}
        return {year: cell for year, cell in every.items() if not cells.is_missing(cell)}

    def refuse(self, year: int, cause: str) -> InputError:
        """Return the error for one cell."""
        place = f"{self.table.grid.origin}, {self.table.place(self.rows[year])}"
        return InputError(f"{place} (year {year}), {shown(self.title)}: {cause}")


def matching(name: str, titles: Iterable[str]) -> list[str]:
    """Return the titles that a name means: as typed, else but for case and accents, or unit."""
    known = list(titles)
    for form in (str, headers.fold, lambda title: headers.fold(short_name(title))):
        if meant := [title for title in known if form(title) == form(name) != ""]:
            return meant
    return []


def short_name(title: str) -> str:
    """Name an index by its header.

    >>> short_name("Catch per unit effort"), short_name("Survey (kg/tow)")
    ('cpue', 'Survey')
    """
    return "cpue" if headers.is_plain_cpue(title) else headers.without_unit(title)


def rows_by_year(table: YearTable, rows: Sequence[tuple[int, GridRow]]) -> dict[int, GridRow]:
    """Key the rows by year, which must not repeat."""
    by_year: dict[int, GridRow] = {}
    for year, row in rows:
        if year in by_year:
            raise InputError(
                f"{table.grid.origin}, {table.place(row)}: the year {year} is repeated; it is also "
                f"in {table.place(by_year[year])}. Keep one line a year: correct the year, or add "
                "the lines together."
            )
        by_year[year] = row
    return by_year


def columns_of(table: YearTable, rows: Sequence[tuple[int, GridRow]] | None = None) -> list[Column]:
    """Return every column but the year, for the given rows or for all."""
    by_year = rows_by_year(table, table.rows if rows is None else rows)
    columns = []
    for at, title in enumerate(table.titles):
        if at != table.year_at and (title or any(row.at(at) != "" for row in by_year.values())):
            name = title or f"unnamed {column_letters(at + 1)}"
            columns.append(Column(table, name, headers.kind_of(title), at, by_year))
    return columns


def read_numbers(column: Column, config: Config, notes: list[Message]) -> dict[int, float]:
    """Return a column's numbers by year. Outside the year limits, other cells are left out."""
    filled, used = column.filled, config.settings.table.includes
    mark = config.settings.table.decimal or _decimal_mark(column, config)
    values = {}
    for year, cell in filled.items():
        value = cells.number(cell, mark)
        if value is not None and math.isfinite(value):
            values[year] = value
        elif used(year):
            raise column.refuse(year, _why_no_number(cell, mark))
    texts = [cell for cell in filled.values() if isinstance(cell, str)]
    if any("," in text for text in texts) or (mark == "," and any("." in text for text in texts)):
        notes.append(message("reading.decimal_comma" if mark == "," else "reading.decimal_point"))
    if marked := [year for year in values if cells.has_footnote(filled[year])]:
        notes.append(message("reading.footnotes", title=column.title, years=spans(marked)))
    blanks = {row.at(column.at) for year, row in column.rows.items() if year not in filled}
    if signs := sorted(map(shown, blanks - {""})):
        notes.append(message("reading.missing_marks", title=column.title, marks=signs))
    return values


def _why_no_number(cell: Cell, mark: str) -> str:
    if cells.text_of(cell).startswith("="):
        return (
            f"the formula {shown(cell)} has no saved value. Open the file in a spreadsheet and "
            "save it again, or type the number."
        )
    if cells.is_number(cell) and cells.number(cell, mark) is None:
        return f'{shown(cell)} is not a number when the decimal mark is "{mark}". Correct it.'
    return f"{shown(cell)} is not a number. Write the number alone, or leave the cell empty."


def _decimal_mark(column: Column, config: Config) -> str:
    """Settle the mark by the column's own numbers, then by the table's, and never by a guess."""
    filled, table = column.filled, column.table
    proofs = cells.marks_shown(filled.values())
    if len(proofs) == 2:
        first, second = proofs.values()
        year = next(year for year, cell in filled.items() if cell == second)
        cause = f"{shown(second)} and {shown(first)} have different decimal marks. Use one mark."
        raise column.refuse(year, cause)
    if proofs:
        return next(iter(proofs))
    twofold = {y: c for y, c in filled.items() if cells.number(c, ".") != cells.number(c, ",")}
    if not twofold:
        return "."
    if len(table.marks) == 1:
        return next(iter(table.marks))
    year, cell = next(iter(twofold.items()))
    with_commas = any("," in cells.text_of(cell) for cell in twofold.values())
    grouped, separator = _looks_grouped(list(filled.values())), table.grid.separator
    spanish = any(map(headers.is_spanish, table.titles))
    if with_commas:
        settled = grouped and separator == "," and not spanish
    else:
        settled = not grouped and (separator == "," or not (spanish or separator == ";"))
    if settled and not table.marks:
        return "."
    point, comma = (cells.number(cell, mark) for mark in ".,")
    raise column.refuse(
        year,
        f"{shown(cell)} is ambiguous: its mark could be a decimal mark or a thousands mark. "
        f"To read it as {point:g}, {config.advise('table', decimal='.')}. "
        f'To read it as {comma:g}, set decimal = "," there.',
    )


def _looks_grouped(column: list[Cell]) -> bool:
    """Say whether the marked numbers sit best with the plain ones as thousands: 950, 1.020."""
    pairs = [(cells.number(cell, "."), cells.number(cell, ",")) for cell in column]
    readings = [(min(a, b), max(a, b)) for a, b in pairs if a and b and a > 0]

    def spread(values: Sequence[float]) -> float:
        return max(values) / min(values)

    small, large = zip(*readings, strict=True) if readings else ((1.0,), (1.0,))
    return spread(large) < spread(small) / 2
