"""A stock as it would be with nominal catch rates in place of a standardised index."""

from dataclasses import replace

import numpy as np

from harvestfit.settings.records import is_part_of
from harvestfit.stock import Index, Stock


def with_nominal(stock: Stock, name: str) -> Stock:
    """Return the stock with the nominal rates of one set of records, and no stated errors."""
    rates = {row["year"]: row["nominal"] for row in stock.records[name]["years"]}

    def nominal(index: Index) -> Index:
        values = np.where(index.seen, [rates.get(year, np.nan) for year in stock.years], np.nan)
        return replace(index, values=values, se=None, trend_se=0.0)

    indices = (nominal(index) if is_part_of(name, index.name) else index for index in stock.indices)
    return replace(stock, indices=tuple(indices))
