"""The seam between the model and its users: a state that can be stepped, and observed."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.dynamics import Dynamics, Flags
from harvestfit.model.harvest import Harvest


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

    @property
    def capacity(self) -> Floats:
        return self.dynamics.K

    @property
    def bmsy(self) -> Floats:
        return self.dynamics.bmsy

    @property
    def fmsy(self) -> Floats:
        return self.dynamics.fmsy

    @property
    def msy(self) -> Floats:
        return self.dynamics.msy

    def __len__(self) -> int:
        return len(self.depletion)

    def catch_at(self, rate: float | Floats) -> Floats:
        """Return what this year would yield at a fishing rate."""
        return self.dynamics.under_rate(self.depletion, rate)[1]

    def under(
        self, harvest: Harvest, shock: float | Floats = 1.0, extinct: float | Floats = 0.0
    ) -> Self:
        """Return the draws a year later. ``shock`` is that year's row of ``shocks``.

        A draw whose B/K falls under ``extinct`` is empty from then on.
        """
        depletion = harvest.leaves(self.dynamics, self.depletion) * shock
        depletion[depletion < extinct] = 0.0
        return replace(self, year=self.year + 1, depletion=depletion)

    def select(self, chosen: Any) -> Self:
        """Return the draws at a slice, or at an array of positions."""
        forcing = self.forcing and replace(self.forcing, effects=self.forcing.effects[:, chosen])
        arrays = self.depletion[chosen], self.deviation[chosen]
        return type(self)(self.dynamics.select(chosen), self.year, *arrays, forcing)

    def _next_deviation(self, deviation: Floats, rng: np.random.Generator) -> Floats:
        dynamics = self.dynamics
        return dynamics.rho * deviation + dynamics.sigma * rng.standard_normal(len(dynamics))

    def after(self, catch: float | Floats, rng: np.random.Generator) -> Self:
        """Return the draws a year later, with this catch taken and fresh process error."""
        deviation = self._next_deviation(self.deviation, rng)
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
            deviation = self._next_deviation(deviation, rng)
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


@dataclass(frozen=True, eq=False)
class FishedYear:
    """What a harvest did to each draw, between the states at the two ends of a year."""

    start: StockState
    harvest: Harvest
    end: StockState

    @property
    def b_bmsy(self) -> Floats:
        return self.start.b_bmsy

    @cached_property
    def catch(self) -> Floats:
        return self.harvest.catch(self.start.dynamics, self.start.depletion, self.end.depletion)

    @cached_property
    def f_fmsy(self) -> Floats:
        rate = self.harvest.rate(self.start.dynamics, self.start.depletion, self.end.depletion)
        return rate / self.start.fmsy

    @property
    def not_overfished(self) -> Flags:
        return self.b_bmsy >= 1

    @property
    def not_overfishing(self) -> Flags:
        # The rule fishes at exactly Fmsy, which rounding must not turn into overfishing.
        return self.f_fmsy <= 1 + 1e-9

    @property
    def green(self) -> float:
        return float(np.mean(self.not_overfished & self.not_overfishing))


class Passage:
    """Watches the years go by, for when each draw's B/K first passes a level."""

    def __init__(self, start: StockState, level: float | Floats, rising: bool = False) -> None:
        self._dynamics, self._level = start.dynamics, level
        self._beyond = np.greater_equal if rising else np.less
        self._first_year, self._waiting = start.year, ~self._beyond(start.depletion, level)
        self._year = np.where(self._waiting, np.inf, 0.0)
        self._before, self._amount = np.zeros((2, len(start)))
        self._harvest: Harvest | None = None

    def watch(self, year: FishedYear) -> None:
        passed = np.flatnonzero(self._beyond(year.end.depletion, self._level) & self._waiting)
        if len(passed):
            self._waiting[passed], self._harvest = False, year.harvest
            self._year[passed] = year.end.year - self._first_year
            self._before[passed] = year.start.depletion[passed]
            self._amount[passed] = np.broadcast_to(year.harvest.amount, len(year.end))[passed]

    def times(self) -> Floats:
        """Return the end of the year of passage, or the exact moment where a formula gives it."""
        if self._harvest is None or not self._dynamics.has_closed_form:
            return self._year
        timed, times = self._before > 0, self._year.copy()
        level = np.broadcast_to(self._level, len(times))[timed]
        harvest = replace(self._harvest, amount=self._amount[timed])
        within = harvest.years_to(self._dynamics.select(timed), self._before[timed], level)
        times[timed] += np.clip(within, 1e-9, 1.0) - 1
        return times
