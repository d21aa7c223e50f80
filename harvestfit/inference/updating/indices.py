"""The indices of the years to come, as each of the fit's own draws would give them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit
from harvestfit.model.draws import Draws
from harvestfit.model.observation import links_of
from harvestfit.stock import Index

ASSUMED_SD = 0.2
"""The log sd of the yearly survey that a stock from parameters is taken to have."""


@dataclass(frozen=True, eq=False)
class FutureIndex:
    """An index in some draws: log I = level + β log B + drift · (years since the advice year).

    One that is ``running`` is taken every ``gap`` years from ``last_year``. An ``early`` one is
    taken at the start of the year, in time for that year's quota.
    """

    name: str
    level: Floats
    beta: Floats
    drift: Floats
    sd: Floats
    timing: float = 0.5
    running: bool = True
    early: bool = False
    last_year: int = 0
    gap: int = 1

    def is_taken(self, year: int) -> bool:
        return self.running and year > self.last_year and (year - self.last_year) % self.gap == 0

    def reading(self, log_biomass: Floats, ahead: int, error: Floats) -> Floats:
        """Return its value ``ahead`` years after the advice year. ``error`` is standard normal."""
        return np.exp(self.level + self.beta * log_biomass + ahead * self.drift + self.sd * error)


def _plain_log_q(index: Index, draws: Draws) -> Floats:
    """Scale an index by its last five values, for pooled draws whose scenario left it out."""
    recent = np.flatnonzero(index.seen)[-5:]
    ratios = np.log(index.values[recent, None] / draws.dynamics.K) - draws.log_depletion[recent]
    return ratios.mean(axis=0)


def future_indices(fit: Fit, chosen: Any = slice(None)) -> list[FutureIndex]:
    """Return every index as the ``chosen`` draws have it, on the schedule of its last years."""
    stock, draws = fit.stock, fit.model_only.draws.select(chosen)
    if not stock.has_table:
        zero = np.zeros(len(draws))
        return [FutureIndex("survey", zero, zero + 1, zero, zero + ASSUMED_SD, last_year=-1)]
    ahead, indices = stock.advice_year - int(stock.years[0]), []
    for i, (index, link) in enumerate(zip(stock.indices, links_of(stock), strict=True)):
        years = stock.years[index.taken]
        unused, sd = np.isnan(draws.log_q[i]), fit.observation_sd(i, len(stock.years))
        level = draws.log_q[i] + ahead * draws.drift[i]
        future = FutureIndex(
            name=index.name,
            level=np.where(unused, _plain_log_q(index, draws), level),
            beta=np.where(unused, 1.0, draws.beta[i]),
            drift=np.where(unused, 0.0, draws.drift[i]),
            sd=np.where(
                unused, np.median(sd[sd >= 0]) if (sd >= 0).any() else ASSUMED_SD, sd[chosen]
            ),
            timing=link.timing,
            running=index in stock.running_indices,
            early=years[-1] == stock.advice_year,
            last_year=int(years[-1]),
            gap=int(np.median(np.diff(years[-6:]))) if len(years) > 1 else 1,
        )
        indices.append(future)
    return indices
