"""How the true stock shows in the indices of a simulated future, and how late."""

import numpy as np

from harvestfit.advice.record import FisheryRecord
from harvestfit.advice.worlds import World
from harvestfit.arrays import Floats
from harvestfit.inference.updating.indices import FutureIndex
from harvestfit.seeds import stream
from harvestfit.stock import Stock

_LONGEST_LAG = 2
_LEAST_SHARE = 1e-4  # What an index still shows of an empty stock, as a share of its start.


def lag_of(stock: Stock) -> int:
    """Return the years from the newest data to the advice. It is kept up in the future."""
    return min(stock.advice_year - int(stock.years[-1]), _LONGEST_LAG) if stock.has_table else 1


class Observer:
    """Watches the true biomass, and writes into the record what a manager would learn of it."""

    def __init__(self, stock: Stock, indices: list[FutureIndex], world: World, seed: int) -> None:
        self.record = FisheryRecord.of(stock)
        self._indices, self._world = indices, world
        self._first_year, self._lag = stock.advice_year, max(lag_of(stock), 1)
        # Each index has a stream of its own, so that every rule and world meets the same errors.
        self._streams = [stream(seed, f"observation {i.name}") for i in indices]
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
        world, first = self._world, self._log_biomass[0]
        shown = first + world.hyperstability * (log_biomass - first)
        return self._indices[i].reading(shown, t, self._errors[t][i]) * (1 + world.creep) ** t
