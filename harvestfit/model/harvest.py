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
        if dynamics.has_closed_form and np.ndim(self.amount) == 0:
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
        shared = np.ndim(self.amount) == 0 and self.amount < _HIGHEST_MAPPED_RATE
        if dynamics.has_closed_form and shared:
            return _mapped(before, _maps_of_rate(dynamics, self.amount))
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
    return np.column_stack([one, 0 * one, 1 / dynamics.under_rate(one, rate)[0] - d, d, one])


@kernel
def _quota_maps(r: Floats, removal: Floats) -> Floats:
    """Return rows of a, b, c, d and n: a logistic year takes u to (au + b) / (cu + d), n times."""
    maps = np.empty((len(r), 5))
    for i in range(len(r)):
        substeps = max(1, math.ceil(r[i] / 2.0))
        maps[i, 0], maps[i, 1], maps[i, 2], maps[i, 3] = quota_map(r[i], removal[i], 1.0 / substeps)
        maps[i, 4] = substeps
    return maps


@kernel
def _mapped(u: Floats, maps: Floats) -> Floats:
    after = np.empty_like(u)
    for i in range(len(u)):
        x = u[i]
        for _ in range(int(maps[i, 4])):
            top = maps[i, 0] * x + maps[i, 1]
            x = top / (maps[i, 2] * x + maps[i, 3]) if x > 0.0 and top > 0.0 else 0.0
        after[i] = x
    return after
