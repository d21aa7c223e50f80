"""Simulation-based calibration, in small. ``benchmarks/calibration.py`` does it in full."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import kstest

import harvestfit
from benchmarks.planted import planted_stock, ranks


@pytest.mark.parametrize("case", ["stated", "learnt"])
def test_true_values_rank_uniformly_among_the_draws(case):
    rng = np.random.default_rng(1)
    trials = [planted_stock(case, rng) for _ in range(60)]
    shares = pd.DataFrame(ranks(harvestfit.fit(stock), planted) for _, stock, planted in trials)
    for name, values in shares.items():
        assert kstest(values, "uniform").pvalue > 0.005, name
        assert values.between(0.05, 0.95).mean() >= 0.78, name
