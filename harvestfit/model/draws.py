"""Draws of a stock's parameters and of its path through the years."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.model.dynamics import Dynamics

PATH_DECIMALS = 9
"""Paths are rounded so, and can then be worked back exactly from biomass and K."""


def one_or_each(values: NDArray[Any]) -> Any:
    """Return the value that all draws share, or else the values as they are."""
    return values[0].item() if (values == values[0]).all() else values


@dataclass(frozen=True, eq=False)
class Draws:
    """Named arrays whose last axis is the draw, and the ``catch`` of each year.

    ``values`` has every parameter, ``log_q`` by index, and ``log_depletion``: log B/K at the start
    of each year, up to the year after the last. A stock from parameters has one year and no index.
    Where they apply, it also has by year ``catch_factor``, true catch over recorded, and
    ``growth_shift``, what the covariates add to log growth.
    """

    values: dict[str, Floats]
    catch: Floats

    def __len__(self) -> int:
        return len(self.values["r"])

    def select(self, chosen: Any) -> Self:
        """Return the draws at a slice, or at an array of positions."""
        return replace(self, values={name: v[..., chosen] for name, v in self.values.items()})

    @cached_property
    def dynamics(self) -> Dynamics:
        r, capacity, sigma, rho, shape = (
            self.values[n] for n in ["r", "K", "sigma", "rho", "shape"]
        )
        return Dynamics(
            r, capacity, sigma, rho, one_or_each(shape), one_or_each(self.values["discrete"] > 0)
        )

    @property
    def log_depletion(self) -> Floats:
        return self.values["log_depletion"]

    @property
    def log_q(self) -> Floats:
        return self.values["log_q"]

    @property
    def tau(self) -> Floats:
        return self.values["tau"]

    @property
    def beta(self) -> Floats:
        """The power of biomass that each index follows."""
        return self.values["hyperstability"]

    @cached_property
    def drift(self) -> Floats:
        """What creep adds to each log index in a year."""
        return np.log1p(self.values["creep"])

    @cached_property
    def removals(self) -> Floats:
        """The true catch, by year and draw; with one column if all draws share it."""
        return self.catch[:, None] * self.values.get("catch_factor", 1.0)

    def catch_factor(self, t: int) -> float | Floats:
        return self.values["catch_factor"][t] if "catch_factor" in self.values else 1.0

    def growth_shift(self, t: int) -> float | Floats:
        return self.values["growth_shift"][t] if "growth_shift" in self.values else 0.0

    def depletion(self, t: int) -> Floats:
        return np.exp(self.log_depletion[t])

    def b_bmsy(self, t: int) -> Floats:
        """Return B / Bmsy at the start of year t, counted from 0."""
        return self.depletion(t) / self.dynamics.msy_depletion

    def f_fmsy(self, t: int, catch: float | None = None) -> Floats:
        """Return F / Fmsy over year t, with the catch that was fitted or with another."""
        taken = (self.catch[t] if catch is None else catch) * self.catch_factor(t)
        ends = self.depletion(t), self.depletion(t + 1)
        return self.dynamics.fishing_rate(taken, *ends) / self.dynamics.fmsy

    def deviation(self, t: int) -> Floats:
        """Return the process error that brought each draw to the start of year t."""
        deviation = np.zeros(len(self))
        if t > 0:
            expected = self.dynamics.under_quota(self.depletion(t - 1), self.removals[t - 1])
            expected *= np.exp(self.growth_shift(t - 1))
            alive = expected > 0
            deviation[alive] = np.log(self.depletion(t)[alive] / expected[alive])
        return deviation
