"""Reading one stock, from a file, a DataFrame or its parameters."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from harvestfit.errors import InputError, printable
from harvestfit.history.folders import History
from harvestfit.history.memory import recalled
from harvestfit.ingest.assemble import assemble
from harvestfit.ingest.config import Config, GivenSettings, load_config
from harvestfit.ingest.crosscheck import check_no_parameters, check_parameters_alone
from harvestfit.ingest.formats import format_of
from harvestfit.ingest.grid import frame_grid
from harvestfit.ingest.sources import Source, check_file_settings, open_files
from harvestfit.stock import Stock
from harvestfit.text import message


def read_stock(source: Any, settings: GivenSettings = None) -> Stock:
    """Read a stock from a table's path, a DataFrame, or the path of a ``.toml`` alone.

    ``settings`` is a path, a dict or a ``Settings``. By default it is the ``.toml`` beside the
    table with the same stem, if there is one. For a file in a study's ``data/``, they are laid over
    those of ``study.toml``. Bad input raises ``InputError``.
    """
    if isinstance(source, str | PathLike):
        path = Path(source).expanduser()
        if path.suffix.lower() == ".toml":
            return _remembering(_from_parameters(path, settings), path)
        config = load_config(settings, [path])
        name, opened = path.stem, open_files([path], config)
    elif hasattr(source, "columns") and hasattr(source, "iloc"):
        config = load_config(settings)
        check_no_parameters(config)
        check_file_settings(config, usable=set())
        name, opened = "stock", Source(config, {"the DataFrame": {"": frame_grid(source)}})
    else:
        raise InputError(f"The table must be a path or a DataFrame, not {type(source).__name__}.")
    stocks = format_of(opened).stocks(opened)
    if len(stocks) > 1:
        raise InputError(
            f"{next(iter(opened.files))}: this holds {len(stocks)} stocks "
            f"({', '.join(list(stocks)[:3])}{', …' * (len(stocks) > 3)}). "
            "Use harvestfit add on the file, which writes a table for each."
        )
    (read,) = stocks.values()
    stock = replace(assemble(read(), name, opened.inputs), from_study=_dotted(config))
    return _remembering(stock, path) if isinstance(source, str | PathLike) else stock


def _remembering(stock: Stock, path: Path) -> Stock:
    """Give a stock in a study's ``data/`` the advice of its earlier years."""
    history = History.of_file(path)
    return recalled(stock, history) if history else stock


def _from_parameters(path: Path, settings: GivenSettings) -> Stock:
    is_itself = isinstance(settings, str | PathLike) and Path(settings).resolve() == path.resolve()
    if settings is not None and not is_itself:
        raise InputError(f"{path}: this is itself a settings file. Put all the settings in it.")
    config = load_config(path, [path])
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
