"""Opening a file of records. The reader splits its first rows, and pandas the rest."""

import io
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from harvestfit.errors import InputError, Place
from harvestfit.ingest import cells, times
from harvestfit.ingest.config import Config
from harvestfit.ingest.delimited import decoded, text_grid
from harvestfit.ingest.disk import read_bytes
from harvestfit.ingest.grid import CellGrid, GridRow, cell_of
from harvestfit.ingest.sources import open_files
from harvestfit.records.dates import CLOCK, plain_dates
from harvestfit.records.record_set import MOST_BYTES, MOST_RECORDS, RecordSet
from harvestfit.text import message

if TYPE_CHECKING:
    import pandas as pd

_SAMPLE_ROWS = 1_000
_HEADER_ROWS = 50
_TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt")


@dataclass(frozen=True)
class Sheet:
    """A table of records, with a ``sample`` of its first rows. The rest is split when needed."""

    place: Place
    titles: list[str]
    sample: list[GridRow]
    split: Callable[[], "pd.DataFrame"]

    @cached_property
    def frame(self) -> "pd.DataFrame":
        """Every row that holds anything, under its number, with the columns by position."""
        frame = self.split()
        return frame[(frame.notna() & (frame != "")).any(axis=1)]

    def sampled(self, title: str) -> list[cells.Cell]:
        """Return the filled cells of a column in the sample."""
        at = self.titles.index(title)
        return [row.at(at) for row in self.sample if not cells.is_missing(row.at(at))]


def sheets_of(paths: Collection[Path], record_set: RecordSet) -> list[Sheet]:
    """Return the tables in a set's files."""
    if not paths:
        raise record_set.refuse("file", message("records.error.no_file"))
    return [sheet for path in paths for sheet in _open(path, record_set)]


def _open(path: Path, record_set: RecordSet) -> list[Sheet]:
    content, place = read_bytes(path, MOST_BYTES), Place(str(path))
    if path.suffix.lower() in _TEXT_SUFFIXES and not content.startswith(b"PK"):
        file = decoded(path, content, record_set.config)
        lines = [line[0] for line in islice(re.finditer(".*\n?", file.text), _SAMPLE_ROWS)]
        grid = text_grid(replace(file, text=CLOCK.sub("", "".join(lines))))
        header = _header(grid.rows, place)
        # Columns set off by spaces, and whole lines in quotes, are left to the reader.
        if grid.separator not in (None, " ") and not re.match('"[^"]*"$', lines[header.number - 1]):
            split = partial(_split, file.text, str(grid.separator), header, place)
            return [replace(_sheet(grid), split=split)]
    (grids,) = open_files([path], Config()).sheets.values()
    if (wanted := record_set.settings.sheet) is not None:
        if wanted not in grids:
            raise record_set.refuse("sheet", message("records.error.no_sheet", sheet=wanted))
        return [_sheet(grids[wanted])]
    if not grids:
        raise InputError(message("records.error.no_header"), place)
    longest = max(grids.values(), key=lambda grid: len(grid.rows))
    return [_sheet(grid) for grid in grids.values() if grid is longest or _is_dated(grid)]


def _is_dated(grid: CellGrid) -> bool:
    """Say whether most of a sheet's first rows have a date, as no sheet of notes or codes does."""
    dated = [any(map(times.year_of, plain_dates(row.cells))) for row in grid.rows[:_HEADER_ROWS]]
    return 2 * sum(dated) >= max(len(dated), 2)


def check_size(records: int, place: Place) -> None:
    if records > MOST_RECORDS:
        raise InputError(message("records.error.too_many", most=MOST_RECORDS), place)


def _is_value(cell: cells.Cell) -> bool:
    return cells.is_number(cell) or times.year_of(cell) is not None


def _header(rows: Sequence[GridRow], place: Place) -> GridRow:
    """Return the fullest row of words alone. It is never a record, so its cells can be quoted."""
    worded = [row for row in rows[:_HEADER_ROWS] if not any(map(_is_value, row.cells))]
    header = max(worded, key=lambda row: sum(cell != "" for cell in row.cells), default=None)
    if header is None or header is rows[-1]:
        raise InputError(message("records.error.no_header"), place)
    return header


def _sheet(grid: CellGrid) -> Sheet:
    header = _header(grid.rows, grid.place)
    rows = [row for row in grid.rows if row.number > header.number]
    titles = [cells.text_of(cell) for cell in header.cells]

    def split() -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(
            [row.cells for row in rows], [row.number for row in rows], dtype=object
        )
        return frame.reindex(columns=range(len(titles)))

    return Sheet(grid.place, titles, rows[:_SAMPLE_ROWS], split)


def _split(text: str, separator: str, header: GridRow, place: Place) -> "pd.DataFrame":
    """Return the rows under the header. One with too many cells, or an open quote, is refused."""
    import pandas as pd

    check_size(text.count("\n") - header.number, place)
    width = len(header.cells)
    try:
        frame = pd.read_csv(
            io.BytesIO(text.split("\n", header.number - 1)[-1].encode()),
            sep=separator,
            names=range(width + 1),
            dtype="category",
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        ).iloc[1:]
    except pd.errors.ParserError as error:
        found = re.search(r"(line|row) (\d+)", str(error))
        row = int(found[2]) + header.number - (found[1] == "line") if found else None
        raise InputError(message("records.error.ragged"), replace(place, row=row)) from None
    frame.index += header.number
    broken = frame.pop(width) != ""
    for _, column in frame.items():
        swallowing = column.cat.categories.str.contains(f"\n.*(?:{re.escape(separator)}.*){{2}}")
        broken |= swallowing[column.cat.codes]
    if broken.any():
        raise InputError(message("records.error.ragged"), replace(place, row=int(broken.idxmax())))
    return frame


def frame_sheet(frame: "pd.DataFrame") -> Sheet:
    """Return a DataFrame as a sheet, with a named index as its first columns."""
    place = Place(message("records.frame"))
    check_size(len(frame), place)
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(named or None, drop=not named).reset_index(drop=True)
    head = frame.head(_SAMPLE_ROWS).itertuples(index=False)
    sample = [GridRow(at, [cell_of(value) for value in row]) for at, row in enumerate(head, 1)]
    numbered = frame.set_axis(range(frame.shape[1]), axis=1).set_axis(frame.index + 1)
    return Sheet(place, [cells.clean(str(title)) for title in frame], sample, lambda: numbered)
