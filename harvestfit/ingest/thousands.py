"""Numbers such as 1,200 that a comma-separated file has cut in two."""

import re

import numpy as np

from harvestfit.ingest import times
from harvestfit.ingest.asking import doubt, offer
from harvestfit.ingest.cells import text_of
from harvestfit.ingest.config import Config
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.headers import EFFORT_KINDS, Kind, kind_of
from harvestfit.text import Message, message

_SEARCHED_ROWS = 300
_CUT = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}(\.[0-9]+)?")
_FEWEST_ROWS = 3
_SMOOTHER = 0.6
_ERRATIC_EFFORT = 0.5
"""A median yearly change in log effort that no fleet shows, but a number's last digits do."""


def rejoined(
    grid: CellGrid, rows: list[GridRow], header: tuple[int, int], config: Config
) -> tuple[list[GridRow], list[Message]]:
    """Join the halves if the settings say so, and ask if they do not say."""
    (at, year_at), stated = header, config.settings.table.split_thousands
    notes: list[Message] = []
    titles = [text_of(cell) for cell in rows[at].cells]
    for column in range(year_at + 1, len(titles) if grid.separator == "," else 0):
        is_series = kind_of(titles[column]) in (Kind.CATCH, Kind.INDEX, *EFFORT_KINDS)
        if not is_series or not any(_is_cut(row, column) for row in rows[at:_SEARCHED_ROWS]):
            continue
        dated = [row for row in rows[at + 1 :] if times.year_of(row.at(year_at))]
        cut = _cut_rows(dated, column, titles)
        if not cut or stated is False:
            continue
        if stated is None:
            number = ",".join(map(text_of, cut[0].cells[column : column + 2]))
            raise config.ask(
                doubt("thousands.ask", title=titles[column], number=number),
                grid.place_of(cut[0]),
                offer("thousands.join", {"table": {"split_thousands": True}}),
                offer("thousands.apart", {"table": {"split_thousands": False}}),
            )
        numbers = {row.number for row in cut}
        rows = [_joined(row, column) if row.number in numbers else row for row in rows]
        notes.append(message("reading.rejoined", title=titles[column]))
    if stated and not notes and not config.inherits("table", "split_thousands"):
        raise config.refuse(["table", "split_thousands"], message("misset.nothing_cut"))
    return rows, notes


def _is_cut(row: GridRow, column: int) -> bool:
    return _CUT.fullmatch(f"{row.at(column)},{row.at(column + 1)}") is not None


def _joined(row: GridRow, column: int) -> GridRow:
    whole = f"{row.cells[column]}{row.cells[column + 1]}"
    return GridRow(row.number, [*row.cells[:column], whole, *row.cells[column + 2 :]])


def _cut_rows(rows: list[GridRow], column: int, titles: list[str]) -> list[GridRow]:
    """Return the rows in which this column's number goes on in the next, if the values show it."""
    longest = max((len(row.cells) for row in rows), default=0)
    cut = [row for row in rows if len(row.cells) == longest]
    if len(cut) < _FEWEST_ROWS or not all(_is_cut(row, column) for row in cut):
        return []
    heads, tails = np.array([row.cells[column : column + 2] for row in cut], dtype=float).T
    uncut = [text_of(row.at(column)) for row in rows if len(row.cells) < longest]
    if uncut:  # The shorter rows must hold the values under 1,000.
        fits = all(re.fullmatch(r"[0-9]{3}(\.[0-9]+)?", text) for text in uncut)
        return cut if fits and heads.max() < 20 else []
    if tails.min() < 100:  # Only the end of a number is written as 050.
        return cut
    bends = [np.square(np.diff(series, 2)).sum() for series in (heads + tails / 1000, heads)]
    is_effort = column + 1 < len(titles) and kind_of(titles[column + 1]) in EFFORT_KINDS
    is_erratic = is_effort and np.median(np.abs(np.diff(np.log(tails)))) > _ERRATIC_EFFORT
    return cut if len(cut) > 5 and (bends[0] < _SMOOTHER * bends[1] or is_erratic) else []
