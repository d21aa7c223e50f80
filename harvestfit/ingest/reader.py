"""Reading one stock, from a file, a DataFrame or its parameters."""

from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from harvestfit.errors import InputError, Place, printable
from harvestfit.history.folders import History
from harvestfit.history.memory import recalled
from harvestfit.ingest.asking import doubt, fault, offer, speaking
from harvestfit.ingest.assemble import assemble
from harvestfit.ingest.config import Config, GivenSettings, load_config
from harvestfit.ingest.crosscheck import check_no_parameters, check_parameters_alone
from harvestfit.ingest.formats import format_of
from harvestfit.ingest.grid import frame_grid
from harvestfit.ingest.record import Record
from harvestfit.ingest.sources import Source, check_file_settings, open_files
from harvestfit.stock import Stock
from harvestfit.text import message

Assembler = Callable[[Record, str, dict[str, str]], Stock]
"""What makes a stock of a record, given its name and the digests of its files."""


def read_stock(source: Any, settings: GivenSettings = None, make: Assembler = assemble) -> Stock:
    """Read a stock from a table's path, a DataFrame, or the path of a ``.toml`` alone.

    Users' stocks are read by ``harvestfit.read_stock``, whose ``make`` adds their logbooks.
    """
    if isinstance(source, str | PathLike):
        path = Path(source).expanduser()
        if path.suffix.lower() == ".toml":
            return _remembering(_without_table(path, settings, make), path)
        config = load_config(settings, [path])
        with speaking(config.settings.language):
            return _remembering(_only_stock(open_files([path], config), path.stem, make), path)
    if not (hasattr(source, "columns") and hasattr(source, "iloc")):
        raise InputError(message("faults.file.type", type=type(source).__name__))
    config = load_config(settings)
    with speaking(config.settings.language):
        check_no_parameters(config)
        check_file_settings(config, usable=set())
        return _only_stock(Source(config, {"DataFrame": {"": frame_grid(source)}}), "stock", make)


def _only_stock(source: Source, name: str, make: Assembler) -> Stock:
    stocks = format_of(source).stocks(source)
    if len(stocks) > 1:
        sheets = [grid.place.sheet for grid in source.grids if grid.place.sheet in stocks]
        raise source.config.ask(
            doubt("stock.many", count=len(stocks), names=list(stocks)[:3]),
            source.place,
            offer("stock.add"),
            *(offer("sheet.only", {"table": {"sheet": sheet}}, sheet=sheet) for sheet in sheets),
        )
    (read,) = stocks.values()
    return replace(make(read(), name, source.inputs), from_study=_dotted(source.config))


def _remembering(stock: Stock, path: Path) -> Stock:
    """Give a stock in a study's ``data/`` the advice of its earlier years."""
    history = History.of_file(path)
    return recalled(stock, history) if history else stock


def _without_table(path: Path, settings: GivenSettings, make: Assembler) -> Stock:
    """Return a stock from its records alone, or from its parameters."""
    is_itself = (
        isinstance(settings, str | PathLike)
        and Path(settings).expanduser().resolve() == path.resolve()
    )
    if settings is not None and not is_itself:
        raise fault(Place(str(path)), "file.is_settings")
    config = load_config(path, [path])
    if config.settings.risk.generation_time:  # That asks for the Red List, which is of animals.
        config = config.carrying({"model": {"preset": "wildlife"}})
    with speaking(config.settings.language):
        if config.settings.records and config.settings.parameters is None:
            stock = make(Record.blank(str(path), config), path.stem, {})
            return replace(stock, from_study=_dotted(config))
        check_parameters_alone(config)
    return Stock(
        name=config.settings.name or printable(path.stem),
        settings=config.settings,
        years=np.empty(0, dtype=np.int64),
        catch=np.empty(0),
        indices=(),
        notes=(message("reading.parameters", file=printable(path.name)),),
        inputs=config.inputs,
        origin=str(path),
        from_study=_dotted(config),
    )


def _dotted(config: Config) -> tuple[str, ...]:
    return tuple(".".join(keys) for keys in config.inherited)
