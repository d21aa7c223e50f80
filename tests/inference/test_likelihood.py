"""The compiled likelihood against plain Monte Carlo over the model as it is written down."""

import numpy as np
import pytest
from scipy.stats import norm

from harvestfit.inference.state_space import StateSpace
from harvestfit.settings import Settings
from harvestfit.stock import Index, Stock

NAN = np.nan
CATCH = np.array([0.3, 0.6, 1.0, 0.9, 0.0, 0.5, 0.4])
FIRST = np.array([NAN, NAN, 1.3, 0.9, NAN, 0.95, 1.0])
SECOND = np.array([NAN, 1.2, NAN, 0.85, 1.0, NAN, NAN])
SECOND_SE = np.array([NAN, 0.1, NAN, 0.3, 0.2, NAN, NAN])
R, K, START, SIGMA, RHO, TAUS = 0.5, 4.5, 0.7, 0.15, 0.6, (0.25, 0.2)
PATHS = 40_000

CASES = {
    "default": {},
    "fox": {"model": {"growth": "fox"}},
    "discrete": {"model": {"growth": "pella-tomlinson", "shape": 3.0, "dynamics": "discrete"}},
    "independent errors": {"priors": {"autocorrelation": False}},
    "links": {
        "index": {
            "first": {"timing": 0.2, "creep": 0.03, "hyperstability": 0.6},
            "second": {"timing": 1.0, "q": {"median": 0.4, "log_sd": 0.3}},
        }
    },
    "preset": {"model": {"preset": "jabba"}},
}


def year(biomass, catch, m, discrete):
    """Return the biomass after a year, by small midpoint steps; NaN once it has been emptied."""

    def change(b):
        b = np.where(b > 0, b, NAN)
        per_capita = -np.log(b / K) if m == 1 else (1 - (b / K) ** (m - 1)) / (m - 1)
        return R * b * per_capita - catch

    if discrete:
        return biomass + change(biomass)
    for _ in range(12):
        biomass = biomass + change(biomass + change(biomass) / 24) / 12
    return biomass


def plain_weights(stock, rho, rng):
    """Return paths of log biomass from the process model, and the likelihood of each."""
    model, preset = stock.settings.model, stock.settings.model.preset is not None
    biomass = [K * START * np.exp(preset * SIGMA * rng.standard_normal(PATHS))]
    error = rng.normal(0, SIGMA / np.sqrt(1 - rho**2), PATHS)
    for catch in CATCH:
        error = rho * error + rng.normal(0, SIGMA, PATHS)
        after = year(biomass[-1], catch, model.m, model.discrete)
        after = np.maximum(after, 0.001 * K) if preset else np.where(after > 0, after, NAN)
        biomass.append(after * np.exp(error))
    logs, weights = np.log(biomass), np.ones(PATHS)
    log_q, step = np.linspace(-3, 3.5, 66, retstep=True)
    for index, tau in zip(stock.indices, TAUS, strict=True):
        link = stock.settings.of_index(index.name)
        timing = (0.0 if preset else 0.5) if link.timing is None else link.timing
        prior = norm.pdf(log_q, np.log(link.q.median), link.q.log_sd) if link.q else 1.0
        density = np.ones((PATHS, 1)) * prior * np.exp(preset * log_q)
        for t in np.flatnonzero(index.seen):
            mean = link.hyperstability * ((1 - timing) * logs[t] + timing * logs[t + 1])
            mean = mean[:, None] + log_q + t * np.log1p(link.creep)
            sd = np.hypot(tau, 0.0 if index.se is None else index.se[t])
            z = (np.log(index.values[t]) - mean) / sd
            density *= np.exp(-0.5 * z**2) / (sd * np.sqrt(2 * np.pi))
        weights *= density.sum(axis=1) * step
    if preset:
        past = np.maximum(logs[:-1] - np.log(1.3 * K), np.log(0.02 * K) - logs[:-1]).clip(0)
        weights *= np.exp(-500 * (past**2).sum(axis=0))
    return np.nan_to_num(logs), np.where(np.isnan(logs[-1]), 0.0, weights)


@pytest.mark.parametrize("case", CASES)
def test_the_likelihood_and_the_states_are_those_of_plain_monte_carlo(case):
    first, second = (v / np.exp(np.nanmean(np.log(v))) for v in (FIRST, SECOND))
    indices = Index("first", first), Index("second", second, SECOND_SE)
    stock = Stock("small", Settings(**CASES[case]), np.arange(2000, 2007), CATCH, indices)
    target, rng = StateSpace(stock), np.random.default_rng(1)
    rho = RHO if ("rho", None) in target.parameters.columns else 0.0
    floor = 0.0 if case == "preset" else 0.02
    point = [*np.log([R, K, START, SIGMA]), *[np.arctanh(rho)] * (rho > 0)]
    point = np.array([*point, *np.log(np.subtract(TAUS, floor))])

    values, paths = target.log_likelihood(np.tile(point, (PATHS, 1)), rng)
    logs, weights = plain_weights(stock, rho, rng)

    ours = np.exp(values)
    error = np.hypot(weights.std(), ours.std()) / np.sqrt(PATHS)
    assert error < 0.01 * weights.mean()
    assert ours.mean() == pytest.approx(weights.mean(), abs=4 * error)
    states = np.average(paths[:, : len(logs)], axis=0, weights=ours) + np.log(K)
    assert states == pytest.approx(np.average(logs, axis=1, weights=weights), abs=0.02)


def test_the_default_first_stock_is_a_density_that_fades_above_capacity():
    stock = Stock("small", Settings(), np.arange(2000, 2007), CATCH, (Index("first", FIRST),))
    x, step = np.linspace(-6, 3, 9001, retstep=True)
    density = np.exp(StateSpace(stock).parameters["initial_depletion"].log_density(x))
    assert density.sum() * step == pytest.approx(1)
    assert density[x > np.log(1.4)].sum() * step < 1e-4
