"""A counted population's prior on its size: flat on the log of that when it was first surveyed.

After a bottleneck, only a sliver of the values of K leaves any animals alive, and the sliver is
the thinner the faster they breed. A prior that is flat on log K then drags r down. Whale
assessments avoid that by the "backwards" method (Butterworth and Punt 1995, Report of the
International Whaling Commission 45:303), and this term is that change of variable.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.model.draws import Draws
from harvestfit.model.wildlife import largest_size
from harvestfit.stock import Stock

_ROOM = 1.5  # The log sd of the half-normal prior on K over the largest size.
_OVERSHOOT = 0.1  # The log sd by which the largest size may be over K.


def log_stretch(draws: Draws, year: int) -> Floats:
    """Return log(d log N / d log K) for the size N at the start of a year, counted from 0.

    That is 1, plus each earlier year's catch rate as the years between have magnified it.
    """
    dynamics, depletion = draws.dynamics, np.exp(draws.log_depletion[:year])
    rates = draws.removals[:year] / (depletion * dynamics.K)
    crowding = dynamics.r * depletion ** (dynamics.shape - 1)
    ratios = np.exp(np.diff(draws.log_depletion[: year + 1], axis=0))
    slopes = np.log(np.abs(1 + (rates - crowding) / ratios))
    later = slopes.sum(axis=0) - slopes.cumsum(axis=0)
    return np.log1p(np.sum(rates / ratios * np.exp(later), axis=0))


@dataclass(frozen=True)
class CountedTerm:
    """``first_survey`` counts years from 0. ``largest`` is the largest count, in the fit's unit."""

    first_survey: int
    largest: float
    name: str = "counted"

    def log_density(self, draws: Draws) -> Floats:
        room = -draws.log_depletion.max(axis=0)
        under_count = np.minimum(np.log(draws.dynamics.K) - math.log(self.largest), 0.0)
        unseen = np.maximum(room, 0.0) / _ROOM
        return log_stretch(draws, self.first_survey) - 0.5 * (
            unseen**2 + (under_count / _OVERSHOOT) ** 2
        )

    def describe(self) -> dict[str, Any]:
        return {"scale": _ROOM, "source": "preset"}


def term(stock: Stock) -> CountedTerm | None:
    """Return the term for a counted population, unless its K or MSY has a stated prior."""
    priors = stock.settings.priors
    if not stock.settings.is_wildlife or priors.K or priors.MSY:
        return None
    first = min((int(np.argmax(index.seen)) for index in stock.indices), default=0)
    return CountedTerm(first, largest_size(stock) / stock.scale)
