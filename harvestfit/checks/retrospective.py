"""Refits without the last years: would the answer have been the same, and could it predict?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from harvestfit.checks.check import REFIT_ESS, Check, Result, reason, skipped
from harvestfit.inference.fit import Fit
from harvestfit.inference.fitting import fit_stock
from harvestfit.seeds import stream
from harvestfit.stock import MIN_INDEX_YEARS, Stock
from harvestfit.text import Message

PEELS = 5
_RHO_LIMITS = -0.15, 0.20
_RHO_LIMITS_SHORT_LIVED = -0.22, 0.30
_SHORT_LIVED_R = 0.8
_MIN_FORECASTS = 3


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


def mohns_rho(full: Mapping[int, float], peels: Sequence[Mapping[int, float]]) -> float:
    """Return the mean relative gap between each peel's last year and the full fit in that year.

    >>> round(mohns_rho({2010: 100, 2011: 90, 2012: 80}, [{2011: 99}, {2010: 120}]), 6)
    0.15
    """
    return float(np.mean([series[max(series)] / full[max(series)] - 1 for series in peels]))


def _left_out(peels: Sequence[Peel]) -> list[Message]:
    return [reason("retrospective", p.unusable, year=p.year) for p in peels if p.unusable]


def retrospective(fit: Fit, peels: Sequence[Peel]) -> Check:
    """Mohn's rho of B/Bmsy, against the limits of Hurtado-Ferro et al. (2015)."""
    usable = [p.b_bmsy for p in peels if not p.unusable]
    details: dict[str, Any] = {
        "peels": [
            {"year": p.year, "unusable": p.unusable, "B_Bmsy": list(p.b_bmsy.values())}
            for p in peels
        ]
    }
    if not usable:
        said = reason("retrospective", "skipped", peels=_left_out(peels))
        return Check("retrospective", "skipped", None, said, details)
    rho = mohns_rho(median_status(fit), usable)
    short_lived = 2 * np.median(fit.draws.dynamics.fmsy) > _SHORT_LIVED_R
    low, high = details["limits"] = _RHO_LIMITS_SHORT_LIVED if short_lived else _RHO_LIMITS
    result: Result = (
        "pass" if low <= rho <= high else "warn" if 3 * low <= rho <= 3 * high else "fail"
    )
    case = "pass" if result == "pass" else "high" if rho > 0 else "low"
    said = reason("retrospective", case, gap=abs(rho), peels=len(usable))
    if len(usable) < len(peels):
        said = reason("retrospective", "partly", finding=said, peels=_left_out(peels))
    return Check("retrospective", result, rho, said, details)


def hindcast(stock: Stock, peels: Sequence[Peel]) -> Check:
    """MASE: the error of next year's log index, over that of repeating the last value."""
    rows = []
    for index in stock.indices:
        for p in peels:
            t = p.year + 1 - int(stock.years[0])
            if index.name in p.forecast and index.seen[t]:
                last = index.values[:t][index.seen[:t]][-1]
                rows.append(
                    (index.name, p.year + 1, index.values[t], np.exp(p.forecast[index.name]), last)
                )
    if len(rows) < _MIN_FORECASTS:
        return skipped("hindcast")
    observed, predicted, naive = np.log([row[2:] for row in rows]).T
    naive_error = np.abs(naive - observed).mean()
    if naive_error < 1e-9:
        return skipped("hindcast", "constant")
    mase = float(np.abs(predicted - observed).mean() / naive_error)
    result: Result = "pass" if mase < 1 else "warn"
    names = ("index", "year", "observed", "predicted", "naive")
    details = {"forecasts": [dict(zip(names, row, strict=True)) for row in rows]}
    # Five forecasts are too few to judge by: a quarter of sound simulated stocks fail them.
    said = reason("hindcast", result, mase=mase)
    return Check("hindcast", result, mase, said, details, decisive=False)
