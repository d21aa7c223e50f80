"""How a stock grows under fishing in each draw, and the way from its state into the future."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.compiled import kernel
from harvestfit.theory.step import LOGISTIC, effort_year, msy_depletion, quota_map, quota_year

Flags = NDArray[np.bool_]
_MAPPED_EFFORT = 100.0  # Far above this, exp(effort) overflows.


@kernel
def _quota_years(u: Floats, r: Floats, shape: Floats, discrete: Flags, removal: Floats) -> Floats:
    after = np.empty_like(u)
    for i in range(len(u)):
        after[i] = quota_year(u[i], r[i], shape[i], discrete[i], removal[i])
    return after


@kernel
def _effort_years(
    u: Floats, r: Floats, shape: Floats, discrete: Flags, effort: Floats
) -> tuple[Floats, Floats]:
    after, taken = np.empty_like(u), np.empty_like(u)
    for i in range(len(u)):
        after[i], taken[i] = effort_year(u[i], r[i], shape[i], discrete[i], effort[i])
    return after, taken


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

    @property
    def fmsy(self) -> Floats:
        return self.r / self.shape

    @property
    def bmsy(self) -> Floats:
        return self.K * self.msy_depletion

    @property
    def msy(self) -> Floats:
        return self.fmsy * self.bmsy

    def under_quota(self, depletion: Floats, quota: float | Floats) -> Floats:
        """Return the depletion after a year's quota, before process error."""
        return _quota_years(np.ascontiguousarray(depletion), self.r, *self.laws, quota / self.K)

    def under_effort(self, depletion: Floats, effort: float | Floats) -> tuple[Floats, Floats]:
        """Return the depletion after a year at a removal rate, and the catch."""
        after, taken = _effort_years(
            np.ascontiguousarray(depletion),
            self.r,
            *self.laws,
            np.full(len(self), effort, dtype=float),
        )
        return after, taken * self.K

    def after_year(self, depletion: Floats, amount: float | Floats, is_effort: bool) -> Floats:
        if is_effort:
            return self.under_effort(depletion, amount)[0]
        return self.under_quota(depletion, amount)

    def steady_year(self, amount: float, is_effort: bool) -> Callable[[Floats], Floats]:
        """Return ``after_year`` for a harvest that many years share, with the formula prepared."""
        if self.has_closed_form and not is_effort:
            maps = _quota_maps(self.r, amount / self.K)
        elif self.has_closed_form and amount < _MAPPED_EFFORT:
            maps = self._effort_maps(amount)
        else:
            return lambda depletion: self.after_year(depletion, amount, is_effort)
        return lambda depletion: _mapped(depletion, maps)

    def _effort_maps(self, effort: float) -> Floats:
        """Return rows as ``_quota_maps`` does. Under effort, a year is linear in 1 / u."""
        one, d = np.ones(len(self)), np.exp(effort - self.r)
        return np.column_stack([one, 0 * one, 1 / self.under_effort(one, effort)[0] - d, d, one])

    def fishing_rate(self, catch: float | Floats, before: Floats, after: Floats) -> Floats:
        """Return F: the catch over the year's mean biomass, or its first if dynamics are discrete.

        Log biomass is taken as linear within the year. F is infinite where the stock died.
        """
        with np.errstate(all="ignore"):
            change = np.log(after / before)
            factor = np.where(np.abs(change) > 1e-9, np.expm1(change) / change, 1.0)
            rate = catch / (self.K * before * np.where(self.discrete, 1.0, factor))
        return np.where(np.equal(catch, 0), 0.0, np.where(after > 0, rate, np.inf))


@dataclass(frozen=True, eq=False)
class Forcing:
    """What covariates will add to log growth. Their values are in sd from their mean.

    ``effects`` is (covariate, draw). ``coming`` is (covariate, year) from the state's year on, and
    NaN where a value is unknown. Those, and all later years, come from a random year of ``past``.
    """

    effects: Floats
    coming: Floats
    past: Floats

    def shift(self, ahead: int, rng: np.random.Generator) -> Floats:
        values = self.past[:, rng.integers(self.past.shape[1], size=self.effects.shape[1])]
        if ahead < self.coming.shape[1]:
            known = self.coming[:, [ahead]]
            values = np.where(np.isnan(known), values, known)
        return np.sum(self.effects * values, axis=0)


@dataclass(frozen=True, eq=False)
class StockState:
    """Each draw at the start of ``year``, with the process deviation that brought it there."""

    dynamics: Dynamics
    year: int
    depletion: Floats
    deviation: Floats
    forcing: Forcing | None = None

    @property
    def biomass(self) -> Floats:
        return self.depletion * self.dynamics.K

    @property
    def b_bmsy(self) -> Floats:
        return self.depletion / self.dynamics.msy_depletion

    def select(self, chosen: Any) -> Self:
        """Return the draws at a slice, or at an array of positions."""
        forcing = self.forcing and replace(self.forcing, effects=self.forcing.effects[:, chosen])
        arrays = self.depletion[chosen], self.deviation[chosen]
        return type(self)(self.dynamics.select(chosen), self.year, *arrays, forcing)

    def next_deviation(self, deviation: Floats, rng: np.random.Generator) -> Floats:
        dynamics = self.dynamics
        return dynamics.rho * deviation + dynamics.sigma * rng.standard_normal(len(dynamics))

    def after(self, catch: float | Floats, rng: np.random.Generator) -> Self:
        """Return the draws a year later, with this catch taken and fresh process error."""
        deviation = self.next_deviation(self.deviation, rng)
        shift, forcing = np.zeros(1), self.forcing
        if forcing is not None:
            shift, forcing = forcing.shift(0, rng), replace(forcing, coming=forcing.coming[:, 1:])
        depletion = self.dynamics.under_quota(self.depletion, catch) * np.exp(deviation + shift)
        return type(self)(self.dynamics, self.year + 1, depletion, deviation, forcing)

    def shocks(self, years: int, rng: np.random.Generator) -> Floats:
        """Return the factors of process error and covariates, as (coming year, draw)."""
        deviation, shape = self.deviation, (years, len(self.deviation))
        if not (deviation.any() or self.dynamics.sigma.any() or self.forcing):
            return np.broadcast_to(1.0, shape)
        shocks = np.empty(shape)
        for ahead, row in enumerate(shocks):
            deviation = self.next_deviation(deviation, rng)
            np.exp(deviation + (self.forcing.shift(ahead, rng) if self.forcing else 0.0), out=row)
        return shocks

    def without_process_error(self) -> Self:
        zeros = np.zeros(len(self.dynamics))
        return replace(
            self, dynamics=replace(self.dynamics, sigma=zeros), deviation=zeros, forcing=None
        )

    def best_estimates(self) -> Self:
        """Return one draw, of the medians, with no process error."""
        r, capacity, depletion = np.median(
            [self.dynamics.r, self.dynamics.K, self.depletion], axis=1, keepdims=True
        )
        zero = np.zeros(1)
        shape, discrete = np.median(np.array(self.dynamics.laws, float), axis=1)
        dynamics = Dynamics(r, capacity, zero, zero, float(shape), bool(discrete > 0.5))
        return type(self)(dynamics, self.year, depletion, zero)
