"""How a stock grows under fishing in each draw."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.compiled import kernel
from harvestfit.theory.step import LOGISTIC, msy_depletion, quota_year, rate_year

Flags = NDArray[np.bool_]


@kernel
def _quota_years(u: Floats, r: Floats, shape: Floats, discrete: Flags, removal: Floats) -> Floats:
    after = np.empty_like(u)
    for i in range(len(u)):
        after[i] = quota_year(u[i], r[i], shape[i], discrete[i], removal[i])
    return after


@kernel
def _rate_years(
    u: Floats, r: Floats, shape: Floats, discrete: Flags, rate: Floats
) -> tuple[Floats, Floats]:
    after, taken = np.empty_like(u), np.empty_like(u)
    for i in range(len(u)):
        after[i], taken[i] = rate_year(u[i], r[i], shape[i], discrete[i], rate[i])
    return after, taken


def r_per_growth(shape: float | Floats) -> Floats:
    """Return Pella and Tomlinson's r over the greatest growth rate, which is m − 1.

    Below the logistic shape that rate is reached only near extinction, so twice Fmsy stands in.
    """
    return np.maximum(shape - 1, shape / 2)


@dataclass(frozen=True, eq=False)
class Dynamics:
    """How the stock grows, in each draw. A ``depletion`` is biomass over K.

    ``shape`` and ``discrete`` are single values where all draws share them.
    """

    r: Floats
    K: Floats
    sigma: Floats
    rho: Floats
    shape: float | Floats = 2.0
    discrete: bool | Flags = False

    def __len__(self) -> int:
        return len(self.r)

    def select(self, chosen: Any) -> Self:
        """Return the draws at a slice, or at an array of positions."""
        parts = {part.name: getattr(self, part.name) for part in fields(self)}
        return replace(self, **{name: v[chosen] for name, v in parts.items() if np.ndim(v)})

    @cached_property
    def laws(self) -> tuple[Floats, Flags]:
        """The shape of each draw, and whether its dynamics are discrete."""
        return np.full(len(self), self.shape, float), np.full(len(self), self.discrete, bool)

    @cached_property
    def has_closed_form(self) -> bool:
        return bool(np.all(self.shape == LOGISTIC) and not np.any(self.discrete))

    @cached_property
    def msy_depletion(self) -> float | Floats:
        return msy_depletion(self.shape)

    @cached_property
    def fmsy(self) -> Floats:
        return self.r / self.shape

    @property
    def greatest_growth(self) -> Floats:
        return self.r / r_per_growth(self.shape)

    @property
    def bmsy(self) -> Floats:
        return self.K * self.msy_depletion

    @property
    def msy(self) -> Floats:
        return self.fmsy * self.bmsy

    def under_quota(self, depletion: Floats, quota: float | Floats) -> Floats:
        """Return the depletion after a year's quota, before process error."""
        return _quota_years(np.ascontiguousarray(depletion), self.r, *self.laws, quota / self.K)

    def under_rate(self, depletion: Floats, rate: float | Floats) -> tuple[Floats, Floats]:
        """Return the depletion after a year at a removal rate, and the catch."""
        after, taken = _rate_years(
            np.ascontiguousarray(depletion),
            self.r,
            *self.laws,
            np.full(len(self), rate, dtype=float),
        )
        return after, taken * self.K

    def fishing_rate(self, catch: float | Floats, before: Floats, after: Floats) -> Floats:
        """Return F: the catch over the year's mean biomass, or its first if dynamics are discrete.

        Log biomass is taken as linear within the year. F is infinite where the stock died.
        """
        with np.errstate(all="ignore"):
            change = np.log(after / before)
            factor = np.where(np.abs(change) > 1e-9, np.expm1(change) / change, 1.0)
            rate = catch / (self.K * before * np.where(self.discrete, 1.0, factor))
        return np.where(np.equal(catch, 0), 0.0, np.where(after > 0, rate, np.inf))
