"""The compiled likelihood against plain Monte Carlo over the model as it is written down."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

from harvestfit.inference.state_space import StateSpace
from harvestfit.model.priors import priors_of
from harvestfit.settings import Settings
from harvestfit.stock import Index, Stock

NAN = np.nan
YEARS = np.arange(2000, 2007)
CATCH = np.array([0.3, 0.6, 1.0, 0.9, 0.0, 0.5, 0.4])
FIRST = np.array([NAN, NAN, 1.3, 0.9, NAN, 0.95, 1.0])
SECOND = np.array([NAN, 1.2, NAN, 0.85, 1.0, NAN, NAN])
SECOND_SE = np.array([NAN, 0.1, NAN, 0.3, 0.2, NAN, NAN])
WARMTH = np.array([1.0, -1.0, 0.0, 2.0, 0.5, -2.0, 0.3])
R, K, START, SIGMA, RHO = 0.5, 4.5, 0.7, 0.15, 0.6
TAUS = {"first": 0.25, "second": 0.2}
# What is taken for a parameter that a case estimates.
ESTIMATED = {"creep": 0.03, "hyperstability": 0.6, "catch_multiplier": 1.2, "effect": 0.1}
PATHS = 40_000
WIDE = {"median": 1.0, "log_sd": 0.5}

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
    "estimated links": {
        "index": {"first": {"creep": {"range": [0.0, 0.04]}}, "second": {"hyperstability": WIDE}}
    },
    "weights": {"index": {"first": {"weight": 0.5}, "second": {"fixed_error": 0.2}}},
    "uncertain catch": {"catch": {"cv": 0.5, "multiplier": WIDE, "until": 2003}},
    "covariate": {"covariate": {"warmth": {}}},
    "depletion": {"priors": {"depletion": [{"year": 2004, "median": 0.4, "log_sd": 0.3}]}},
    "catch only": {"priors": {"depletion": [{"year": 2005, "median": 0.5, "log_sd": 0.2}]}},
    "preset": {"model": {"preset": "jabba"}},
}


def taken(setting, name):
    return setting if isinstance(setting, float) else ESTIMATED[name]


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


def plain_paths(stock, rho, rng):
    """Return paths of log biomass from the process model."""
    settings, preset = stock.settings, stock.settings.model.preset is not None
    multiplier = taken(settings.catch.multiplier, "catch_multiplier")
    catches = CATCH * np.where((settings.catch.until or 0) >= YEARS, multiplier, 1)
    shifts = ESTIMATED["effect"] * (WARMTH - WARMTH.mean()) / WARMTH.std() * len(stock.covariates)
    biomass = [K * START * np.exp(preset * SIGMA * rng.standard_normal(PATHS))]
    error = rng.normal(0, SIGMA / np.sqrt(1 - rho**2), PATHS)
    for catch, shift in zip(catches, shifts, strict=True):
        after = year(biomass[-1], catch, settings.model.m, settings.model.discrete)
        after = np.maximum(after, 0.001 * K) if preset else np.where(after > 0, after, NAN)
        sd = np.hypot(SIGMA, np.minimum(settings.catch.cv * catch / after, 1))
        error = rho * error + sd * rng.standard_normal(PATHS)
        biomass.append(after * np.exp(error + shift))
    return np.log(biomass)


def plain_weights(stock, logs):
    """Return the likelihood of each path, with each q integrated out on a grid."""
    preset, weights = stock.settings.model.preset is not None, np.ones(PATHS)
    log_q, step = np.linspace(-3, 3.5, 66, retstep=True)
    for index in stock.indices:
        link = stock.settings.of_index(index.name)
        timing = (0.0 if preset else 0.5) if link.timing is None else link.timing
        beta, creep = taken(link.hyperstability, "hyperstability"), taken(link.creep, "creep")
        prior = norm.pdf(log_q, np.log(link.q.median), link.q.log_sd) if link.q else 1.0
        density = np.ones((PATHS, 1)) * prior * np.exp(preset * log_q)
        for t in np.flatnonzero(index.seen):
            mean = beta * ((1 - timing) * logs[t] + timing * logs[t + 1])
            mean = mean[:, None] + log_q + t * np.log1p(creep)
            se = 0.0 if index.se is None else index.se[t]
            sd = np.sqrt(TAUS[index.name] ** 2 + se**2 + link.fixed_error**2)
            sd = np.hypot(sd, beta * SIGMA * np.sqrt(timing * (1 - timing)))
            z = (np.log(index.values[t]) - mean) / sd
            density *= (np.exp(-0.5 * z**2) / (sd * np.sqrt(2 * np.pi))) ** link.weight
        weights *= density.sum(axis=1) * step
    for prior in stock.settings.priors.depletion:
        z = (logs[prior.year - YEARS[0]] - np.log(prior.median * K)) / prior.log_sd
        weights *= np.exp(-0.5 * z**2)
    if preset:
        past = np.maximum(logs[:-1] - np.log(1.3 * K), np.log(0.02 * K) - logs[:-1]).clip(0)
        weights *= np.exp(-500 * (past**2).sum(axis=0))
    return np.where(np.isnan(logs[-1]), 0.0, weights)


def point_at(parameters):
    """Return the sampler's coordinates of the values above."""
    wanted = {"r": R, "K": K, "initial_depletion": START, "sigma": SIGMA, "rho": RHO} | ESTIMATED

    def gap(x, name, label):
        values = parameters.values(np.full((1, len(parameters.columns)), x))[name].ravel()
        row = list(TAUS).index(label) if label in TAUS else 0
        return values[row] - (TAUS[label] if name == "tau" else wanted[name])

    return [brentq(gap, -5, 5, args=named) for named in parameters.columns]


@pytest.mark.parametrize("case", CASES)
def test_the_likelihood_and_the_states_are_those_of_plain_monte_carlo(case):
    first, second = (v / np.exp(np.nanmean(np.log(v))) for v in (FIRST, SECOND))
    indices = (Index("first", first), Index("second", second, SECOND_SE)) * (case != "catch only")
    covariates = {"warmth": WARMTH} if case == "covariate" else {}
    stock = Stock("small", Settings(**CASES[case]), YEARS, CATCH, indices, covariates=covariates)
    target, rng = StateSpace(stock), np.random.default_rng(1)

    values, paths = target.log_likelihood(np.tile(point_at(target.parameters), (PATHS, 1)), rng)
    logs = plain_paths(stock, RHO if ("rho", None) in target.parameters.columns else 0.0, rng)
    weights = plain_weights(stock, logs)

    ours = np.exp(values)
    error = np.hypot(weights.std(), ours.std()) / np.sqrt(PATHS)
    assert error < 0.01 * weights.mean()
    assert ours.mean() == pytest.approx(weights.mean(), abs=4 * error)
    states = np.average(paths[:, : len(logs)], axis=0, weights=ours) + np.log(K)
    expected = np.average(np.nan_to_num(logs), axis=1, weights=weights)
    assert states == pytest.approx(expected, abs=0.02)


def test_the_default_first_stock_is_a_density_that_fades_above_capacity():
    stock = Stock("small", Settings(), YEARS, CATCH, (Index("first", FIRST),))
    x, step = np.linspace(-6, 3, 9001, retstep=True)
    density = np.exp(priors_of(stock)["initial_depletion"].log_density(x))
    assert density.sum() * step == pytest.approx(1)
    assert density[x > np.log(1.4)].sum() * step < 1e-4
