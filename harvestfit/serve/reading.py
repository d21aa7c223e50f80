"""How a draft's files are read, in the form that the page shows."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from harvestfit.errors import InputError, Place
from harvestfit.ingest.adding import Batch, NewStock
from harvestfit.ingest.config import Config
from harvestfit.ingest.editing import stamp_of
from harvestfit.ingest.grid import CellGrid, GridRow
from harvestfit.ingest.preview import Preview, preview
from harvestfit.ingest.updating import Update, without_records
from harvestfit.plotting.output import blank_axes, lay_out, svg_of
from harvestfit.plotting.series import draw_series
from harvestfit.plotting.style import styled
from harvestfit.records.adding import plan
from harvestfit.records.record_set import USUAL_NAME, RecordSet
from harvestfit.records.roles import looks_like_records
from harvestfit.records.sheets import sheets_of
from harvestfit.serve.drafts import Draft
from harvestfit.stock import Stock

_ROWS, _NEAR, _MOST_SERIES = 60, 5, 12


@dataclass
class Reading:
    """What ``add`` would write, or the ``error`` that stops it, and the cells behind that."""

    batch: Batch = field(default_factory=Batch)
    error: InputError | None = None
    tables: Preview = field(default_factory=Preview)
    logbooks: list[CellGrid] = field(default_factory=list)

    @property
    def is_many(self) -> bool:
        return len(self.batch.stocks) + len(self.batch.skipped) + len(self.batch.failed) > 1

    @property
    def single(self) -> NewStock | None:
        return None if self.is_many else next(iter(self.batch.stocks), None)

    @property
    def updates(self) -> list[Update]:
        return [each for each in self.batch.stocks if isinstance(each, Update)]

    @property
    def stamp(self) -> str:
        """Text that changes with the study's files that saving would replace."""
        return stamp_of({name: old for each in self.updates for name, old in each.replaces.items()})


_latest: dict[str, Reading] = {}


def _logbook_grids(paths: list[Path]) -> list[CellGrid]:
    with suppress(InputError):
        sheets = sheets_of(paths, RecordSet(USUAL_NAME, Config())) if paths else []
        return [
            CellGrid(
                s.place, Path(str(s.place.file)).name, [GridRow(0, [*s.titles]), *s.sample[:8]]
            )
            for s in sheets
        ]
    return []


def read(study: Path, draft: Draft) -> Reading:
    """Read the draft as ``harvestfit add`` would. Nothing is written."""
    settings, reading = draft.settings or None, Reading()
    try:
        reading.batch = plan(draft.paths, settings, draft.name, draft.only, draft.catch_only, study)
    except InputError as error:
        reading.error = error
    logbooks = [path for path in draft.paths if looks_like_records(path)]
    if tables := [path for path in draft.paths if path not in logbooks]:
        # Of many stocks, only those with a fault are shown. The empty name stands for none.
        shown = ["", *reading.batch.failed] if reading.is_many else draft.only
        under = reading.single.read_under if isinstance(reading.single, Update) else None
        given = without_records(draft.settings) or None
        reading.tables = preview(tables, given, shown, study, under)
    reading.logbooks = _logbook_grids(logbooks)
    return reading


def reading_of(study: Path, draft: Draft) -> Reading:
    """Read the draft, unless neither it nor the study has changed. A logbook takes a while."""
    files = sorted([*study.glob("data/*"), *study.glob("study.toml")])
    state = repr([draft, *((file.name, file.lstat().st_mtime_ns) for file in files)])
    if (reading := _latest.get(state)) is None:
        _latest.clear()
        reading = _latest[state] = read(study, draft)
    return reading


def is_about(place: Place | None, grid: CellGrid) -> bool:
    return place is not None and (place.file, place.sheet) == (grid.place.file, grid.place.sheet)


def shown_rows(grid: CellGrid, place: Place | None) -> list[GridRow]:
    """Return the first and last rows of a long table, and those around the place of a fault."""
    at = place.row if place and is_about(place, grid) else None
    ends = {*range(_ROWS - _NEAR), *range(len(grid.rows) - _NEAR, len(grid.rows))}
    return [
        row
        for count, row in enumerate(grid.rows)
        if count in ends or (at is not None and abs(row.number - at) <= _NEAR)
    ]


def plot_of(stock: Stock, language: str) -> str | None:
    """Return each series as it was read, as SVG, unless there are too many to take in."""
    if len(stock.series) > _MOST_SERIES:
        return None
    with styled():
        axes = blank_axes()
        draw_series(axes, stock, language)
        return svg_of(lay_out(axes, height=55 * len(stock.series)), stock.name)
