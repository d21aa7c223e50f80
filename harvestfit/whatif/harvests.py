"""Harvests that do not change with time, solved exactly where the theory has a closed form."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from harvestfit import theory
from harvestfit.theory import Equilibrium, Growth
from harvestfit.theory._arguments import Values


class Harvest(ABC):
    """A yearly catch H(x), and what it does to a stock with a given growth law."""

    @abstractmethod
    def __call__(self, x: Values) -> Values: ...

    def stock(self, growth: Growth, x0: float, t: Values) -> Values:
        return theory.harvest_path(growth, x0, lambda _, x: self(x), t, max_step=np.inf)

    def time_to(self, growth: Growth, x0: float, x: float) -> float:
        return theory.harvest_time_to_level(growth, x0, self, x)

    def equilibria(self, growth: Growth) -> list[Equilibrium]:
        return theory.harvest_equilibria(growth, self)

    def limit(self, growth: Growth, x0: float) -> float:
        """Return where the stock ends: at the next equilibrium in the direction that it moves."""
        levels = [point.stock for point in self.equilibria(growth)]
        change = growth(x0) - self(x0)
        resting = [level for level in levels if abs(level - x0) <= 1e-14 * x0]
        if resting or x0 == 0 or change == 0:
            return min(resting, default=x0)
        if change > 0:
            return min((level for level in levels if level > x0), default=np.inf)
        return max((level for level in levels if level < x0), default=0.0)

    def _at(self, growth: Growth, *levels: float) -> list[Equilibrium]:
        return [Equilibrium.at(x, lambda x: growth(x) - self(x)) for x in levels if x > 0]


@dataclass(frozen=True)
class Quota(Harvest):
    """The same catch every year. A closure is a quota of zero."""

    h: float

    def __call__(self, x: Values) -> float:
        return self.h

    def stock(self, growth: Growth, x0: float, t: Values) -> Values:
        if growth.law == "logistic":
            return theory.quota_stock(growth.r, growth.K, x0, self.h, t)
        return super().stock(growth, x0, t)

    def time_to(self, growth: Growth, x0: float, x: float) -> float:
        if growth.law == "logistic":
            return theory.quota_time_to_level(growth.r, growth.K, x0, self.h, x)
        return super().time_to(growth, x0, x)

    def equilibria(self, growth: Growth) -> list[Equilibrium]:
        threshold, stable = growth.quota_equilibria(self.h)
        if threshold == stable:
            return [Equilibrium(stable, 0.0)]
        return self._at(growth, threshold, stable)


@dataclass(frozen=True)
class Rate(Harvest):
    """The same share of the stock every year."""

    F: float

    def __call__(self, x: Values) -> Values:
        return self.F * x

    def stock(self, growth: Growth, x0: float, t: Values) -> Values:
        if growth.law == "logistic":
            return theory.effort_stock(growth.r, growth.K, x0, self.F, t)
        return super().stock(growth, x0, t)

    def time_to(self, growth: Growth, x0: float, x: float) -> float:
        if growth.law == "logistic":
            return theory.effort_time_to_level(growth.r, growth.K, x0, self.F, x)
        return super().time_to(growth, x0, x)

    def equilibria(self, growth: Growth) -> list[Equilibrium]:
        if growth.law == "logistic":
            return self._at(growth, theory.effort_equilibrium(growth.r, growth.K, self.F))
        return [] if growth.law == "exponential" else super().equilibria(growth)


@dataclass(frozen=True)
class Firm(Harvest):
    """What one firm takes for profit, at the price a − b H and the cost k H^u / x^v."""

    a: float
    b: float
    k: float
    u: float = 2.0
    v: float = 1.0

    def __call__(self, x: Values) -> Values:
        return theory.firm_harvest(lambda H: self.a - 2 * self.b * H, self.k, self.u, self.v, x)

    def equilibria(self, growth: Growth) -> list[Equilibrium]:
        if growth.law != "exponential":
            return super().equilibria(growth)
        # The firm never takes more than a/2b, which a large enough stock outgrows.
        outgrown = self.a / (self.b * growth.r) if growth.r > 0 else None
        return theory.harvest_equilibria(growth, self, outgrown) if outgrown else []
