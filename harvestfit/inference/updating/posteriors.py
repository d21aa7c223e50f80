"""A posterior for each simulated future, which new catches and indices bring up to date."""

from collections.abc import Mapping
from copy import deepcopy
from typing import NamedTuple, Self

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit
from harvestfit.inference.updating import kalman
from harvestfit.inference.updating.indices import future_indices
from harvestfit.inference.updating.mixture import mixture_of
from harvestfit.inference.updating.priors import moved_priors
from harvestfit.model.dynamics import Dynamics, Flags
from harvestfit.model.state import StockState

_FARTHEST = 3.0


class Estimate(NamedTuple):
    """Each future's middle stock, and the variance of its log catch at Fmsy."""

    stock: StockState
    variance: Floats


class Posteriors:
    """Each starts as the fit's own draws, which are at ``start`` in the advice year."""

    def __init__(self, fit: Fit, start: StockState, futures: int) -> None:
        self.year, self._stock, self._usual = start.year, fit.stock, start.best_estimates()
        self._indices = [index for index in future_indices(fit) if index.running]
        self._first = mixture_of(start, fit.model_only.draws, self._indices)
        self._parts = [np.repeat(each[None], futures, axis=0) for each in self._first[:3]]
        self._catches = np.empty((0, futures))
        self._priors = moved_priors(fit.stock, self._catches)

    def copy(self) -> Self:
        shared = (self._stock, self._usual, self._indices, self._first)
        return deepcopy(self, {id(each): each for each in shared})

    def pass_year(self, catch: Floats, values: Mapping[str, Mapping[int, float | Floats]]) -> None:
        """Move on a year, given each future's catch in it and the indices' ``values`` by year.

        A survey at the start of the next year counts as one at the end of this.
        """
        seen, when = np.empty((len(catch), len(self._indices))), np.empty((2, len(self._indices)))
        for i, index in enumerate(self._indices):
            taken = self.year + index.early
            is_new = taken > index.last_year
            seen[:, i] = np.log(values[index.name].get(taken, np.nan) if is_new else np.nan)
            when[:, i] = 1.0 if index.early else index.timing, taken - self._usual.year
        self._catches = np.vstack([self._catches, catch])
        old, self._priors = self._priors, moved_priors(self._stock, self._catches)
        means, covs, weights = self._parts
        kalman.update(means, covs, weights, self._first.known, catch, seen, when, old, self._priors)
        self.year += 1

    def estimate(self) -> Estimate:
        means, covs, weights = self._parts
        *logs, variance = kalman.moments(means, covs, weights, self._first.known)
        (b_bmsy, fmsy, bmsy), usual, zero = np.exp(logs), self._usual.dynamics, 0 * variance
        r, capacity = fmsy * usual.shape, bmsy / usual.msy_depletion
        dynamics = Dynamics(r, capacity, zero, zero, usual.shape, usual.discrete)
        return Estimate(
            StockState(dynamics, self.year, b_bmsy * usual.msy_depletion, zero), variance
        )

    def strayed(self) -> Floats:
        """Return how far each future's r and K lie from the first fit's, in its own sd."""
        means, _, weights = self._parts
        first, pair = self._first, slice(kalman.LOG_R, kalman.LOG_K + 1)
        centre = first.weights @ first.means[:, pair]
        apart = first.means[:, pair] - centre
        cov = (
            np.tensordot(first.weights, first.covs[:, pair, pair], 1)
            + first.weights * apart.T @ apart
        )
        moved = np.einsum("fp,fpk->fk", weights, means[..., pair]) - centre
        return np.sqrt(np.sum(moved @ np.linalg.inv(cov + 1e-12 * np.eye(2)) * moved, axis=1))

    @property
    def rough(self) -> Flags:
        """Whether each has moved beyond where the first draws could tell the posterior's form."""
        return self.strayed() > _FARTHEST
