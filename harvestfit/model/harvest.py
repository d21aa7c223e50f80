"""One year's harvest: a catch that is taken in full, or a fishing rate F."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from harvestfit import theory
from harvestfit.arrays import Floats
from harvestfit.compiled import kernel
from harvestfit.model.dynamics import Dynamics
from harvestfit.theory.step import quota_map

_HIGHEST_MAPPED_RATE = 100.0  # Far above this, exp(F) overflows.


@dataclass(frozen=True, eq=False)
class Harvest(ABC):
    """What a year takes. The ``amount`` is one number for all draws, or one for each.

    ``before`` and ``after`` are B/K at the two ends of the year.
    """

    amount: float | Floats

    @abstractmethod
    def leaves(self, dynamics: Dynamics, before: Floats) -> Floats:
        """Return B/K at the end of the year, before process error."""

    @abstractmethod
    def catch(self, dynamics: Dynamics, before: Floats, after: Floats) -> Floats:
        """Return the year's catch."""

    @abstractmethod
    def rate(self, dynamics: Dynamics, before: Floats, after: Floats) -> Floats:
        """Return the year's F."""

    @abstractmethod
    def years_to(self, dynamics: Dynamics, before: Floats, level: Floats) -> Floats:
        """Return the years that logistic growth takes to bring B/K to a level."""


class Quota(Harvest):
    """A catch that is taken in full, even if that empties the stock."""

    def leaves(self, dynamics: Dynamics, before: Floats) -> Floats:
        if dynamics.has_closed_form and not isinstance(self.amount, np.ndarray):
            return _mapped(before, _maps_of_quota(dynamics, self.amount))
        return dynamics.under_quota(before, self.amount)

    def catch(self, dynamics: Dynamics, before: Floats, after: Floats) -> Floats:
        return np.where(after > 0, self.amount, np.minimum(self.amount, before * dynamics.K))

    def rate(self, dynamics: Dynamics, before: Floats, after: Floats) -> Floats:
        return dynamics.fishing_rate(self.amount, before, after)

    def years_to(self, dynamics: Dynamics, before: Floats, level: Floats) -> Floats:
        r, K = dynamics.r, dynamics.K
        return np.asarray(theory.quota_time_to_level(r, K, before * K, self.amount, level * K))


class Rate(Harvest):
    """A fishing rate F: the catch is F times the year's mean biomass."""

    def leaves(self, dynamics: Dynamics, before: Floats) -> Floats:
        f = self.amount
        if dynamics.has_closed_form and not isinstance(f, np.ndarray) and f < _HIGHEST_MAPPED_RATE:
            return _mapped(before, _maps_of_rate(dynamics, f))
        return dynamics.under_rate(before, self.amount)[0]

    def catch(self, dynamics: Dynamics, before: Floats, after: Floats) -> Floats:
        return dynamics.under_rate(before, self.amount)[1]

    def rate(self, dynamics: Dynamics, before: Floats, after: Floats) -> Floats:
        return np.broadcast_to(self.amount, before.shape)

    def years_to(self, dynamics: Dynamics, before: Floats, level: Floats) -> Floats:
        r, K = dynamics.r, dynamics.K
        return np.asarray(theory.effort_time_to_level(r, K, before * K, self.amount, level * K))


# A logistic year is a ratio of two lines in B/K. A steady harvest needs that ratio only once.


@lru_cache(maxsize=1)
def _maps_of_quota(dynamics: Dynamics, catch: float) -> Floats:
    return _quota_maps(dynamics.r, catch / dynamics.K)


@lru_cache(maxsize=1)
def _maps_of_rate(dynamics: Dynamics, rate: float) -> Floats:
    """Return rows as ``_quota_maps`` does. At a steady F, a year is linear in 1 / u."""
    one, d = np.ones(len(dynamics)), np.exp(rate - dynamics.r)
    return np.array([one, 0 * one, 1 / dynamics.under_rate(one, rate)[0] - d, d, one])


@kernel
def _quota_maps(r: Floats, removal: Floats) -> Floats:
    """Return rows a, b, c, d and n: a logistic year takes u to (au + b) / (cu + d), n times."""
    maps = np.empty((5, len(r)))
    for i in range(len(r)):
        substeps = max(1, math.ceil(r[i] / 2.0))
        maps[0, i], maps[1, i], maps[2, i], maps[3, i] = quota_map(r[i], removal[i], 1.0 / substeps)
        maps[4, i] = substeps
    return maps


@kernel
def _mapped(u: Floats, maps: Floats) -> Floats:
    """Apply the maps. The loop over draws is innermost and has no branch, so it is vectorised."""
    a, b, c, d, n = maps[0], maps[1], maps[2], maps[3], maps[4]
    after, step, unfinished = u.copy(), 0, 1
    while unfinished:
        step, unfinished = step + 1, 0
        for i in range(len(u)):
            x = after[i]
            top = a[i] * x + b[i]
            moved = top / (c[i] * x + d[i]) if (x > 0.0) & (top > 0.0) else 0.0
            after[i] = moved if n[i] >= step else x
            unfinished += n[i] > step
    return after
