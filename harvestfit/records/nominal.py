"""A stock as it would be with nominal catch rates in place of a standardised index."""

from dataclasses import replace

import numpy as np

from harvestfit.stock import Index, Stock


def index_name(name: str, part: int) -> str:
    """Return the name of the index from one part of a set of records.

    >>> index_name("logbook", 1), index_name("logbook", 2)
    ('logbook', 'logbook_2')
    """
    return name if part == 1 else f"{name}_{part}"


def with_nominal(stock: Stock, name: str) -> Stock:
    """Return the stock with the nominal rates of one set of records, and no stated errors."""
    rows = stock.records[name]["years"]
    rates = {row["year"]: row["nominal"] for row in rows}
    parts = {index_name(name, row["part"]) for row in rows}

    def nominal(index: Index) -> Index:
        values = np.where(index.seen, [rates.get(year, np.nan) for year in stock.years], np.nan)
        return replace(index, values=values, se=None, trend_se=0.0)

    indices = (nominal(index) if index.name in parts else index for index in stock.indices)
    return replace(stock, indices=tuple(indices))
