"""The curve's MCMC against the same posterior, summed over a grid."""

import numpy as np
import pytest

import harvestfit
from harvestfit.arrays import LEVELS
from harvestfit.inference.simple.curve_mcmc import sample_curve
from harvestfit.inference.simple.population import population_of


def grid_posterior(values, log_residuals):
    """Return the log of each quantity at jittered grid points, and each point's weight."""
    centres = np.log([0.3, 1.5 * values.max(), values[0]])
    axes = [np.linspace(-4.5, 4.5, 91), np.linspace(-3, 5, 81), np.linspace(-3.5, 1.5, 101)]
    z = np.array(np.meshgrid(*axes)).reshape(3, -1)
    z += np.random.default_rng(0).uniform(-0.5, 0.5, z.shape) * [[0.1], [0.1], [0.05]]
    r, K, first = np.exp(centres[:, None] + z)
    rss = np.zeros(len(r))
    for t, value in enumerate(values):
        curve = K / (1 + (K / first - 1) * np.exp(-r * t))
        rss += (np.log(curve / value) if log_residuals else (curve - value) / values.max()) ** 2
    # Normal errors, with a scaled inverse chi-square prior (1, 0.05²) on their variance.
    weights = (rss + 0.05**2) ** (-(len(values) + 1) / 2) * np.exp(-0.5 * (z**2).sum(axis=0))
    return {"r": r, "K": K, "P0": first, "MSY": r * K / 4}, weights / weights.sum()


@pytest.mark.parametrize("log_residuals", [False, True])
def test_the_quantiles_are_those_of_the_integral(root, log_residuals):
    population = population_of(harvestfit.read_stock(root / "data/anchovy.csv"))
    summary = sample_curve(population, log_residuals, seed=1).summary()
    assert summary["converged"] and summary["ess_min"] >= 4000
    points, weights = grid_posterior(population.values, log_residuals)
    for name, values in points.items():
        for label, level in LEVELS.items():
            error = np.sqrt(level * (1 - level) / 4000)
            mass = weights @ (values < summary[name][label])
            assert mass == pytest.approx(level, abs=4 * error), (name, label)
        logs = np.log(values)
        variance = weights @ (logs - weights @ logs) ** 2
        prior_variance = 2 if name == "MSY" else 1
        assert summary["prior_share"][name] == pytest.approx(variance / prior_variance, rel=0.2)
