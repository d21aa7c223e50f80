"""The four families, as generalised linear models fitted by glum.

A delta model has two parts: a logistic one for whether anything was caught, and a lognormal or a
gamma one for the rate where it was. Tweedie's has one part, for zeros and catches alike. See
Maunder and Punt (2004), https://doi.org/10.1016/j.fishres.2004.08.002.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import glum
import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse, special

from harvestfit.arrays import Floats, evenly_spaced
from harvestfit.records.terms import Term, joined

_POWERS = (1.05, 1.95)
_POWER_RECORDS = 5_000


@dataclass(frozen=True)
class Regression:
    """One part of a model, fitted to the records that are ``used``."""

    family: glum.ExponentialDispersionModel
    link: glum.Link
    used: NDArray[np.bool_]
    matrix: sparse.csr_array
    response: Floats
    prior_weights: Floats
    precision: Floats
    coefficients: Floats

    @property
    def is_presence(self) -> bool:
        return isinstance(self.link, glum.LogitLink)

    @cached_property
    def mean(self) -> Floats:
        return np.asarray(self.link.inverse(self.matrix @ self.coefficients))

    @cached_property
    def working(self) -> tuple[Floats, Floats]:
        """Each record's weight and its residual on the link's scale, whose product is its score."""
        slope = 1 / self.link.derivative(self.mean)
        weights = self.prior_weights * slope**2 / self.family.unit_variance(self.mean)
        return weights, (self.response - self.mean) / slope

    @property
    def dispersion(self) -> float:
        """Pearson's estimate of the variance of a record of weight 1."""
        weights, residuals = self.working
        freedom = max(len(weights) - len(self.coefficients), len(weights) / 2)
        return 1.0 if self.is_presence else float(weights @ residuals**2) / freedom

    def scaled_residuals(self) -> Floats:
        """Return the deviance residuals, scaled to a root mean square of 1."""
        deviance = self.prior_weights * self.family.unit_deviance(self.response, self.mean)
        scaled = np.abs(deviance) / max(deviance.mean(), 1e-12)
        return np.asarray(np.sign(self.response - self.mean) * np.sqrt(scaled))

    def factor(self, grid: sparse.csr_array) -> tuple[Floats, Floats]:
        """Return this part's factor of the expected rate, and the slope of its log in X b."""
        linear = grid @ self.coefficients
        if self.is_presence:
            return special.expit(linear), special.expit(-linear)
        return np.exp(linear), np.ones_like(linear)


def fit_parts(
    terms: Sequence[Term], rate: Floats, effort: Floats, family: str, power: float | None = None
) -> list[Regression]:
    """Return the model's parts, the last of which is for the size of the rate.

    Rates and efforts are taken relative to their means, so their units change nothing.
    """
    rate, caught, every = rate / rate.mean(), rate > 0, np.ones(len(rate), bool)
    if family == "tweedie":
        effort = effort / effort.mean()
        assert power is not None
        # These weights on the rate give the same fit as an offset of log effort on the catch.
        return [_fit(terms, every, rate, glum.TweedieDistribution(power), effort ** (2 - power))]
    if family == "delta-gamma":
        size = _fit(terms, caught, rate[caught], glum.GammaDistribution())
    else:
        size = _fit(terms, caught, np.log(rate[caught]), glum.NormalDistribution())
    if caught.all():
        return [size]
    return [_fit(terms, every, caught.astype(float), glum.BinomialDistribution()), size]


def _fit(
    terms: Sequence[Term],
    used: NDArray[np.bool_],
    response: Floats,
    family: glum.ExponentialDispersionModel,
    weights: Floats | None = None,
) -> Regression:
    matrix = joined([term.records for term in terms])[used]
    precision = np.concatenate([np.full(term.levels, term.prior_sd**-2) for term in terms])
    weights = np.ones(len(response)) if weights is None else weights
    model = glum.GeneralizedLinearRegressor(
        family=family,
        alpha=1 / weights.sum(),  # glum adds its penalty to the mean deviance, not to the sum.
        P2=precision,
        fit_intercept=False,
        solver="irls-ls",
        gradient_tol=1e-6,
    ).fit(sparse.csc_matrix(matrix), response, sample_weight=weights)
    link = model.link_instance
    return Regression(family, link, used, matrix, response, weights, precision, model.coef_)


def tweedie_power(terms: Sequence[Term], rate: Floats, effort: Floats) -> float:
    """Return the power of greatest likelihood, given the means, which hardly depend on it."""
    rate, effort = rate / rate.mean(), effort / effort.mean()
    (first,) = fit_parts(terms, rate, effort, "tweedie", 1.5)
    some = np.lexsort((rate, first.mean))[evenly_spaced(len(rate), _POWER_RECORDS)]
    catch, mean = (rate * effort)[some], (first.mean * effort)[some]

    def misfit(values: Floats) -> float:
        family = glum.TweedieDistribution(values[0])
        return -float(family.log_likelihood(catch, mean, dispersion=np.exp(values[1])))

    start, bounds = [1.5, np.log(max(first.dispersion, 0.01))], [_POWERS, (np.log(0.01), None)]
    best = optimize.minimize(misfit, start, method="Nelder-Mead", bounds=bounds, tol=1e-3)
    return round(float(best.x[0]), 2)
