"""The population series: one index, over its catchability where that is stated."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.stock import MIN_INDEX_YEARS, Stock


@dataclass(frozen=True, eq=False)
class Population:
    """The series that the two simple fits go through, with NaN in years that have no value."""

    index: str
    years: NDArray[np.int64]
    cpue: Floats
    catchability: float | None

    @property
    def values(self) -> Floats:
        """The population, in the unit of catch; or the index itself, without a catchability."""
        return self.cpue / (self.catchability or 1.0)

    @property
    def seen(self) -> NDArray[np.intp]:
        """The positions of the years that have a value."""
        return np.flatnonzero(np.isfinite(self.cpue))

    @property
    def long_enough(self) -> bool:
        return len(self.seen) >= MIN_INDEX_YEARS


def population_of(stock: Stock) -> Population | None:
    """Use the index with a stated catchability, else CPUE from effort, else the longest index."""
    settings = stock.settings
    used = [index for index in stock.indices if settings.of_index(index.name).use]
    if not used:
        return None
    index = max(
        used,
        key=lambda index: (
            settings.of_index(index.name).catchability is not None,
            stock.effort is not None and index is stock.indices[0],
            index.seen.sum(),
        ),
    )
    return Population(
        index.name, stock.years, index.values, settings.of_index(index.name).catchability
    )
