"""Has the index fallen under high catches, or recovered under low ones?"""

import math

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.checks.check import Check, Result, reason
from harvestfit.checks.review import Review
from harvestfit.model.observation import links_of
from harvestfit.stock import Stock

_CLEAR_CHANGE = math.log(1.6)
_SOME_CHANGE = math.log(1.25)
_NOISE_MULTIPLE = 2.5  # Standard errors by which a change must stand out.


def common_trend(stock: Stock) -> tuple[NDArray[np.intp], Floats]:
    """Return the positions of the years with an index, and the log abundance common to all."""
    links = links_of(stock)
    elapsed = np.arange(len(stock.years))
    logs = np.array(
        [
            (np.log(index.values) - link.drift * elapsed) / link.beta
            for index, link in zip(stock.indices, links, strict=True)
        ]
    )
    seen = np.flatnonzero(np.isfinite(logs).any(axis=0))
    logs = logs[:, seen]
    trend = np.zeros(len(seen))
    for _ in range(200 if len(logs) > 1 else 1):  # Year and index effects, in turn.
        trend = np.nanmean(logs - np.nanmean(logs - trend, axis=1, keepdims=True), axis=0)
    return seen, trend


def check(review: Review) -> Check:
    """Compare three-year means of the index, allowing for what its scatter could explain.

    A catch is high if above the record's median, and low if under 80% of the most taken before.
    """
    stock = review.fit.stock
    seen, trend = common_trend(stock)
    smooth = np.convolve(trend, np.ones(3) / 3, mode="valid")
    at = seen[1:-1]
    scatter = np.median(np.abs(np.diff(trend, 2))) / 0.6745 / math.sqrt(6)
    noise = _NOISE_MULTIPLE * scatter * math.sqrt(2 / 3)
    catch = stock.removals
    first, last = np.triu_indices(len(at), 1)
    total = np.concatenate([[0.0], np.cumsum(catch)])
    taken = (total[at[last]] - total[at[first]]) / (at[last] - at[first])
    most_before = np.maximum.accumulate(catch)[at[first]]
    change = smooth[last] - smooth[first]
    fall = np.max(-change[taken >= 0.9 * np.median(catch)], initial=0.0)
    rise = np.max(change[taken <= 0.8 * most_before], initial=0.0)
    signal = max(fall, rise)
    result: Result = "fail"
    if signal > max(_SOME_CHANGE, noise):
        result = "pass" if signal > max(_CLEAR_CHANGE, 1.5 * noise) else "warn"
    case = {"pass": "fell" if fall >= rise else "recovered", "warn": "weak", "fail": "none"}[result]
    values = {"fall": -math.expm1(-fall), "rise": math.expm1(rise)}
    details = values | {"noise": math.expm1(noise)}
    said = reason("contrast", case, **values)
    return Check("contrast", result, math.exp(signal), said, details, remedy="contrast")
