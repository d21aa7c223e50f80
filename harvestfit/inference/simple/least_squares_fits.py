"""The least-squares stage: the quick, familiar fits that stand beside the state-space one."""

from dataclasses import dataclass
from typing import Any

from harvestfit.inference.simple.least_squares import Solution, fit_catch_driven, fit_curve
from harvestfit.inference.simple.population import Population
from harvestfit.stock import Stock


@dataclass(frozen=True, eq=False)
class LeastSquaresFits:
    """The curve, and the catch-driven fit: with q free, and at a stated catchability."""

    curve: Solution
    free_q: Solution
    stated_q: Solution | None
    catchability: float | None

    @property
    def catch_driven(self) -> Solution:
        return self.stated_q or self.free_q

    def catch_driven_summary(self) -> dict[str, Any]:
        if self.stated_q is None:
            return self.free_q.summary() | {"q_stated": False, "free_q": None}
        q = {"value": self.catchability, "se": None, "interval": [self.catchability] * 2}
        return self.stated_q.summary() | {"q": q, "q_stated": True, "free_q": self.free_q.summary()}


def fit_by_least_squares(stock: Stock, population: Population) -> LeastSquaresFits:
    """Return the curve's fit and the catch-driven ones, through the population series."""
    log_residuals, stated = stock.settings.curve.residuals == "log", population.catchability
    return LeastSquaresFits(
        curve=fit_curve(population, log_residuals),
        free_q=fit_catch_driven(population, stock.fitted_catch, log_residuals, free_q=True),
        stated_q=None
        if stated is None
        else fit_catch_driven(population, stock.fitted_catch, log_residuals, free_q=False),
        catchability=stated,
    )
