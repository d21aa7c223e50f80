"""One stock's columns by year, and the numbers in them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers, limits, words
from harvestfit.ingest.cells import Cell, shown
from harvestfit.ingest.config import Config
from harvestfit.ingest.grid import GridRow
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import YearTable
from harvestfit.text import Message, message
from harvestfit.text.numbers import spans

Values = dict[float, float]
"""Numbers by time."""


@dataclass(frozen=True, eq=False)
class Column:
    """The cells under one header.

    Where the format says so, ``name`` is the index's name, or ``error_of`` the title of the index
    whose errors these are. ``rows`` go by time: the year, plus a fraction if the table is finer
    than years. ``timed`` says that those fractions are true times, not just the order of seasons.
    ``computed`` stands in for the cells of a series that was worked out from others. A ``spare``
    column is left out unless the settings name it.
    """

    table: YearTable
    title: str
    kind: Kind
    at: int
    rows: dict[float, GridRow]
    name: str | None = None
    error_of: str | None = None
    timed: bool = False
    timing: float | None = None
    unit: str | None = None
    computed: Mapping[float, Cell] | None = None
    spare: bool = False

    @cached_property
    def filled(self) -> dict[float, Cell]:
        if self.computed is not None:
            return dict(self.computed)
        every = {time: row.at(self.at) for time, row in self.rows.items()}
        return {time: cell for time, cell in every.items() if not cells.is_missing(cell)}

    def refuse(self, time: float, cause: str) -> InputError:
        """Return the error for one cell."""
        place = f"{self.table.grid.origin}, {self.table.place(self.rows[time])}"
        return InputError(f"{place} (year {int(time)}), {shown(self.title)}: {cause}")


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


def rows_by_time(table: YearTable, rows: Iterable[tuple[float, GridRow]]) -> dict[float, GridRow]:
    """Key the rows by time, which must not repeat."""
    by_time: dict[float, GridRow] = {}
    for time, row in rows:
        if time in by_time:
            what = f"the year {time:g}" if time == int(time) else f"this part of {int(time)}"
            raise InputError(
                f"{table.grid.origin}, {table.place(row)}: {what} is repeated; it is also in "
                f"{table.place(by_time[time])}. Keep one line for it: correct the year, or add "
                "the lines together."
            )
        by_time[time] = row
    return by_time


def read_numbers(column: Column, config: Config, notes: list[Message]) -> Values:
    """Return a column's numbers. Outside the year limits, other cells are left out."""
    filled, used = column.filled, config.settings.table.includes
    mark = config.settings.table.decimal or _decimal_mark(column, config)
    values = {}
    for time, cell in filled.items():
        value = cells.number(cell, mark)
        if value is not None and math.isfinite(value):
            values[time] = value
        elif used(int(time)):
            raise column.refuse(time, _why_no_number(cell, mark))
    texts = [cell for cell in filled.values() if isinstance(cell, str)]
    if any("," in text for text in texts) or (mark == "," and any("." in text for text in texts)):
        notes.append(message("reading.decimal_comma" if mark == "," else "reading.decimal_point"))
    if marked := [int(time) for time in values if cells.has_footnote(filled[time])]:
        notes.append(message("reading.footnotes", title=column.title, years=spans(marked)))
    blanks = {row.at(column.at) for time, row in column.rows.items() if time not in filled}
    if column.computed is None and (signs := sorted(map(shown, blanks - {""}))):
        notes.append(message("reading.missing_marks", title=column.title, marks=signs))
    return values


def likely_numbers(column: Column, config: Config) -> Values:
    """Return the numbers of the years in use, as evidence of a role. Nothing is refused yet."""
    marks = list(cells.marks_shown(column.filled.values())) or sorted(column.table.marks) or ["."]
    mark, used = config.settings.table.decimal or marks[-1], config.settings.table.includes
    values = {t: cells.number(cell, mark) for t, cell in column.filled.items() if used(int(t))}
    return {t: v for t, v in sorted(values.items()) if v is not None and abs(v) <= limits.LARGEST}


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
    spanish = any(headers.says(title, words.COMMA_LANGUAGE) for title in table.titles)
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
