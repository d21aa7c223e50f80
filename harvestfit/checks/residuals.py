"""Do the forecasts of an index, one step ahead, miss on the same side for years on end?"""

from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harvestfit.arrays import Floats
from harvestfit.checks.check import Check, Result, reason
from harvestfit.checks.review import Review
from harvestfit.inference.one_step import one_step_residuals

_SIGNIFICANCE = 0.05  # For all of a stock's indices together.
_MIN_YEARS = 8  # With fewer, no order of signs is significant.
_LAGS = 4


def runs_p(above: NDArray[np.bool_]) -> float:
    """Return the exact chance of so few runs of like signs, if their order were random.

    >>> round(runs_p(np.array([True] * 5 + [False] * 5)), 5)
    0.00794
    """
    up, down = int(above.sum()), int((~above).sum())
    if not up or not down:
        return 2.0 ** (1 - len(above))
    orders = 0
    for runs in range(2, 2 + int(np.count_nonzero(np.diff(above)))):
        more, fewer = (runs + 1) // 2 - 1, runs // 2 - 1
        orders += comb(up - 1, more) * comb(down - 1, fewer)
        orders += comb(up - 1, fewer) * comb(down - 1, more)
    return orders / comb(up + down, up)


def bias_p(residuals: Floats) -> float:
    """Return the p-value of a t-test that the mean is zero."""
    from scipy.special import stdtr

    size = len(residuals)
    t = residuals.mean() / residuals.std(ddof=1) * np.sqrt(size)
    return float(2 * stdtr(size - 1, -abs(t)))


def autocorrelation_p(residuals: Floats) -> float:
    """Return the p-value of the Ljung-Box test, Q = n (n + 2) Σ r_k² / (n - k), over four lags.

    SPiCT takes the same lags, but Box and Pierce's statistic on three degrees of freedom. These
    residuals are independent under the model, so all four are kept, and 5% of sound series fail.
    """
    from scipy.special import chdtrc

    size, centred = len(residuals), residuals - residuals.mean()
    by_lag = np.correlate(centred, centred, "full")[size : size + _LAGS] / (centred @ centred)
    statistic = size * (size + 2) * np.sum(by_lag**2 / (size - np.arange(1, _LAGS + 1)))
    return float(chdtrc(_LAGS, statistic))


def _tests(residuals: Floats) -> dict[str, float | None]:
    if len(residuals) < _MIN_YEARS or not np.ptp(residuals):
        return dict.fromkeys(("p", "p_bias", "p_autocorrelation"))
    return {
        "p": runs_p(residuals > 0),
        "p_bias": bias_p(residuals),
        "p_autocorrelation": autocorrelation_p(residuals),
    }


def check(review: Review) -> Check:
    """The runs test decides. Tests of bias and autocorrelation are given beside it."""
    stock = review.fit.stock
    rows: list[dict[str, Any]] = []
    for index, by_year in zip(stock.indices, one_step_residuals(review.fit), strict=True):
        years, residuals = stock.years[index.seen], by_year[index.seen]
        rows.append({"index": index.name, "years": years, "residuals": residuals})
        rows[-1] |= _tests(residuals)
    details = {"kind": "one_step_ahead", "indices": rows}
    tested = {row["index"]: row["p"] for row in rows if row["p"] is not None}
    if not tested:
        said = reason("residuals", "skipped", years=_MIN_YEARS)
        return Check("residuals", "skipped", None, said, details)
    straying = [name for name, p in tested.items() if p < _SIGNIFICANCE / len(tested)]
    result: Result = "warn" if straying else "pass"
    said, lowest = reason("residuals", result, indices=straying), min(tested.values())
    return Check("residuals", result, lowest, said, details, remedies=("standardise",))
