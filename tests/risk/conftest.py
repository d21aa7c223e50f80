"""Futures made from stated draws, with no fit."""

import numpy as np
import pytest

from harvestfit.model.dynamics import Dynamics
from harvestfit.model.state import StockState
from harvestfit.risk.projection import Future
from harvestfit.settings.management import Risk


@pytest.fixture(scope="session")
def future_of():
    """Return a future around r = 0.4 and K = 1,000, whose draws have the log sd ``spread``."""

    def make(biomass=400.0, spread=0.0, sigma=0.0, rho=0.0, size=2000, model=(2.0, False), **risk):
        scatter = np.exp(spread * np.random.default_rng(5).standard_normal((3, size)))
        r, K, biomass = np.array([[0.4], [1000.0], [biomass]]) * scatter
        dynamics = Dynamics(r, K, np.full(size, sigma), np.full(size, rho), *model)
        start = StockState(dynamics, 2020, biomass / K, np.zeros(size))
        return Future(start, Risk(**risk), seed=1, years=100)

    return make
