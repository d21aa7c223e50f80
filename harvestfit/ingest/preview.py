"""How files would be read, for a page to show before anything is written."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from harvestfit.errors import InputError
from harvestfit.ingest.adding import FoundStock, find_stocks
from harvestfit.ingest.assemble import assemble
from harvestfit.ingest.config import Config, GivenSettings
from harvestfit.ingest.decision import decide
from harvestfit.ingest.formats import format_of, plain
from harvestfit.ingest.grid import CellGrid
from harvestfit.ingest.roles.candidate import Candidate, Role
from harvestfit.ingest.sources import open_files
from harvestfit.ingest.units import in_one_unit
from harvestfit.settings.layers import Stated
from harvestfit.stock import Stock


@dataclass
class StockPreview:
    """One stock of the files: the ``stock`` itself, or else the ``error`` that stops it.

    ``columns`` has the role of each column of a plain table. Another tool's file has none, since
    its format fixes the roles. An error that is a ``Question`` has choices.
    """

    name: str
    columns: list[Candidate] = field(default_factory=list)
    stock: Stock | None = None
    error: InputError | None = None


@dataclass
class Preview:
    """The cells of each file or sheet, and the stocks; or the ``error`` that hides the stocks."""

    grids: list[CellGrid] = field(default_factory=list)
    stocks: list[StockPreview] = field(default_factory=list)
    error: InputError | None = None


def preview(
    paths: Sequence[Path],
    settings: GivenSettings = None,
    only: Sequence[str] = (),
    study: Path | None = None,
    under: Stated | None = None,
) -> Preview:
    """Return what ``add`` would make of the files, or of ``only`` some stocks, errors and all."""
    try:
        found = find_stocks(paths, settings, study, under)
    except InputError as error:
        return Preview([grid for path in paths for grid in _grids(path)], error=error)
    grids = {id(grid): grid for each in found for grid in each.source.grids}
    return Preview(
        list(grids.values()), [_of_stock(f) for f in found if not only or f.name in only]
    )


def _grids(path: Path) -> list[CellGrid]:
    with suppress(InputError):
        return open_files([path], Config()).grids
    return []


def _of_stock(found: FoundStock) -> StockPreview:
    shown, source = StockPreview(found.name), found.source
    with suppress(InputError):  # Reading the stock meets the same error.
        if format_of(source) is plain:
            columns, _ = plain.gatherers(source)[found.key]()
            known = decide(in_one_unit(columns, source.config, []), source.config)
            shown.columns = known.candidates(*Role)
    try:
        shown.stock = assemble(found.read(), found.name, source.inputs)
    except InputError as error:
        shown.error = error
    return shown
