"""The two least-squares fits of logistic growth: the curve, and growth less the catch."""

import itertools
import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.compiled import kernel
from harvestfit.inference.simple.population import Population
from harvestfit.inference.simple.profile import Estimate, LeastSquares, Quantity
from harvestfit.theory.step import quota_step

_MAX_R = 20.0
_REMNANT = 1e-3  # What is left of an emptied stock, so that its log residuals stay finite.


@dataclass(frozen=True, eq=False)
class Solution:
    """One fit. ``fitted`` has a value for each year of the stock, from ``first_year`` on."""

    estimates: dict[str, Estimate]
    rss: float
    first_year: int
    fitted: Floats

    def summary(self) -> dict[str, Any]:
        sides = {name: e.open_side for name, e in self.estimates.items() if e.open_side}
        return {
            **{name: asdict(estimate) for name, estimate in self.estimates.items()},
            "rss": self.rss,
            "undetermined": list(sides),
            "undetermined_sides": sides,
            "first_year": self.first_year,
        }


@kernel
def _stock_path(parameters: Floats, catch: Floats) -> Floats:
    """Return the stock at the start of each year, from log P0, log r and log K."""
    r, capacity = min(math.exp(parameters[1]), _MAX_R), math.exp(parameters[2])
    u = math.exp(parameters[0]) / capacity
    path = np.empty(len(catch))
    for t in range(len(catch)):
        path[t] = u * capacity
        u = max(quota_step(u, r, catch[t] / capacity, 1.0), _REMNANT * min(u, 1.0), 1e-30)
    return path


def _solve(
    population: Population, catch: Floats, log_residuals: bool, free_q: bool, first: int = 0
) -> Solution:
    """Return the fit to the years from position ``first``. With ``free_q``, q is estimated too."""
    seen = population.seen
    top = float(population.values[seen].max())
    unit = 8 * float(catch.max()) if free_q else top
    observed, removals = (population.values[seen] / top).round(12), (catch[first:] / unit).round(12)
    positions = seen - first

    def predict(parameters: Floats) -> Floats:
        path = _stock_path(parameters, removals)
        return path * math.exp(parameters[3]) if free_q else path

    def residuals(parameters: Floats) -> Floats:
        predicted = predict(parameters)[positions]
        return np.log(predicted / observed) if log_residuals else predicted - observed

    def start(depletion: float, r: float, capacity: float) -> Floats:
        if not free_q:
            return np.log([observed[0] * math.sqrt(depletion), r, capacity])
        parameters = np.log([depletion * capacity, r, capacity, 1.0])
        parameters[3] = np.mean(np.log(observed / predict(parameters)[positions]))
        return parameters

    grid = itertools.product((0.3, 0.6, 1.0), (0.05, 0.15, 0.3, 0.6, 1.2), 2.0 ** np.arange(-2, 5))
    problem = LeastSquares(residuals, [start(*point) for point in grid])
    rest = (0.0,) * free_q
    quantities = {
        "P0": Quantity((1, 0, 0, *rest), unit),
        "r": Quantity((0, 1, 0, *rest), 1.0, ceiling=math.log(_MAX_R)),
        "K": Quantity((0, 0, 1, *rest), unit),
        "MSY": Quantity((0, 1, 1, *rest), unit / 4),
    }
    if free_q:
        quantities["q"] = Quantity((0, 0, 0, 1), top * (population.catchability or 1.0) / unit)
    estimates = problem.estimates(quantities)
    fitted = np.concatenate([np.full(first, np.nan), top * predict(problem.best)])
    rss = problem.rss * (1.0 if log_residuals else top**2)
    return Solution(estimates, rss, int(population.years[first]), fitted)


def fit_curve(population: Population, log_residuals: bool) -> Solution:
    """Return the unharvested logistic curve's fit, from the first year that has a value."""
    no_catch = np.zeros(len(population.years))
    return _solve(population, no_catch, log_residuals, False, first=int(population.seen[0]))


def fit_catch_driven(
    population: Population, catch: Floats, log_residuals: bool, free_q: bool
) -> Solution:
    """Return the fit of dB/dt = r B (1 − B/K) − C. Unless ``free_q``, q is the stated one."""
    return _solve(population, catch, log_residuals, free_q)
