"""Simulation-based calibration, in small. ``benchmarks/calibration.py`` does it in full."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom, kstest

import harvestfit
from benchmarks.planted import planted_stock, ranks

STOCKS = 60


@pytest.mark.parametrize("case", ["stated", "learnt"])
def test_true_values_rank_uniformly_among_the_draws(case):
    rng = np.random.default_rng(1)
    trials = [planted_stock(case, rng) for _ in range(STOCKS)]
    shares = pd.DataFrame(ranks(harvestfit.fit(stock), planted) for _, stock, planted in trials)
    chance = 0.01 / len(shares.columns)  # That an exact sampler fails one test of one quantity.
    for name, values in shares.items():
        assert kstest(values, "uniform").pvalue > chance, name
        assert values.between(0.05, 0.95).sum() >= binom.ppf(chance, STOCKS, 0.9), name
    # Over all quantities, the error of the share that is held comes from its scatter by stock.
    held = ((shares > 0.05) & (shares < 0.95)).mean(axis=1)
    assert held.mean() == pytest.approx(0.9, abs=3 * held.sem())
