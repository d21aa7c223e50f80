"""Finding the table in a grid: its header, its years, and the lines that are no part of it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from harvestfit.errors import InputError, Place, Question
from harvestfit.ingest import cells, headers, times, words
from harvestfit.ingest.asking import doubt, fault, offer
from harvestfit.ingest.blocks import block_rows, blocks_of
from harvestfit.ingest.cells import Cell, shown, text_of
from harvestfit.ingest.config import Config
from harvestfit.ingest.grid import CellGrid, GridRow, column_letters
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.notes import skipped_notes
from harvestfit.ingest.thousands import rejoined
from harvestfit.ingest.titles import column_titles, continues_header, groups_header, joined
from harvestfit.text import Message, message

_SEARCHED_ROWS = 300
_HEADER_DEPTH = 5
_FEWEST_YEARS = 3
_UNNAMED = ("", "X", "Unnamed: 0", "index")
_CellTest = Callable[[Cell], bool]
_YearReader = Callable[[Cell], int | None]
Rows = list[tuple[int, GridRow]]


class NoTableError(Question):
    """The grid has no header over a run of years, as a sheet of notes has none."""


@dataclass(frozen=True, eq=False)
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

    def place(self, row: GridRow) -> Place:
        """Return where a row is in the file. If the years run across, that is a column."""
        if self.across:
            return replace(self.grid.place, letter=column_letters(row.number))
        return self.grid.place_of(row)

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


def find_table(grid: CellGrid, config: Config) -> YearTable:
    """Find the table, with its years down a column or across a row."""
    named = config.settings.columns.year

    def says_year(cell: Cell) -> bool:
        if named is not None:
            return headers.fold(text_of(cell)) == headers.fold(named)
        return isinstance(cell, str) and headers.kind_of(cell) is Kind.YEAR

    rows = with_row_name_header([row for row in grid.rows if not _is_rule(row)], says_year)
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
    raise _no_table(grid, rows[:_SEARCHED_ROWS], says_year, config)


def _is_rule(row: GridRow) -> bool:
    return all(isinstance(cell, str) and not cell.strip("-=_:+`") for cell in row.cells)


def _any_year(cell: Cell) -> int | None:
    """Read a year under a year header, where a simulation may run on past 2999."""
    count = cells.ordinal(cell) or 0
    return count if 1000 <= count <= 9999 else times.year_of(cell)


def _plain_year(cell: Cell) -> int | None:
    return cells.year(cell) if cells.ordinal(cell) or not cells.is_number(cell) else None


def _says_period(cell: Cell) -> bool:
    return isinstance(cell, str) and headers.parts_of_year(cell) is not None


def _period_year(cell: Cell) -> int | None:
    """Read the year of a month or a quarter, such as ``2003Q1``, which no plain number can be."""
    return None if cells.is_number(cell) else times.year_of(cell)


def with_row_name_header(rows: list[GridRow], says_year: _CellTest) -> list[GridRow]:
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
    rows: list[GridRow], says_year: _CellTest, read_year: _YearReader
) -> tuple[int, int] | None:
    """Return the row and the column of the first header cell that has a run of years under it.

    A block of parameters above the table may say "year" too, but has only a value or two under it
    before the true header comes.
    """
    found = []
    for at, row in enumerate(rows[:_SEARCHED_ROWS]):
        if len(row.cells) - row.cells.count("") < 2:
            continue
        candidates = [column for column, cell in enumerate(row.cells) if says_year(cell)]
        # A date or a season gives way to a column that is headed "year".
        candidates.sort(key=lambda c: not headers.fold(text_of(row.at(c))).startswith(("y", "a")))
        is_title = any(map(cells.is_number, row.cells))
        for column in candidates[:5]:
            dated = []
            for below in rows[at + 1 : at + 1 + 4 * _HEADER_DEPTH]:
                dated.append(read_year(below.at(column)) is not None)
                # Another header ends the run, unless it only repeats this one in another language.
                repeats = len(dated) == 1 and says_year(below.at(column)) and not is_title
                if not (dated[-1] or repeats) and any(map(says_year, filter(None, below.cells))):
                    break
            if any(dated[:_HEADER_DEPTH]):
                if sum(dated) >= _FEWEST_YEARS:
                    return at, column
                found.append((at, column))
    return found[0] if found else None


def _no_table(
    grid: CellGrid, rows: list[GridRow], says_year: _CellTest, config: Config
) -> InputError:
    """Return the question for a grid in which no header has years under it."""
    place, named = grid.place, config.settings.columns.year
    if not rows:
        return NoTableError(doubt("year.empty"), place, [offer("year.fill")])
    if header := next((row for row in rows if any(map(says_year, row.cells))), None):
        return NoTableError(doubt("year.none_under"), grid.place_of(header), [offer("year.rows")])
    titles = _likely_year_titles(rows)
    choices = [offer("year.this", {"columns": {"year": title}}, title=title) for title in titles]
    cause = doubt("year.unheaded") if named is None else doubt("year.absent", name=named)
    return NoTableError(cause, place, [*choices, offer("year.head")], config.home)


def _likely_year_titles(rows: list[GridRow]) -> list[str]:
    """Return the header of the first column whose values run on as years do, if there is one."""
    for at, row in enumerate(rows[: 4 * _HEADER_DEPTH]):
        for column, title in enumerate(row.cells):
            years = [times.year_of(below.at(column)) for below in rows[at + 1 :]]
            distinct = {year for year in years if year is not None}
            runs_on = len(distinct) > 2 and max(distinct) - min(distinct) < 2 * len(distinct)
            if runs_on and years[0] and title != "" and not cells.is_number(title):
                return [text_of(title)]
    return []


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


def _years_row(rows: list[GridRow]) -> int | None:
    for at, row in enumerate(rows[:_SEARCHED_ROWS]):
        years = [year for year in map(_plain_year, row.cells) if year is not None]
        close = len(years) >= _FEWEST_YEARS and max(years) - min(years) < 3 * len(years)
        if close and 2 * len(years) > len(row.cells) - row.cells.count(""):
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
    below = [(read_year(row.at(year_at)), row) for row in rows[at + 1 :]]
    first = next(n for n, (year, _) in enumerate(below) if year is not None)
    under = [row for _, row in below[:first] if continues_header(row, year_at)]
    above = [row for row in rows[max(at - 1, 0) : at] if groups_header(row, rows[at], year_at)]
    titles = column_titles(above, [rows[at], *under])
    periods = [c for c, title in enumerate(rows[at].cells) if headers.is_period(text_of(title))]
    dated = [(year, row) for year, row in below if year is not None]
    parted = {year for year, row in dated if not _is_total(row, periods)} if periods else set()
    data = [(year, row) for year, row in dated if year not in parted or not _is_total(row, periods)]
    table = YearTable(grid, titles, year_at, data, (), across)
    _check_width(table)
    used = {row.number for row in (*above, rows[at], *under, *(row for _, row in data))}
    skipped = [row for row in rows if row.number not in used]
    for row in skipped:
        if row.number > rows[at].number:
            _check_skippable(table, row, rows[at])
    notes = [*grid.notes, *skipped_notes(skipped, across)]
    stamps = [row.at(year_at) for _, row in data[:_SEARCHED_ROWS]]
    is_yearly = len({year for year, _ in data}) == len(data) or all(map(cells.is_season, stamps))
    if is_yearly and (season := next(filter(cells.is_season, stamps), None)):
        notes.append(message("reading.seasons", season=season, year=cells.year(season)))
    return replace(table, notes=tuple(notes))


def _is_total(row: GridRow, periods: list[int]) -> bool:
    """Say whether a row is a year's total among its months or quarters."""
    return any(headers.says(text_of(row.at(at)), words.TOTAL) for at in periods)


def _check_width(table: YearTable) -> None:
    """Refuse a row with more values than headers, as a stray comma gives."""
    width, rows = len(table.titles), [row for _, row in table.rows]
    for row in (row for row in rows if len(row.cells) > width):
        # If rows end in empty cells, the comma shifts values into them, so count the cells too.
        if any(map(cells.is_number, row.cells[width:])) or (
            table.grid.separator == "," and _ends_empty(table)
        ):
            raise fault(table.place(row), "row.long", count=width)


def _ends_empty(table: YearTable) -> bool:
    rows = table.rows[:_SEARCHED_ROWS]
    return any(row.cells[len(table.titles) - 1 :] == [""] for _, row in rows)


def _check_skippable(table: YearTable, row: GridRow, header: GridRow) -> None:
    """Refuse to skip a row that has no year, unless it is a total, a comment or a note."""
    label, is_below = text_of(row.at(table.year_at)), row.number > table.rows[-1][1].number
    if not is_below and label == header.at(table.year_at) != "" and row.cells != header.cells:
        raise fault(table.place(row), "row.second_table")
    others = [cell for at, cell in enumerate(row.cells) if at != table.year_at]
    is_note = is_below and label and not re.search(r"\d", label) and not cells.is_missing(label)
    is_unsplit = re.fullmatch(r"[12]\d{3}([ ;,|]+[-\d.]+){2,}", label)
    if (
        (is_unsplit or any(map(cells.is_number, others)))
        and not is_note
        and not text_of(row.cells[0]).startswith("#")
        and not any(headers.says(text_of(cell), words.SUMMARY) for cell in row.cells)
    ):
        raise fault(table.place(row), "row.bad_year" if label else "row.no_year", cell=shown(label))
