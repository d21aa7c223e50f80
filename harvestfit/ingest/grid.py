"""Rows of cells, as every kind of file gives them before anything is understood."""

import datetime
import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from harvestfit.errors import InputError
from harvestfit.ingest import limits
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
    """A file or a sheet. ``origin`` names it in errors, and ``name``, with no folder, in notes.

    ``labels`` are the sheet's title and the file's stem, which may say what it holds.
    """

    origin: str
    name: str
    rows: list[GridRow]
    notes: tuple[Message, ...] = ()
    labels: tuple[str, ...] = ()
    separator: str | None = None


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


def too_large(place: str) -> InputError:
    return InputError(
        f"{place}: the table is over the limit of {limits.ROWS:,} rows, {limits.COLUMNS:,} columns "
        f"or {limits.CELLS:,} cells. Copy the part to assess into a new file."
    )


def gather(rows: Iterable[GridRow], origin: str) -> list[GridRow]:
    """Collect the rows that hold anything, and stop as soon as there is too much."""
    kept, count = [], 0
    for row in rows:
        count += len(row.cells)
        filled = any(cell != "" for cell in row.cells)
        wide = any(cell != "" for cell in row.cells[limits.COLUMNS :])
        if wide or count > limits.CELLS or row.number > limits.ROWS * (1 if filled else 2):
            raise too_large(f"{origin}, row {row.number}")
        if filled:
            kept.append(GridRow(row.number, row.cells[: limits.COLUMNS]))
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
    origin = "the DataFrame"
    return CellGrid(origin, "DataFrame", gather(rows, origin), (message("reading.frame"),))
