"""Peels: refits of the stock as it was known in earlier years."""

from dataclasses import dataclass

import numpy as np

from harvestfit.checks.check import REFIT_ESS
from harvestfit.inference.fit import Fit
from harvestfit.inference.fitting import fit_stock
from harvestfit.seeds import stream
from harvestfit.stock import MIN_INDEX_YEARS, Stock

PEELS = 5


@dataclass(frozen=True)
class Peel:
    """The stock as it was assessed in ``year``, or why it could not be.

    ``forecast`` is each index's median log value for the next year, given that year's catch.
    """

    year: int
    unusable: str | None
    b_bmsy: dict[int, float]
    forecast: dict[str, float]


def median_status(fit: Fit) -> dict[int, float]:
    return {year: float(np.median(fit.b_bmsy(year))) for year in fit.years}


def _peel(fit: Fit, next_catch: float) -> Peel:
    known, year = fit.stock, fit.years[-1]
    t, start = len(known.years), fit.start(year + 1)
    end = start.after(next_catch, stream(known.settings.seed, "hindcast"))
    alive = end.depletion > 0
    ends = np.log(start.depletion), np.log(np.where(alive, end.depletion, 1.0))
    forecast = {
        index.name: float(np.median(fit.log_index(i, t, ends)[alive]))
        for i, index in enumerate(known.indices)
        if alive.any()
    }
    return Peel(year, None, median_status(fit), forecast)


def peels_of(stock: Stock) -> list[Peel]:
    """Return the peels, newest first.

    Each starts from the one before it in time, so nothing later reaches its priors or its sampler.
    """
    peels, earlier, last = [], None, int(stock.years[-1])
    for year in range(last - PEELS, last):
        known = stock.until(year)
        if not known.indices or known.index_years < MIN_INDEX_YEARS or not np.nansum(known.catch):
            peels.append(Peel(year, "short", {}, {}))
            continue
        fit = fit_stock(known, REFIT_ESS, near=earlier)
        earlier = fit if fit.converged else None
        next_catch = stock.removals[len(known.years)]
        peels.append(_peel(fit, next_catch) if fit.converged else Peel(year, "unconverged", {}, {}))
    return peels[::-1]
