"""Peels: refits of the stock as it was known before each of its last index values."""

from dataclasses import dataclass, field

import numpy as np

from harvestfit.checks.refits import refit
from harvestfit.inference.fit import Fit
from harvestfit.stock import MIN_INDEX_YEARS, Stock

PEELS = 5

Status = dict[str, dict[int, float]]
"""The medians of ``B_Bmsy`` and of ``F_Fmsy``, by year."""


@dataclass(frozen=True)
class Peel:
    """The stock as it was assessed in ``year``, or why it could not be.

    ``forecast`` is each index's median log value for the next year, given that year's catch.
    """

    year: int
    unusable: str | None
    status: Status = field(default_factory=dict)
    forecast: dict[str, float] = field(default_factory=dict)


def median_status(fit: Fit) -> Status:
    """Return the fit's median B/Bmsy and F/Fmsy in each year."""
    return {
        name: {year: float(np.median(of(year))) for year in fit.years}
        for name, of in (("B_Bmsy", fit.b_bmsy), ("F_Fmsy", fit.f_fmsy))
    }


def peels_of(stock: Stock) -> list[Peel]:
    """Return the peels, newest first. Each drops one more year that has an index value.

    Each starts from the one before it in time, so nothing later reaches its priors or its sampler.
    """
    observed = stock.years[np.any([index.seen for index in stock.indices], axis=0)]
    peels, earlier = [], None
    for year in (observed[-PEELS:] - 1).tolist():
        known = stock.until(year)
        if not known.indices or known.index_years < MIN_INDEX_YEARS or not np.nansum(known.catch):
            peels.append(Peel(year, "short"))
            continue
        earlier = refit(known, near=earlier)
        next_catch = stock.fitted_catch[len(known.years)]
        if earlier is None:
            peels.append(Peel(year, "unconverged"))
        else:
            peels.append(Peel(year, None, median_status(earlier), earlier.forecast(next_catch)))
    return peels[::-1]
