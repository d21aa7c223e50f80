"""Priors on B/K that are flat between two bounds."""

import numpy as np
import pandas as pd
import pytest

import harvestfit
from harvestfit.errors import InputError

# Catches that no likely stock would feel, and no index: the posterior of B/K is its prior.
TABLE = pd.DataFrame({"year": range(2001, 2007), "catch": 1.0})
SILENT = {"K": {"median": 1e6, "log_sd": 0.1}, "r": {"median": 0.001, "log_sd": 0.1}}
FLAT = {"range": [0.1, 0.7], "flat": True}


@pytest.mark.parametrize(
    ("row", "priors"),
    [
        (0, {"initial_depletion": FLAT}),
        (
            5,
            {
                "depletion": [{"year": 2006} | FLAT],
                "initial_depletion": {"median": 0.4, "log_sd": 5},
            },
        ),
    ],
)
def test_with_no_data_the_draws_spread_evenly_between_the_bounds(row, priors):
    settings = {"priors": SILENT | priors, "model": {"preset": "broad"}, "sampler": {"ess": 4000}}
    shares = harvestfit.fit(harvestfit.read_stock(TABLE, settings)).draws.depletion(row)
    # The soft edges add 0.004 below and 0.027 above. A quartile of 4,000 draws has an sd of 0.005.
    quartiles = np.linspace(0.096, 0.727, 5)[1:4]
    assert np.quantile(shares, [0.25, 0.5, 0.75]) == pytest.approx(quartiles, abs=0.015)
    assert np.mean((shares < 0.095) | (shares > 0.74)) < 0.01


def test_a_flat_prior_needs_a_range():
    flat = {"median": 0.5, "log_sd": 0.2, "flat": True}
    with pytest.raises(InputError, match="needs its bounds"):
        harvestfit.read_stock(TABLE, {"priors": {"initial_depletion": flat}})
