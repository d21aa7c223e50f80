"""A column of records as numbers, years or labels. The reader reads each distinct cell once."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.ingest import cells, times
from harvestfit.ingest.cells import Cell
from harvestfit.ingest.grid import cell_of
from harvestfit.records.dates import plain_dates, share_of_year
from harvestfit.records.record_set import RecordSet
from harvestfit.records.sheets import Sheet
from harvestfit.text import message

_SWAP_MARKS = str.maketrans(".,", ",.")
_BLANK_WORDS = ("na", "nan", "null")


def _distinct(sheet: Sheet, title: str) -> tuple[list[Cell], NDArray[np.intp]]:
    """Return a column's distinct cells, and which of them each row holds."""
    codes, values = pd.factorize(sheet.frame[sheet.titles.index(title)])
    return [*map(cell_of, values.tolist()), ""], codes  # An empty value's code is −1.


def numbers(sheet: Sheet, title: str, record_set: RecordSet, is_position: bool = False) -> Floats:
    """Return a column's numbers, with NaN for any other cell. A position can truly be −99."""
    distinct, codes = _distinct(sheet, title)
    mark = record_set.settings.decimal or _decimal_mark(sheet, title, distinct, record_set)
    plain = [c.translate(_SWAP_MARKS) if mark == "," and type(c) is str else c for c in distinct]
    values = np.array(pd.to_numeric(np.array(plain, object), errors="coerce"), float)
    for at in np.flatnonzero(np.isnan(values) | ((values <= -99) & (not is_position))):
        number = None if cells.is_missing(distinct[at]) else cells.number(distinct[at], mark)
        values[at] = np.nan if number is None else number
    found = np.where(np.abs(values) < 1e30, values, np.nan)[codes]
    if np.isnan(found).all():
        raise InputError(message("records.error.no_numbers"), replace(sheet.place, column=title))
    return found


def _decimal_mark(sheet: Sheet, title: str, distinct: list[Cell], record_set: RecordSet) -> str:
    """Settle the mark by the column's own numbers, then by the others', and never by a guess."""
    marked = [cell for cell in distinct if type(cell) is str and ("." in cell or "," in cell)]
    marked = list(filter(cells.is_number, marked[:: len(marked) // 2_000 + 1]))
    others = (cell for row in sheet.sample for cell in row.cells)
    marks = list(cells.marks_shown(marked) or cells.marks_shown(others)) if marked else ["."]
    if len(marks) == 1:
        return marks[0]
    raise record_set.config.ask(
        message("records.ask.decimal"),
        replace(sheet.place, column=title),
        record_set.choice(message("records.choice.point"), decimal="."),
        record_set.choice(message("records.choice.comma"), decimal=","),
    )


def _of_dates(sheet: Sheet, title: str, read: Callable[[Cell], float | None], fault: str) -> Floats:
    """Return what ``read`` makes of each date, with NaN for a few that it cannot read."""
    distinct, codes = _distinct(sheet, title)
    dates = plain_dates(distinct)
    values = {date: read(date) for date in set(dates)}
    found = np.array([values[date] for date in dates], float)[codes]
    if np.isnan(found).mean() > 0.5:
        raise InputError(message(f"records.error.{fault}"), replace(sheet.place, column=title))
    return found


def years(sheet: Sheet, title: str) -> Floats:
    return _of_dates(sheet, title, times.year_of, "no_years")


def parts_of_year(sheet: Sheet, title: str, per_year: int) -> Floats:
    """Return the month or the quarter of each date, from 1."""
    return np.floor(_of_dates(sheet, title, share_of_year, "no_month") * per_year + 1e-9) + 1


def labels(sheet: Sheet, title: str) -> NDArray[np.object_]:
    """Return each cell as the name of a category, with ``None`` where it is missing."""
    distinct, codes = _distinct(sheet, title)
    return np.array([label_of(cell) for cell in distinct], object)[codes]


def label_of(cell: Cell) -> str | None:
    """Return one spelling for a category, whatever its case. A number is a name like any other.

    >>> [label_of(cell) for cell in ("Mar Azul", "7.0", 7.0, "27.10", "si", "NA", "-999")]
    ['MAR AZUL', '7', '7', '27.10', 'SI', None, None]
    """
    text = cells.text_of(cell)
    if cells.is_missing(text) and (not text.isalpha() or text.lower() in _BLANK_WORDS):
        return None
    return re.sub(r"^0*(\d+)([.,]0+)?$", r"\1", text).upper()
