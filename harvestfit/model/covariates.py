"""Covariates of growth. Each adds its effect times its standardised value to log growth."""

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.model.state import Forcing
from harvestfit.stock import Stock


def _last_known(stock: Stock, name: str) -> int:
    years = stock.years[np.isfinite(stock.covariates[name])].tolist()
    return max([*years, *stock.covariates_outside.get(name, {})])


def _acting_in(stock: Stock, name: str, years: NDArray[np.int64]) -> Floats:
    """Return the values that act in these years. The stated future follows the table's values."""
    settings = stock.settings.covariate[name]
    source = years - settings.lag
    values = stock.covariate_in(name, source)
    first = max(_last_known(stock, name), int(stock.years[-1])) + 1
    for year, value in enumerate(settings.future, start=first):
        values[source == year] = value
    return values


def standardised(stock: Stock, years: NDArray[np.int64]) -> Floats:
    """Return (covariate, year) in sd from the mean of the fitted years, and NaN where unknown."""
    rows = np.empty((len(stock.covariates), len(years)))
    for row, name in zip(rows, stock.covariates, strict=True):
        past = _acting_in(stock, name, stock.years)
        past = past[np.isfinite(past)]
        mean, sd = (past.mean(), past.std()) if len(past) else (0.0, 0.0)
        row[:] = (_acting_in(stock, name, years) - mean) / (sd or np.inf)
    return rows.round(9)


def forcing_of(stock: Stock, effects: Floats, year: int) -> Forcing:
    """Return what the covariates will do from the start of ``year`` on."""
    reach = max(
        max(_last_known(stock, name), stock.years[-1]) + settings.lag + len(settings.future)
        for name, settings in stock.settings.covariate.items()
    )
    coming = standardised(stock, np.arange(year, reach + 1))
    return Forcing(effects, coming, np.nan_to_num(standardised(stock, stock.years)))
