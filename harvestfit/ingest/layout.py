"""Finding the table in a grid: its header, its years, and the lines that are no part of it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from harvestfit.errors import InputError
from harvestfit.ingest import cells, headers, times, words
from harvestfit.ingest.blocks import block_rows, blocks_of
from harvestfit.ingest.cells import Cell, shown, text_of
from harvestfit.ingest.config import Config
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.thousands import rejoined
from harvestfit.ingest.titles import column_titles, continues_header, groups_header, joined
from harvestfit.text import Message, message

_SEARCHED_ROWS = 300
_HEADER_DEPTH = 5
_LISTED_LINES = 12
_UNNAMED = ("", "X", "Unnamed: 0", "index")
_YearReader = Callable[[Cell], int | None]
Rows = list[tuple[int, GridRow]]


class NoTableError(InputError):
    """The grid has no header over a run of years, as a sheet of notes has none."""


@dataclass(frozen=True)
class YearTable:
    """Titled columns whose every row has a year. Years may repeat, as for several stocks.

    ``beside`` holds any blocks to the right that have years of their own.
    """

    grid: CellGrid
    titles: list[str]
    year_at: int
    rows: Rows
    notes: tuple[Message, ...]
    across: bool = False
    beside: tuple["YearTable", ...] = ()

    def place(self, row: GridRow) -> str:
        return _place(row, self.across)

    def position(self, *names: str) -> int | None:
        """Return where the first of these headers is."""
        folded = [headers.fold(title).replace(" ", "") for title in self.titles]
        return next((folded.index(name) for name in names if name in folded), None)

    def grouped(self, rows: Rows, at: int | None) -> dict[str, Rows]:
        """Group rows by the text in one column, or under "" if there is no such column."""
        groups: dict[str, Rows] = {}
        for year, row in rows:
            groups.setdefault("" if at is None else text_of(row.at(at)), []).append((year, row))
        return groups

    @cached_property
    def distinct(self) -> set[Cell]:
        return {cell for _, row in self.rows for cell in row.cells}

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that the table's numbers prove."""
        return set(cells.marks_shown(self.distinct))


def column_letters(number: int) -> str:
    """Name a column as spreadsheets do.

    >>> column_letters(1), column_letters(28)
    ('A', 'AB')
    """
    higher, last = divmod(number - 1, 26)
    return (column_letters(higher) if higher else "") + chr(ord("A") + last)


def _place(row: GridRow, across: bool) -> str:
    return f"column {column_letters(row.number)}" if across else f"row {row.number}"


def find_table(grid: CellGrid, config: Config) -> YearTable:
    """Find the table, with its years down a column or across a row."""
    rows = [row for row in grid.rows if not _is_rule(row)]
    named = config.settings.columns.year

    def says_year(cell: Cell) -> bool:
        if named is not None:
            return headers.fold(text_of(cell)) == headers.fold(named)
        return isinstance(cell, str) and headers.kind_of(cell) is Kind.YEAR

    rows = with_row_name_header(rows, says_year)
    header = _header(rows, says_year, times.year_of) or _header(rows, _says_period, _period_year)
    if header and (named is None or says_year(rows[header[0]].at(header[1]))):
        rows, notes = rejoined(grid, rows, header, config)
        table = _side_by_side(grid, rows, header, config)
        return replace(table, notes=(*table.notes, *notes))
    if (at := _years_row(rows)) is not None:
        return _turned(grid, rows, at)
    if header := _header(rows, says_year, cells.ordinal):
        return _table(grid, rows, header, cells.ordinal)
    if named is None and (header := _header(rows, lambda cell: cell in _UNNAMED, _plain_year)):
        return _table(grid, rows, header, cells.year)
    raise NoTableError(f"{grid.origin}: {_why_no_table(rows, says_year, config)}")


def _is_rule(row: GridRow) -> bool:
    return all(isinstance(cell, str) and not cell.strip("-=_:+`") for cell in row.cells)


def _any_year(cell: Cell) -> int | None:
    """Read a year under a year header, where a simulation may run on past 2999."""
    count = cells.ordinal(cell) or 0
    return count if 1000 <= count <= 9999 else times.year_of(cell)


def _says_period(cell: Cell) -> bool:
    return isinstance(cell, str) and headers.parts_of_year(cell) is not None


def _period_year(cell: Cell) -> int | None:
    """Read the year of a month or a quarter, such as ``2003Q1``, which no plain number can be."""
    return None if cells.is_number(cell) else times.year_of(cell)


def _side_by_side(
    grid: CellGrid, rows: list[GridRow], header: tuple[int, int], config: Config
) -> YearTable:
    """Read the table, and each block beside it by that block's own years."""
    blocks = blocks_of(rows, header, config)
    if not blocks:
        return _table(grid, rows, header, _any_year)
    tables = []
    for year_at, columns in blocks.items():
        own = block_rows(rows, (header[0], year_at), columns)
        tables.append(_table(grid, own, (header[0], year_at), _any_year))
    note = message("reading.blocks", columns=[column_letters(at + 1) for at in blocks])
    notes = (*(note for table in tables for note in table.notes), note)
    return replace(tables[0], notes=notes, beside=tuple(tables[1:]))


def _plain_year(cell: Cell) -> int | None:
    return cells.year(cell) if cells.ordinal(cell) or not cells.is_number(cell) else None


def _why_no_table(rows: list[GridRow], says_year: Callable[[Cell], bool], config: Config) -> str:
    if not rows:
        return "there is nothing in it. Give a table with a year, a catch, and effort or an index."
    top = rows[:_SEARCHED_ROWS]
    if header := next((row for row in top if any(map(says_year, row.cells))), None):
        return (
            f"there are no years, such as 2001 or 2001/02, under the header in row "
            f"{header.number}. Give one row a year, with columns set off by commas, semicolons, "
            "tabs or spaces."
        )
    if (named := config.settings.columns.year) is not None:
        return f'there is no column "{named}". Correct year under [columns] in {config.home}.'
    if title := _likely_year_title(top):
        fix = config.advise("columns", year=title)
        return f"no header says year. If {shown(title)} is it, {fix}."
    return "no header says year. Put a row such as year,catch,effort above the numbers."


def _likely_year_title(rows: list[GridRow]) -> str | None:
    """Return the header of a column whose values run on as years do."""
    for at, row in enumerate(rows[: 4 * _HEADER_DEPTH]):
        for column, title in enumerate(row.cells):
            years = [times.year_of(below.at(column)) for below in rows[at + 1 :]]
            distinct = {year for year in years if year is not None}
            runs_on = len(distinct) > 2 and max(distinct) - min(distinct) < 2 * len(distinct)
            if runs_on and years[0] and title != "" and not cells.is_number(title):
                return text_of(title)
    return None


def with_row_name_header(rows: list[GridRow], says_year: Callable[[Cell], bool]) -> list[GridRow]:
    """Add the header cell that R's ``write.table`` leaves out above its row names."""
    if len(rows) > 1 and any(map(says_year, rows[0].cells)):
        at = next(at for at, cell in enumerate(rows[0].cells) if says_year(cell))
        longer = all(len(row.cells) == len(rows[0].cells) + 1 for row in rows[1:])
        if longer and all(cells.year(row.cells[at + 1]) for row in rows[1:]):
            counted = [cells.ordinal(row.cells[0]) for row in rows[1:]]
            if at > 0 or not all(count and cells.year(float(count)) for count in counted):
                return [GridRow(rows[0].number, ["", *rows[0].cells]), *rows[1:]]
    return rows


def _header(
    rows: list[GridRow], says_year: Callable[[Cell], bool], read_year: _YearReader
) -> tuple[int, int] | None:
    """Return the row and the column of a header cell that has years close under it."""
    for at, row in enumerate(rows[:_SEARCHED_ROWS]):
        if sum(cell != "" for cell in row.cells) < 2:
            continue
        candidates = [column for column, cell in enumerate(row.cells) if says_year(cell)]
        # A date or a season gives way to a column that is headed "year".
        candidates.sort(key=lambda c: not headers.fold(text_of(row.at(c))).startswith(("y", "a")))
        for column in candidates[:5]:
            for below in rows[at + 1 : at + 1 + _HEADER_DEPTH]:
                if read_year(below.at(column)) is not None:
                    return at, column
                if any(says_year(cell) for cell in below.cells if cell != "") and (
                    any(map(cells.is_number, row.cells)) or not says_year(below.at(column))
                ):
                    break  # A title such as "Year: 2020" above the real header.
    return None


def _years_row(rows: list[GridRow]) -> int | None:
    for at, row in enumerate(rows[:_SEARCHED_ROWS]):
        years = [year for year in map(_plain_year, row.cells) if year is not None]
        close = len(years) >= 3 and max(years) - min(years) < 3 * len(years)
        if close and 2 * len(years) > sum(cell != "" for cell in row.cells):
            return at
    return None


def _turned(grid: CellGrid, rows: list[GridRow], at: int) -> YearTable:
    """Read years across the columns, by turning the grid on its side."""
    first = next(column for column, cell in enumerate(rows[at].cells) if _plain_year(cell))
    series = [row for row in rows[at + 1 :] if any(cell != "" for cell in row.cells[first:])]
    titles: list[Cell] = [joined([text_of(c) for c in row.cells[:first]]) for row in series]
    turned = [GridRow(0, ["year", *titles])] + [
        GridRow(column + 1, [row.at(column) for row in (rows[at], *series)])
        for column in range(first, max(len(row.cells) for row in rows[at:]))
    ]
    turned = [row for row in turned if any(cell != "" for cell in row.cells)]
    table = _table(grid, turned, (0, 0), cells.year, across=True)
    used = {row.number for row in (rows[at], *series)}
    skipped = skipped_notes([row for row in rows if row.number not in used], across=False)
    return replace(table, notes=(*table.notes, message("reading.across"), *skipped))


def _table(
    grid: CellGrid,
    rows: list[GridRow],
    header: tuple[int, int],
    read_year: _YearReader,
    across: bool = False,
) -> YearTable:
    at, year_at = header
    years = [read_year(row.at(year_at)) if n > at else None for n, row in enumerate(rows)]
    periods = [c for c, title in enumerate(rows[at].cells) if headers.is_period(text_of(title))]
    for n, row in enumerate(
        rows if periods else ()
    ):  # A year's total among its months is no month.
        if any(headers.says(text_of(row.at(c)), words.TOTAL) for c in periods) and any(years[:n]):
            years[n] = None
    dated = [n for n, year in enumerate(years) if year is not None]
    under = [row for row in rows[at + 1 : dated[0]] if continues_header(row, year_at)]
    above = [row for row in rows[max(at - 1, 0) : at] if groups_header(row, rows[at], year_at)]
    titles = column_titles(above, [rows[at], *under])
    header_rows = {row.number for row in (*above, rows[at], *under)}
    # If rows end in empty cells, a stray comma shifts values into them, so count the cells too.
    width = len(titles)
    padded = grid.separator == "," and any(
        len(rows[n].cells) == width and rows[n].cells[-1] == "" for n in dated
    )
    skipped, data = [], []
    for n, (year, row) in enumerate(zip(years, rows, strict=True)):
        if year is not None:
            cause = _overflow(row, width, padded)
            data.append((year, row))
        elif row.number in header_rows:
            continue
        else:
            cause = _stray(row, rows[at], year_at, n > dated[-1]) if n > at else None
            skipped.append(row)
        if cause:
            raise InputError(f"{grid.origin}, {_place(row, across)}: {cause}")
    notes = [*grid.notes, *skipped_notes(skipped, across)]
    seasons = [row.at(year_at) for _, row in data[:_SEARCHED_ROWS]]
    is_yearly = len({year for year, _ in data}) == len(data) or all(map(cells.is_season, seasons))
    if is_yearly and (season := next(filter(cells.is_season, seasons), None)):
        notes.append(message("reading.seasons", season=season, year=cells.year(season)))
    return YearTable(grid, titles, year_at, data, tuple(notes), across)


def _overflow(row: GridRow, width: int, padded: bool) -> str | None:
    if any(map(cells.is_number, row.cells[width:])) or (padded and len(row.cells) > width):
        return (
            f"there are more values than the {width} headers. If a number has a comma in it, put "
            "the number in quotes; if a column has no header, give it one."
        )
    return None


def _stray(row: GridRow, header: GridRow, year_at: int, is_below: bool) -> str | None:
    """Say why a row that has no year cannot be skipped, if it cannot."""
    label = text_of(row.at(year_at))
    if not is_below and label == header.at(year_at) != "" and row.cells != header.cells:
        return "a second table begins here. Put its columns beside the first, or in its own file."
    texts = [cell for cell in row.cells if isinstance(cell, str) and cell]
    is_note = is_below and label and not re.search(r"\d", label) and not cells.is_missing(label)
    if (
        is_note
        or text_of(row.cells[0]).startswith("#")
        or any(headers.says(text, words.SUMMARY) for text in texts)
        or not any(cells.is_number(cell) for at, cell in enumerate(row.cells) if at != year_at)
    ):
        return None
    cause = f"{shown(label)} is not a year" if label else "there are numbers but no year"
    return f"{cause}. Write the year as 2001 or 2001/02, or Total if the line is a total."


def skipped_notes(rows: list[GridRow], across: bool) -> list[Message]:
    notes = [
        message(
            "reading.skipped_across" if across else "reading.skipped_row",
            at=column_letters(row.number) if across else row.number,
            text=shown(" ".join(text_of(cell) for cell in row.cells if cell != ""), 80),
        )
        for row in rows[:_LISTED_LINES]
    ]
    more = len(rows) - len(notes)
    return [*notes, message("reading.skipped_more", count=more)] if more else notes
