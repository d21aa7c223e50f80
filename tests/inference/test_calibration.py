"""Simulation-based calibration, in small. ``benchmarks/calibration.py`` does it in full."""

import numpy as np
import pandas as pd
from scipy.stats import kstest

import harvestfit
from harvestfit.simulate import prior_stock, ranks


def test_true_values_rank_uniformly_among_the_draws():
    rng = np.random.default_rng(1)
    trials = [prior_stock(rng) for _ in range(60)]
    shares = pd.DataFrame(ranks(simulation, harvestfit.fit(stock)) for simulation, stock in trials)
    for name, values in shares.items():
        assert kstest(values, "uniform").pvalue > 0.005, name
        assert values.between(0.05, 0.95).mean() >= 0.78, name
