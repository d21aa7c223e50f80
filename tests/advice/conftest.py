"""Short fits of the simulated example."""

import pandas as pd
import pytest

import harvestfit


@pytest.fixture(scope="session")
def table(root):
    table = pd.read_csv(root / "data/simulated.csv")
    return table.assign(survey=table.catch / table.effort).drop(columns="effort")


@pytest.fixture(scope="session")
def fit_of():
    def fit(table, **settings):
        return harvestfit.fit(harvestfit.read_stock(table, {"sampler": {"ess": 400}, **settings}))

    return fit


@pytest.fixture(scope="session")
def fit(table, fit_of):
    return fit_of(table, risk={"horizons": [10, 20], "quotas": [70], "efforts": [0.1]})
