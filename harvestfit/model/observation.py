"""How the indices are observed: log I = log q + β log B(t + timing) + t log(1 + creep) + error."""

import math
from dataclasses import dataclass

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.presets import preset_of
from harvestfit.stock import Stock


@dataclass(frozen=True)
class Link:
    """When in the year an index is taken, its power β of biomass, and its yearly log ``drift``."""

    timing: float
    beta: float
    drift: float


def links_of(stock: Stock) -> list[Link]:
    usual = preset_of(stock).timing
    chosen = [stock.settings.of_index(index.name) for index in stock.indices]
    return [
        Link(usual if s.timing is None else s.timing, s.hyperstability, math.log1p(s.creep))
        for s in chosen
    ]


def stated_variances(stock: Stock) -> Floats:
    """Return se² by index and year. A year without one takes the median of its index."""
    variances = np.zeros((len(stock.indices), len(stock.years)))
    for row, index in zip(variances, stock.indices, strict=True):
        if index.se is not None and np.isfinite(index.se).any():
            row[:] = np.where(np.isfinite(index.se), index.se, np.nanmedian(index.se)) ** 2
    return variances
