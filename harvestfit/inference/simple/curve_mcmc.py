"""MCMC of the unharvested logistic curve.

The data need not bound K, so the priors are proper. They are wide, and do not use the stock's
resilience: a curve that ignores the catch has only an apparent growth rate.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit import theory
from harvestfit.arrays import Floats, quantile_table, quantiles
from harvestfit.inference.sampling.convergence import Goal
from harvestfit.inference.sampling.sampler import sample
from harvestfit.inference.simple.population import Population
from harvestfit.model.distributions import LogNormal
from harvestfit.seeds import stream

_GOAL = Goal(ess=4000)
_PRIOR_SCATTER = 0.05  # σ² has the weight of one residual of this size, so a perfect fit is proper.


class CurvePosterior:
    """The density of log r, log K and log P0, over the largest value, with σ integrated out."""

    dimension, cost = 3, 10.0

    def __init__(self, population: Population, log_residuals: bool) -> None:
        values = population.values[population.seen]
        self.unit = float(values.max())
        self._observed = (values / self.unit).round(9)
        self._times = (population.seen - population.seen[0]).astype(float)
        self._log_residuals = log_residuals
        self.priors = {
            "r": LogNormal.around(0.3, 1.0),
            "K": LogNormal.around(1.5, 1.0),
            "P0": LogNormal.around(max(float(self._observed[0]), 1e-9), 1.0),
        }

    def start(self, rng: np.random.Generator, size: int, attempt: int) -> Floats:
        return np.column_stack([prior.starts(rng, size) for prior in self.priors.values()])

    def headline(self, points: Floats) -> Floats:
        """Return log MSY, up to a constant, log r and log K."""
        log_r, log_k, _ = np.moveaxis(points, -1, 0)
        return np.array([log_r + log_k, log_r, log_k])

    def __call__(self, points: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
        r, capacity, first = np.exp(points.clip(-50, 50).T[:, :, None])
        curve = theory.logistic_stock(r, capacity, first, self._times)
        residuals = (
            np.log(curve / self._observed) if self._log_residuals else curve - self._observed
        )
        rss = np.sum(residuals**2, axis=1)
        log_prob = -0.5 * (len(self._times) + 1) * np.log(rss + _PRIOR_SCATTER**2)
        for prior, column in zip(self.priors.values(), points.T, strict=True):
            log_prob += prior.log_density(column)
        return log_prob, rss[:, None]

    def tune(self, points: Floats, blobs: Floats, rng: np.random.Generator) -> None:
        """The density is exact, so there is nothing to learn."""

    def steady(self) -> None:
        """The density is exact, so there is nothing to steady."""


@dataclass(frozen=True, eq=False)
class CurveDraws:
    """The curve's posterior. ``band`` is (quantile, year), and NaN before the first value."""

    draws: dict[str, Floats]
    band: Floats
    details: dict[str, Any]

    def summary(self) -> dict[str, Any]:
        return {name: quantiles(values) for name, values in self.draws.items()} | self.details


def sample_curve(population: Population, log_residuals: bool, seed: int) -> CurveDraws:
    """Return the posterior of P(t) = K / (1 + (K / P0 − 1) exp(−r t)), given the population."""
    target = CurvePosterior(population, log_residuals)
    chains = sample(target, _GOAL, stream(seed, "curve"))
    convergence = chains.convergence
    points = (
        chains.points[np.argmax(chains.log_prob.mean(axis=1))]
        if convergence.disagree
        else chains.points
    )
    units = {"r": 1.0, "K": target.unit, "P0": target.unit}
    r, capacity, first = np.exp(points.reshape(-1, 3).T) * np.array([*units.values()])[:, None]
    draws = {"P0": first, "r": r, "K": capacity, "MSY": theory.msy(r, capacity)}
    band = np.full((len(quantile_table(r)), len(population.years)), np.nan)
    for elapsed, column in enumerate(band.T[population.seen[0] :]):
        column[:] = quantile_table(theory.logistic_stock(r, capacity, first, elapsed))
    variances = {name: prior.sd**2 for name, prior in target.priors.items()}
    variances["MSY"] = variances["r"] + variances["K"]
    details = {
        "ess_min": convergence.ess_bulk,
        "rhat_max": convergence.rhat,
        "converged": convergence.reaches(_GOAL),
        "priors": {
            name: {"median": units[name] * np.exp(prior.mean), "log_sd": prior.sd}
            for name, prior in target.priors.items()
        },
        "prior_share": {
            name: min(np.log(v).var() / variances[name], 1.0) for name, v in draws.items()
        },
    }
    return CurveDraws(draws, band, details)
