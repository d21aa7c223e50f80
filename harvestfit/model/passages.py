"""Watchers of a projection, which note the year in which each draw first passes a level."""

import math
from dataclasses import replace

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.compiled import kernel
from harvestfit.model.dynamics import Flags
from harvestfit.model.harvest import Harvest, Rate
from harvestfit.model.state import FishedYear, StockState


def _each(value: float | Floats, size: int) -> Floats:
    return value if isinstance(value, np.ndarray) else np.full(size, value, float)


@kernel
def _note(
    after: Floats, level: Floats, rising: bool, year: int, before: Floats, years: Floats, at: Floats
) -> None:
    for i in range(len(after)):
        passes = (years[i] == math.inf) & ((after[i] >= level[i]) == rising)
        years[i], at[i] = (year, before[i]) if passes else (years[i], at[i])


class Passage:
    """When B/K first falls under a level, or rises to it.

    ``years`` has the end of that year, counted from the start, and is infinite until then.
    """

    def __init__(self, start: StockState, level: float | Floats, rising: bool = False) -> None:
        self._start, self._level, self._rising = start, _each(level, len(start)), rising
        self.years = np.where((start.depletion >= level) == rising, 0.0, np.inf)
        self._before, self._harvests = np.zeros(len(start)), list[Harvest]()

    def watch(self, year: FishedYear) -> None:
        self._harvests.append(year.harvest)
        count, ends = len(self._harvests), (year.start.depletion, year.end.depletion)
        _note(ends[1], self._level, self._rising, count, ends[0], self.years, self._before)

    def moments(self) -> Floats:
        """Return ``years``, with the exact moment within the year where a formula gives it."""
        timed, moments = np.flatnonzero(self._before > 0), self.years.copy()
        if len(timed) and self._start.dynamics.has_closed_form:
            amounts = np.array([each.amount for each in self._harvests])
            year = moments[timed].astype(int) - 1
            amount = amounts[year, timed] if amounts.ndim == 2 else amounts[year]
            within = replace(self._harvests[0], amount=amount).years_to(
                self._start.dynamics.select(timed), self._before[timed], self._level[timed]
            )
            moments[timed] += np.clip(within, 1e-9, 1.0) - 1
        return moments


@kernel
def _note_strain(
    catch: Floats, most: Floats, before: Floats, after: Floats, discrete: Flags, year: int,
    years: Floats,
) -> None:  # fmt: skip
    """Note where the catch is over ``most`` times the mean B/K of ``Dynamics.fishing_rate``."""
    for i in range(len(after)):
        a, b = before[i], after[i]
        # The mean lies between the two ends, so few draws need its logarithm.
        if (years[i] == math.inf) & (catch[i] > most[i] * min(a, b)):
            mean = a if discrete[i] or a == b else (b - a) / math.log(b / a)
            if b == 0 or catch[i] > most[i] * mean:
                years[i] = year


class Strain:
    """When F first exceeds a ``ceiling``. ``years`` is as a ``Passage`` has it."""

    def __init__(self, start: StockState, ceiling: Floats) -> None:
        self._start, self._ceiling, self._most = start, ceiling, ceiling * start.capacity
        self.years = np.full(len(start), np.inf)

    def watch(self, year: FishedYear) -> None:
        count, amount = year.end.year - self._start.year, year.harvest.amount
        if isinstance(year.harvest, Rate):
            self.years[(amount > self._ceiling) & (self.years > count)] = count
        else:
            ends, discrete = (
                (year.start.depletion, year.end.depletion),
                self._start.dynamics.laws[1],
            )
            _note_strain(
                _each(amount, len(discrete)), self._most, *ends, discrete, count, self.years
            )
