"""The seam between the model and its users: a state that can be stepped, and observed."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.births import BirthsAndDeaths
from harvestfit.model.dynamics import Dynamics, Flags
from harvestfit.model.harvest import Harvest, Quota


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


class Yardstick(NamedTuple):
    """The reference points by which each draw is judged: Bmsy over its own K, and Fmsy."""

    peak: float | Floats
    fmsy: Floats


@dataclass(frozen=True, eq=False)
class StockState:
    """Each draw at the start of ``year``, with the process deviation that brought it there.

    A draw grows by its ``dynamics``. With ``erred``, its Bmsy, Fmsy and MSY are those that a full
    assessment might give it instead of its own. ``highest_rate`` is its highest F of the past.
    """

    dynamics: Dynamics
    year: int
    depletion: Floats
    deviation: Floats
    forcing: Forcing | None = None
    erred: Yardstick | None = None
    highest_rate: Floats | None = None
    births: BirthsAndDeaths | None = None

    def __len__(self) -> int:
        return len(self.depletion)

    @property
    def yardstick(self) -> Yardstick:
        return self.erred or Yardstick(self.dynamics.msy_depletion, self.dynamics.fmsy)

    @property
    def capacity(self) -> Floats:
        return self.dynamics.K

    @property
    def sigma(self) -> Floats:
        return self.dynamics.sigma

    @property
    def biomass(self) -> Floats:
        return self.depletion * self.capacity

    @property
    def b_bmsy(self) -> Floats:
        return self.depletion / self.yardstick.peak

    @property
    def bmsy(self) -> Floats:
        return self.capacity * self.yardstick.peak

    @property
    def fmsy(self) -> Floats:
        return self.yardstick.fmsy

    @property
    def msy(self) -> Floats:
        return self.fmsy * self.bmsy

    @property
    def model_only(self) -> Self:
        """The same draws, judged by their own reference points."""
        return replace(self, erred=None) if self.erred else self

    def misjudged(self) -> Self:
        """Return stocks of the same size, which grow as their erred reference points say."""
        if self.erred is None:
            return self
        own = self.dynamics
        dynamics = replace(own, r=self.fmsy * own.shape, K=self.bmsy / own.msy_depletion)
        return replace(self, dynamics=dynamics, depletion=self.biomass / dynamics.K, erred=None)

    def select(self, chosen: Any) -> Self:
        """Return the draws at a slice, or at an array of positions."""

        def cut(values: Any) -> Any:
            return values[..., chosen] if np.ndim(values) else values

        return replace(
            self,
            dynamics=self.dynamics.select(chosen),
            forcing=self.forcing and replace(self.forcing, effects=cut(self.forcing.effects)),
            erred=self.erred and Yardstick(*map(cut, self.erred)),
            **{n: cut(getattr(self, n)) for n in ("depletion", "deviation", "highest_rate")},
        )

    def catch_at(self, rate: float | Floats) -> Floats:
        """Return what this year would yield at a fishing rate."""
        return self.dynamics.under_rate(self.depletion, rate)[1]

    def under(
        self, harvest: Harvest, shock: float | Floats = 1.0, extinct: float | Floats = 0.0
    ) -> Self:
        """Return the draws a year later. ``shock`` is that year's row of ``shocks``.

        A draw whose B/K falls under ``extinct`` is empty from then on.
        """
        depletion = harvest.leaves(self.dynamics, self.depletion)
        depletion *= shock
        if self.births is not None:
            bag, expected = harvest.catch(self.dynamics, self.depletion, depletion), depletion
            animals = self.births.animals_after(
                self.year, self.biomass, expected * self.capacity, bag
            )
            depletion = animals / self.capacity
        depletion *= depletion >= extinct
        return replace(self, year=self.year + 1, depletion=depletion)

    def _next_deviation(self, deviation: Floats, rng: np.random.Generator) -> Floats:
        dynamics = self.dynamics
        return dynamics.rho * deviation + dynamics.sigma * rng.standard_normal(len(dynamics))

    def after(self, catch: float | Floats, rng: np.random.Generator) -> Self:
        """Return the draws a year later, with this catch taken and fresh process error."""
        deviation = self._next_deviation(self.deviation, rng)
        shift, forcing = np.zeros(1), self.forcing
        if forcing is not None:
            shift, forcing = forcing.shift(0, rng), replace(forcing, coming=forcing.coming[:, 1:])
        later = self.under(Quota(catch), np.exp(deviation + shift))
        return replace(later, deviation=deviation, forcing=forcing)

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

    def with_sigma(self, sigma: Floats) -> Self:
        return replace(self, dynamics=replace(self.dynamics, sigma=sigma))

    def without_process_error(self) -> Self:
        zeros = np.zeros(len(self.dynamics))
        return replace(self.with_sigma(zeros), deviation=zeros, forcing=None, births=None)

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
    def rate(self) -> Floats:
        return self.harvest.rate(self.start.dynamics, self.start.depletion, self.end.depletion)

    @property
    def f_fmsy(self) -> Floats:
        return self.rate / self.start.fmsy

    @property
    def model_only(self) -> Self:
        return replace(self, start=self.start.model_only, end=self.end.model_only)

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
