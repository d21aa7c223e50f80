"""How the indices are observed: log I = log q + β log B(t + f) + t log(1 + creep) + error.

An index is taken a share f of the way through the year, and log B there is interpolated between
the year's two ends. Process error comes all through the year, so the stock strays from that line as
a Brownian bridge does, and the error's variance is se² + τ² + β² σ² f (1 − f). Without the last
part, a precise index would fix only the mean of the two ends, and let them zigzag about it.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.model.draws import Draws
from harvestfit.model.presets import preset_of
from harvestfit.settings.fitting import CreepRange
from harvestfit.settings.values import typical
from harvestfit.stock import Index, Stock

# A zero that means "low" is read as this share of the smallest value seen, with this log sd. That
# puts it between a fortieth and two fifths of that value, with a chance of 95%.
_LOW_SHARE, _LOW_SD = 0.1, 0.7


@dataclass(frozen=True)
class Link:
    """When in the year an index is taken, its power β of biomass, and its yearly log ``drift``.

    Where the last two are estimated, these are the centres of their priors.
    """

    timing: float
    beta: float
    drift: float


def links_of(stock: Stock) -> list[Link]:
    """Return each index's link. Timing is the settings', else the table's, else the preset's."""
    links = []
    for index in stock.indices:
        stated = stock.settings.of_index(index.name)
        timings = stated.timing, index.timing, preset_of(stock).timing
        creep = (
            sum(stated.creep.range) / 2 if isinstance(stated.creep, CreepRange) else stated.creep
        )
        timing = next(timing for timing in timings if timing is not None)
        links.append(Link(timing, typical(stated.hyperstability), math.log1p(creep)))
    return links


def _low_years(stock: Stock, index: Index) -> NDArray[np.bool_] | None:
    means_low = stock.settings.of_index(index.name).zeros == "low"
    return index.zero if means_low else None


def as_observed(stock: Stock, in_use: Collection[str] | None = None) -> Stock:
    """Return the stock as a fit sees it: only the indices in use, with low zeros filled in.

    The settings say which those are, unless scenarios have said otherwise with ``in_use``.
    """
    indices = []
    for index in stock.indices:
        if stock.settings.of_index(index.name).use if in_use is None else index.name in in_use:
            low = _low_years(stock, index)
            if low is not None and (positive := index.values[index.seen & ~low]).size:
                index = replace(
                    index, values=np.where(low, _LOW_SHARE * positive.min(), index.values)
                )
            indices.append(index)
    return replace(stock, indices=tuple(indices))


def stated_variances(stock: Stock) -> Floats:
    """Return the variance that is known in advance, by index and year.

    A year without a standard error takes the median of its index's.
    """
    variances = np.zeros((len(stock.indices), len(stock.years)))
    for row, index in zip(variances, stock.indices, strict=True):
        if index.se is not None and np.isfinite(index.se).any():
            row[:] = np.where(np.isfinite(index.se), index.se, np.nanmedian(index.se)) ** 2
        row += stock.settings.of_index(index.name).fixed_error ** 2
        if (low := _low_years(stock, index)) is not None:
            row[low] += _LOW_SD**2
    return variances


class IndexModel:
    """How each draw expects the stock's indices to read. Years ``t`` are counted from 0."""

    def __init__(self, stock: Stock, draws: Draws) -> None:
        self._stock, self._draws, self._log_k = stock, draws, np.log(draws.dynamics.K)
        self._timings = draws.values.get("timing", [link.timing for link in links_of(stock)])
        self._variances = stated_variances(stock)

    def log_mean(self, index: int, t: int, ends: tuple[Floats, Floats] | None = None) -> Floats:
        """Return the expected log index. ``ends`` replace the year's first and last log B/K."""
        draws, timing = self._draws, self._timings[index]
        first, last = draws.log_depletion[t : t + 2] if ends is None else ends
        log_biomass = self._log_k + (1 - timing) * first + timing * last
        return draws.log_q[index] + draws.beta[index] * log_biomass + t * draws.drift[index]

    def sd(self, index: int, t: int) -> Floats:
        """Return the log sd of the index's error. Years after the table take its usual one."""
        variances, values = self._variances[index], self._draws.values
        stated = variances[t] if t < len(variances) else np.median(variances)
        own = self._stock.settings.of_index(self._stock.indices[index].name)
        if "scenario" in values:  # Each draw has its scenario's settings in place of the stock's.
            stated = np.maximum(stated - own.fixed_error**2, 0) + values["fixed_error"][index] ** 2
        weight = values["index_weight"][index] if "scenario" in values else own.weight
        draws, timing = self._draws, self._timings[index]
        within_year = (draws.beta[index] * draws.dynamics.sigma) ** 2 * timing * (1 - timing)
        return np.sqrt((stated + draws.tau[index] ** 2 + within_year) / weight)
