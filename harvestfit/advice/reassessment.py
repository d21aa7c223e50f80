"""The assessment that a manager would make in each simulated future, without refitting."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from harvestfit.advice import filtering, moving_priors
from harvestfit.advice.observation import FutureIndex, future_indices, lag_of
from harvestfit.advice.record import FisheryRecord
from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit
from harvestfit.model.draws import Draws
from harvestfit.model.state import StockState
from harvestfit.risk.interim import advice_start
from harvestfit.risk.policies.hockey_stick import share_of_fmsy
from harvestfit.seeds import stream
from harvestfit.settings.management import ControlRule

_TINY = 1e-12
_FEW_DRAWS = 50


def _cloud(state: StockState, draws: Draws, indices: list[FutureIndex]) -> Floats:
    """Lay out the draws as ``filtering`` has them. Each starts sure of its own state."""
    d = state.dynamics
    x, log_k = np.log(np.maximum(state.depletion, 1e-3)), np.log(d.K)
    # The filter does not foresee covariates, so what they do to growth counts as noise.
    covariates = np.sum(state.forcing.effects**2, axis=0) if state.forcing else 0.0
    columns: list[Any] = [d.shape, d.discrete, np.log(d.msy_depletion), covariates, 0.0, 0.0, 0.0]
    columns += [x, state.deviation, np.log(d.r), log_k, np.log(d.sigma + _TINY), d.rho]
    columns += moving_priors.measures(draws)
    for index in indices:
        at_capacity = index.level + index.beta * log_k
        columns += [at_capacity, index.beta, index.drift, np.log(index.sd + _TINY)]
    return np.stack(np.broadcast_arrays(*columns), axis=1, dtype=float)


@dataclass(frozen=True)
class _ModelError:
    """What the model's error does to an assessment, on the log scale. A refit would add it too."""

    status_shift: float
    catch_shift: float
    catch_variance: float

    @classmethod
    def between(cls, plain: StockState, full: StockState) -> Self:
        """Measure it from the same draws without the error and with it."""
        alive = (plain.depletion > 0) & (full.depletion > 0)
        if not alive.any():
            return cls(0.0, 0.0, 0.0)
        status = np.log(full.b_bmsy[alive] / plain.b_bmsy[alive])
        before, after = (np.log((s.dynamics.fmsy * s.biomass)[alive]) for s in (plain, full))
        # The error has heavy tails, so its variance would overstate the spread near the middle.
        narrow, wide = (np.ptp(np.percentile(logs, [25, 75])) / 1.349 for logs in (before, after))
        shifts = float(np.median(status)), float(np.median(after - before))
        return cls(*shifts, max(wide**2 - narrow**2, 0.0))


class Reassessment:
    """One posterior for each future. Each starts as the ``chosen`` draws of the model's own fit."""

    def __init__(self, fit: Fit, chosen: Any, futures: int) -> None:
        plain, stock = advice_start(fit.model_only), fit.stock
        self._error = _ModelError.between(plain, advice_start(fit))
        self._indices = [index for index in future_indices(fit.model_only, chosen) if index.running]
        cloud = _cloud(plain.select(chosen), fit.model_only.draws.select(chosen), self._indices)
        self._clouds = np.repeat(cloud[None], futures, axis=0)
        self._weights = np.full((futures, len(cloud)), 1 / len(cloud))
        self._priors = moving_priors.MovingPriors(stock)
        self._first_year = self._year = plain.year
        self._unseen_years = max(lag_of(stock) - 1, 0)
        self._rng = stream(stock.settings.seed, "reassessment")
        self._worth = np.full(futures, float(len(cloud)))

    @property
    def thinned(self) -> NDArray[np.bool_]:
        """Whether each future's posterior descends from few of the first draws, and so is rough.

        Resampling evens out the weights, but cannot give back what they had lost.
        """
        return self._worth < _FEW_DRAWS

    def advise(self, record: FisheryRecord, rule: ControlRule) -> tuple[Floats, Floats]:
        """Return the median B/Bmsy and the rule's catch before any cap, in each future.

        Both take the posterior as lognormal, as SPiCT does.
        """
        while self._year < record.year - self._unseen_years:
            left = self._pass_year(self._clouds, self._weights, record, self._year)
            share = left / self._weights.shape[1]
            self._worth *= np.where(share < filtering.RESAMPLED_UNDER, share, 1.0)
            self._year += 1
        clouds, weights, error = self._clouds, self._weights, self._error
        if self._year < record.year:  # Last year's indices are still to come, so it is projected.
            clouds, weights = clouds.copy(), weights.copy()
            self._pass_year(clouds, weights, record, self._year)
        logs = clouds[..., filtering.X] - clouds[..., filtering.LOG_PEAK]
        b_bmsy = np.exp(np.einsum("fd,fd->f", weights, logs) + error.status_shift)
        mean, variance = filtering.log_catches(clouds, weights, share_of_fmsy(rule, b_bmsy))
        z = NormalDist().inv_cdf(rule.percentile / 100)
        spread = np.sqrt(variance + error.catch_variance)
        return b_bmsy, np.exp(mean + error.catch_shift + z * spread)

    def _pass_year(
        self, clouds: Floats, weights: Floats, record: FisheryRecord, year: int
    ) -> Floats:
        """Filter one year. A survey at the start of the next one counts as at the end of this."""
        futures, size = weights.shape
        seen = np.empty((futures, len(self._indices)))
        timing, age = np.empty((2, len(self._indices)))
        for i, index in enumerate(self._indices):
            taken = year + index.early
            is_new = taken > index.last_year
            seen[:, i] = np.log(record.indices[index.name].get(taken, np.nan) if is_new else np.nan)
            timing[i], age[i] = 1.0 if index.early else index.timing, taken - self._first_year
        catches = np.array([record.catches[each] for each in range(self._first_year, year + 1)])
        priors = np.array([self._priors.after(catches[:-1]), self._priors.after(catches)])
        partners = self._rng.permutation(size)
        return filtering.update(clouds, weights, catches[-1], seen, timing, age, priors, partners)
