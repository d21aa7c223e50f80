"""Has the index fallen under high catches, or recovered under low ones?"""

import math

import numpy as np

from harvestfit.checks.check import Check, Result, reason
from harvestfit.checks.review import Review
from harvestfit.checks.trends import common_trend

_CLEAR_CHANGE = math.log(1.85)
_SOME_CHANGE = math.log(1.25)
_NOISE_MULTIPLE = 2.5  # Standard errors by which a change must stand out.


def check(review: Review) -> Check:
    """Compare three-year means of the index, allowing for what its scatter could explain.

    A catch is high if above the record's median, and low if under 80% of the most taken before.
    """
    stock = review.fit.stock
    if not stock.has_index:
        return Check("contrast", "fail", None, reason("contrast", "no_index"), remedies=("index",))
    seen, trend = common_trend(stock)
    smooth = np.convolve(trend, np.ones(3) / 3, mode="valid")
    at = seen[1:-1]
    scatter = np.median(np.abs(np.diff(trend, 2))) / 0.6745 / math.sqrt(6)
    noise = _NOISE_MULTIPLE * scatter * math.sqrt(2 / 3)
    catch = stock.fitted_catch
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
    return Check("contrast", result, math.exp(signal), said, details, remedies=("contrast",))
