"""How the true stock shows in the indices of a simulated future, and how late."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.worlds import World
from harvestfit.arrays import Floats
from harvestfit.inference.fit import Fit
from harvestfit.model.draws import Draws
from harvestfit.model.observation import links_of
from harvestfit.seeds import stream
from harvestfit.stock import Index, Stock

ASSUMED_SD = 0.2
"""The log sd of the yearly survey that a stock from parameters is taken to have."""

_LONGEST_LAG = 2
_LEAST_SHARE = 1e-4  # What an index still shows of an empty stock, as a share of its start.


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


def lag_of(stock: Stock) -> int:
    """Return the years from the newest data to the advice. It is kept up in the future."""
    return min(stock.advice_year - int(stock.years[-1]), _LONGEST_LAG) if stock.has_table else 1


def _plain_log_q(index: Index, draws: Draws) -> Floats:
    """Scale an index by its last five values, for pooled draws whose scenario left it out."""
    recent = np.flatnonzero(index.seen)[-5:]
    ratios = np.log(index.values[recent, None] / draws.dynamics.K) - draws.log_depletion[recent]
    return ratios.mean(axis=0)


def future_indices(fit: Fit, chosen: Any) -> list[FutureIndex]:
    """Return every index as the ``chosen`` draws have it, on the schedule of its last years."""
    stock, draws = fit.stock, fit.draws.select(chosen)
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


class Observer:
    """Watches the true biomass, and writes into the record what a manager would learn of it."""

    def __init__(self, stock: Stock, indices: list[FutureIndex], world: World) -> None:
        self.record = FisheryRecord.of(stock)
        self._indices, self._world = indices, world
        self._first_year, self._lag = stock.advice_year, max(lag_of(stock), 1)
        # Each index has a stream of its own, so that every rule and world meets the same errors.
        self._streams = [stream(stock.settings.seed, f"observation {i.name}") for i in indices]
        self._errors: list[list[Floats]] = []
        self._log_biomass: list[Floats] = []

    def begin_year(self, biomass: Floats) -> None:
        """Move the record on to the start of the next year, at which the stock is ``biomass``."""
        t, path, record = len(self._log_biomass), self._log_biomass, self.record
        least = _LEAST_SHARE * np.exp(path[0]) if path else 1e-100
        path.append(np.log(np.maximum(biomass, least)))
        self._errors.append([rng.standard_normal(len(biomass)) for rng in self._streams])
        record.year, late = self._first_year + t, t - self._lag
        for i, index in enumerate(self._indices):
            values = record.indices.setdefault(index.name, {})
            record.preseason[index.name] = values.get(record.year, self._reading(i, t, path[t]))
            if index.early and index.is_taken(record.year):
                values[record.year] = record.preseason[index.name]
            elif not index.early and late >= 0 and index.is_taken(self._first_year + late):
                seen = (1 - index.timing) * path[late] + index.timing * path[late + 1]
                values[self._first_year + late] = self._reading(i, late, seen)

    def _reading(self, i: int, t: int, log_biomass: Floats) -> Floats:
        index, world, first = self._indices[i], self._world, self._log_biomass[0]
        shown = first + world.hyperstability * (log_biomass - first)
        drift = t * (index.drift + math.log1p(world.creep))
        return np.exp(index.level + index.beta * shown + drift + index.sd * self._errors[t][i])
