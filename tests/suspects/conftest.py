"""A simulated table, and a way to plant a slip in it."""

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit.simulate import Truth, simulate


@pytest.fixture(scope="session")
def table():
    """Thirty simulated years, 1991 to 2020, of a stock that was fished down and partly rebuilt."""
    catch = np.interp(range(30), [0, 10, 15, 20, 29], [20, 150, 140, 55, 75])
    stock = simulate(Truth(sigma=0.03, tau=(0.1,)), catch, np.random.default_rng(1)).stock()
    return pd.DataFrame(
        {"year": range(1991, 2021), "catch": catch, "survey": stock.indices[0].values}
    )


@pytest.fixture(scope="session")
def slipped():
    def read(table, /, *slips, **settings):
        """Return the stock with each slip, a column, year and factor, in its table."""
        table = table.copy()
        for column, year, factor in slips:
            table.loc[table.year == year, column] *= factor
        return harvestfit.read_stock(table, {"sampler": {"ess": 400}, **settings})

    return read
