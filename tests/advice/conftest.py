"""Short fits of the simulated example."""

from dataclasses import replace

import pandas as pd
import pytest

import harvestfit
from harvestfit.advice.outlook import look_ahead
from harvestfit.settings import Settings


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


@pytest.fixture(scope="session")
def with_settings():
    """Return a fit with other settings for the stages after it."""

    def changed(fit, **changes):
        settings = Settings(**fit.stock.settings.model_dump(exclude_unset=True) | changes)
        return replace(fit, stock=replace(fit.stock, settings=settings))

    return changed


@pytest.fixture(scope="session")
def sections_of(with_settings):
    def sections(fit, level="fit", **changes):
        return look_ahead(with_settings(fit, **changes), {"level": level}).sections

    return sections
