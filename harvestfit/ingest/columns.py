"""One stock's columns by year, and the numbers in them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from harvestfit.errors import InputError, Place
from harvestfit.ingest import cells, headers, limits, words
from harvestfit.ingest.asking import doubt, fault, offer
from harvestfit.ingest.cells import Cell, shown
from harvestfit.ingest.config import Config
from harvestfit.ingest.grid import GridRow, column_letters
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.layout import YearTable
from harvestfit.ingest.notes import about_years
from harvestfit.text import Message, message

Values = dict[float, float]
"""Numbers by time."""


@dataclass(frozen=True, eq=False)
class Column:
    """The cells under one header.

    ``rows`` go by time: the year, plus a fraction if the table is finer than years. ``timed`` says
    that those fractions are true times, and not just the order of seasons. In a long table, ``by``
    is the header of the labels that told these rows from the others.

    A format can say more. ``name`` is the index's name, and ``error_of`` the title of the index
    whose errors these are. ``computed`` stands in for the cells of a series that was worked out
    from others. A ``spare`` column is left out unless the settings name it.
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
    by: str = ""

    @cached_property
    def filled(self) -> dict[float, Cell]:
        if self.computed is not None:
            return dict(self.computed)
        every = {time: row.at(self.at) for time, row in self.rows.items()}
        return {time: cell for time, cell in every.items() if not cells.is_missing(cell)}

    @property
    def header(self) -> str:
        """The header in the file, without any words that were added to tell columns apart."""
        return self.table.titles[self.at] if self.at < len(self.table.titles) else self.title

    def place(self, time: float | None = None) -> Place:
        """Return where the column is, or its cell of one time."""
        if time is None:
            return replace(self.table.grid.place, column=self.title)
        return replace(self.table.place(self.rows[time]), year=int(time), column=self.title)

    def refuse(self, time: float, cause: str | Message) -> InputError:
        """Return the error for one cell."""
        return InputError(cause, self.place(time))


def matching(name: str, titles: Iterable[str]) -> list[str]:
    """Return the titles that a name means: as typed, else but for case and accents, or unit."""
    known = list(titles)
    for form in (str, headers.fold, lambda title: headers.fold(short_name(title))):
        if meant := [title for title in known if form(title) == form(name) != ""]:
            return meant
    return []


def short_name(title: str) -> str:
    """Return the name of the index under a header.

    >>> short_name("Catch per unit effort"), short_name("Survey (kg/tow)")
    ('cpue', 'Survey')
    """
    return "cpue" if headers.is_plain_cpue(title) else headers.without_unit(title)


def rows_by_time(table: YearTable, rows: Iterable[tuple[float, GridRow]]) -> dict[float, GridRow]:
    """Return the rows by time, which must not repeat."""
    by_time: dict[float, GridRow] = {}
    for time, row in rows:
        if time in by_time:
            key = "repeated_year" if time == int(time) else "repeated_part"
            first = by_time[time].number
            other = column_letters(first) if table.across else first
            line = message("faults.row.column" if table.across else "faults.row.row", at=other)
            raise fault(table.place(row), f"row.{key}", year=int(time), other=line)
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
            why = "other_mark" if value is None and cells.is_number(cell) else "not_a_number"
            why = "formula" if cells.text_of(cell).startswith("=") else why
            raise fault(column.place(time), f"cell.{why}", cell=shown(cell), mark=mark)
    text = "".join(cell for cell in filled.values() if isinstance(cell, str))
    if "," in text or (mark == "," and "." in text):
        notes.append(message("reading.decimal_comma" if mark == "," else "reading.decimal_point"))
    marked = (time for time in values if cells.has_footnote(filled[time]))
    notes += about_years("footnotes", marked, title=column.title)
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


def _decimal_mark(column: Column, config: Config) -> str:
    """Settle the mark by the column's own numbers, then by the table's, and never by a guess."""
    filled, table = column.filled, column.table
    proofs = cells.marks_shown(filled.values())
    if len(proofs) == 2:
        first, second = proofs.values()
        time = next(time for time, cell in filled.items() if cell == second)
        raise fault(column.place(time), "cell.two_marks", cell=shown(second), other=shown(first))
    if proofs:
        return next(iter(proofs))
    twofold = {t: c for t, c in filled.items() if cells.number(c, ".") != cells.number(c, ",")}
    if not twofold:
        return "."
    if len(table.marks) == 1:
        return next(iter(table.marks))
    grouped, separator = _looks_grouped(list(filled.values())), table.grid.separator
    spanish = any(headers.says(title, words.COMMA_LANGUAGE) for title in table.titles)
    if any("," in cells.text_of(cell) for cell in twofold.values()):
        settled = grouped and separator == "," and not spanish
    else:
        settled = not grouped and (separator == "," or not (spanish or separator == ";"))
    if settled and not table.marks:
        return "."
    time, cell = next(iter(twofold.items()))
    choices = (
        offer(f"decimal.{key}", {"table": {"decimal": mark}}, value=cells.number(cell, mark) or 0)
        for key, mark in (("point", "."), ("comma", ","))
    )
    raise config.ask(doubt("decimal.ask", cell=shown(cell)), column.place(time), *choices)


def _looks_grouped(column: list[Cell]) -> bool:
    """Say whether the marked numbers sit best with the plain ones as thousands: 950, 1.020."""
    pairs = [(cells.number(cell, "."), cells.number(cell, ",")) for cell in column]
    readings = [(min(a, b), max(a, b)) for a, b in pairs if a and b and a > 0]

    def spread(values: Sequence[float]) -> float:
        return max(values) / min(values)

    small, large = zip(*readings, strict=True) if readings else ((1.0,), (1.0,))
    return spread(large) < spread(small) / 2
