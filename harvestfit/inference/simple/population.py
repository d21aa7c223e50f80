"""The population series: one index, over its catchability where that is stated."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.settings.fitting import IndexSettings
from harvestfit.settings.values import typical
from harvestfit.stock import MIN_INDEX_YEARS, Index, Stock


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


def _catchability(stated: IndexSettings) -> float | None:
    """Return the stated catchability, which is 1 for an absolute survey or the share counted."""
    if stated.catchability is None and stated.q is None and stated.q_prior:
        return typical(stated.q_prior)
    return stated.catchability


def population_of(stock: Stock) -> Population | None:
    """Return the index with a stated catchability, else an absolute one, CPUE or the longest."""
    stated = {index.name: stock.settings.of_index(index.name) for index in stock.indices}

    def preference(index: Index) -> tuple[bool, bool, bool, int]:
        own, years = stated[index.name], int(index.seen.sum())
        is_scaled = _catchability(own) is not None and years >= MIN_INDEX_YEARS
        is_cpue = stock.effort is not None and index is stock.indices[0]
        return own.catchability is not None, is_scaled, is_cpue, years

    used = [index for index in stock.indices if stated[index.name].use]
    if not used:
        return None
    index = max(used, key=preference)
    return Population(index.name, stock.years, index.values, _catchability(stated[index.name]))
