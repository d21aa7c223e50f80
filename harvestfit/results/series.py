"""A stock's series in files: exactly in ``stock.json``, and for people in ``table.csv``."""

import csv
import io
import math
from dataclasses import fields
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.files import uninert
from harvestfit.stock import EarlierAdvice, Index, Stock
from harvestfit.text import Message
from harvestfit.text.stored import from_json, to_json

_NOT_SERIES = ("name", "settings", "inputs", "origin")


def encoded(value: Any) -> Any:
    """Return a stock, or any part of it, as ``stock.json`` holds it."""
    if isinstance(value, Stock | Index):
        skipped = _NOT_SERIES if isinstance(value, Stock) else ()
        names = [field.name for field in fields(value) if field.name not in skipped]
        return {name: encoded(getattr(value, name)) for name in names}
    if isinstance(value, EarlierAdvice):
        return value._asdict()
    if isinstance(value, dict):
        return {name: encoded(entry) for name, entry in value.items()}
    if isinstance(value, np.ndarray):
        return [None if math.isnan(number) else number for number in value.tolist()]
    if isinstance(value, tuple):
        return [encoded(entry) for entry in value]
    return to_json(value) if isinstance(value, Message) else value


def _decoded(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _decoded(entry) for name, entry in value.items()}
    if isinstance(value, list):
        return np.array([math.nan if number is None else number for number in value])
    return value


def stock_of(series: dict[str, Any], **rest: Any) -> Stock:
    """Undo ``encoded``. The ``rest`` are the stock's name, settings, inputs and origin."""
    special: dict[str, Any] = {
        "years": np.array(series["years"], dtype=np.int64),
        "indices": tuple(Index(**_decoded(index)) for index in series["indices"]),
        "notes": tuple(from_json(series["notes"])),
        "earlier": tuple(EarlierAdvice(**given) for given in series.get("earlier", ())),
        "records": series.get("records", {}),
        "from_study": tuple(series.get("from_study", ())),
        "covariates_outside": {
            name: {int(year): value for year, value in values.items()}
            for name, values in series.get("covariates_outside", {}).items()
        },
    }
    known = {field.name for field in fields(Stock)} - special.keys()
    return Stock(**_decoded({k: v for k, v in series.items() if k in known}), **special, **rest)


def columns_of(content: bytes) -> dict[str, Floats]:
    """Read a CSV file of numbers by year. An empty cell is NaN."""
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    table = np.empty((len(rows), len(header)))
    for at, row in enumerate(rows):
        try:
            table[at] = [float(cell or "nan") for _, cell in zip(header, row, strict=True)]
        except ValueError:
            raise ValueError(f"row {at + 2} is not a year and its numbers") from None
    return dict(zip(map(uninert, header), table.T, strict=True))
