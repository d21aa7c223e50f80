"""Rows of cells, as every kind of file gives them before anything is understood."""

import datetime
import numbers
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from harvestfit.errors import InputError, Place
from harvestfit.ingest import limits
from harvestfit.ingest.asking import fault
from harvestfit.ingest.cells import Cell, Percentage, clean
from harvestfit.ingest.headers import Kind, kind_of
from harvestfit.text import Message, message


class GridRow(NamedTuple):
    """The cells of one row, and its number as an editor or a spreadsheet shows it."""

    number: int
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class CellGrid:
    """A file or a sheet. ``place`` names it in errors, and ``name``, with no folder, in notes.

    ``labels`` are the sheet's title and the file's stem, which may say what it holds.
    """

    place: Place
    name: str
    rows: list[GridRow]
    notes: tuple[Message, ...] = ()
    labels: tuple[str, ...] = ()
    separator: str | None = None

    @property
    def origin(self) -> str:
        """The path, and any sheet, in words of no language."""
        return f"{self.place.file} [{self.place.sheet}]".removesuffix(" [None]")

    def place_of(self, row: GridRow) -> Place:
        return replace(self.place, row=row.number)


def column_letters(number: int) -> str:
    """Return a spreadsheet's name for a column.

    >>> column_letters(1), column_letters(28)
    ('A', 'AB')
    """
    higher, last = divmod(number - 1, 26)
    return (column_letters(higher) if higher else "") + chr(ord("A") + last)


def cell_of(value: Any) -> Cell:
    """Turn a value from a workbook or a DataFrame into a cell."""
    if value is None:
        return ""
    if isinstance(value, Percentage):
        return value
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, float) or (isinstance(value, numbers.Real) and type(value) is not bool):
        return float(str(value)) if value == value else ""
    return clean(str(value))


def too_large(place: Place) -> InputError:
    return fault(place, "file.cells", rows=limits.ROWS, columns=limits.COLUMNS, cells=limits.CELLS)


def gather(rows: Iterable[GridRow], place: Place) -> list[GridRow]:
    """Return the rows that hold anything, and stop as soon as there is too much."""
    kept, count = [], 0
    for number, cells in rows:
        count += len(cells)
        is_filled = cells.count("") < len(cells)
        if far := [at for at in range(limits.COLUMNS, len(cells)) if cells[at] != ""]:
            cell = replace(place, row=number, letter=column_letters(far[0] + 1))
            raise fault(cell, "file.far_cell", columns=limits.COLUMNS)
        if count > limits.CELLS or number > limits.ROWS * (1 if is_filled else 2):
            raise too_large(replace(place, row=number))
        if is_filled:
            kept.append(GridRow(number, cells[: limits.COLUMNS]))
    return kept


def frame_grid(frame: Any) -> CellGrid:
    """Lay out a DataFrame as its file would be, with its index as the first columns."""
    labels = [name for name in frame.index.names if name not in frame.columns]
    has_years = any(kind_of(str(title)) is Kind.YEAR for title in frame.columns)
    if labels == [None] and has_years:
        labels = []
    titles = [
        " ".join(map(str, title)) if isinstance(title, tuple) else title for title in frame.columns
    ]
    levels = [frame.index.get_level_values(list(frame.index.names).index(n)) for n in labels]
    series = levels + [frame.iloc[:, at].array for at in range(len(titles))]
    records = [labels + titles, *zip(*series, strict=True)]
    rows = (GridRow(at, [cell_of(value) for value in record]) for at, record in enumerate(records))
    place = Place("DataFrame")
    return CellGrid(place, "DataFrame", gather(rows, place), (message("reading.frame"),), ("",))
