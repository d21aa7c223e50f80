"""Logistic growth under a constant quota: dx/dt = r x (1 − x/K) − h.

``r`` is per year and ``t`` in years. ``K``, ``x0`` and ``x`` share the stock's unit, and ``h`` is
that unit per year. Below, η = h/(rK) and w = √|1/4 − η|.
"""

import numpy as np

from harvestfit.theory._arguments import ROUNDING, Values, formula, require
from harvestfit.theory._paths import after_quota
from harvestfit.theory._roots import boundary


def quota_gap(r: Values, K: Values, h: Values) -> Values:
    """Return 1/4 − η: positive below MSY, and 0 for a quota that is MSY but for rounding."""
    gap = 0.25 - h / (r * K)
    return np.where(np.abs(gap) <= ROUNDING / 8, 0.0, gap)


def _direction(r: Values, K: Values, x: Values, h: Values) -> Values:
    """Return the sign of dx/dt, which is 0 at an equilibrium however that was rounded."""
    change = r * x * (1 - x / K) - h
    return np.where(np.abs(change) <= ROUNDING * r * x, 0.0, np.sign(change))


def _equilibria(r: Values, K: Values, h: Values) -> tuple[Values, Values]:
    """Return both equilibria as shares of K. Their product is η, which avoids a cancellation."""
    upper = 0.5 + np.sqrt(quota_gap(r, K, h))
    return np.minimum(h / (r * K) / upper, 0.5), upper


@formula
def stable_equilibrium(r: Values, K: Values, h: Values) -> Values:
    """Return the level at which a surviving stock settles, K (1/2 + w); NaN above MSY.

    >>> round(stable_equilibrium(0.08, 400_000, 4620))
    330000
    """
    return K * _equilibria(r, K, h)[1]


@formula
def unstable_equilibrium(r: Values, K: Values, h: Values) -> Values:
    """Return the tipping point, K (1/2 − w), below which the stock dies; NaN above MSY.

    >>> round(unstable_equilibrium(0.08, 400_000, 4620))
    70000
    """
    return K * _equilibria(r, K, h)[0]


@formula
def quota_stock(r: Values, K: Values, x0: Values, h: Values, t: Values) -> Values:
    """Return the stock after ``t`` years: exact in every regime, and 0 once it has died.

    >>> quota_stock(0.08, 400_000, 70_000, 8000, [13, 14]).round().tolist()
    [3625.0, 0.0]
    """
    # Stepping would let rounding push a stock off the tipping point.
    return np.where(_direction(r, K, x0, h) == 0, x0, after_quota(r, K, x0, h, t))


def _time_to_level(r: Values, K: Values, x0: Values, h: Values, x: Values) -> Values:
    # Growth is concave: it is least at an end of the way, and greatest nearest to K/2.
    rises = (x > x0) & (_direction(r, K, x0, h) > 0) & (_direction(r, K, x, h) > 0)
    falls = (x < x0) & (_direction(r, K, np.clip(K / 2, x, x0), h) < 0)
    u0, u, distance = x0 / K, x / K, (x - x0) / K
    gap = quota_gap(r, K, h)
    w = np.sqrt(np.abs(gap))
    lower, upper = _equilibria(r, K, h)
    at_msy = distance / ((u0 - lower) * (upper - u))
    below_msy = np.log1p(2 * w * at_msy) / (2 * w)
    above_msy = np.arctan2(-w * distance, (u0 - 0.5) * (u - 0.5) - gap) / w
    years = np.select([gap > 0, gap < 0], [below_msy, above_msy], at_msy) / r
    return np.select([x == x0, rises | falls], [0.0, years], np.inf)


@formula
def quota_time_to_level(r: Values, K: Values, x0: Values, h: Values, x: Values) -> Values:
    """Return the years from ``x0`` to the level ``x``; infinite if the stock never gets there.

    With equilibria x1 and x2 this is ln[(x − x1)(x2 − x0) / ((x0 − x1)(x2 − x))] / (2wr). It is
    worked in a form that passes smoothly into the arctangent that holds above MSY.

    >>> round(quota_time_to_level(0.08, 400_000, 70_000, 0, 200_000), 2)
    19.38
    """
    return _time_to_level(r, K, x0, h, x)


@formula
def extinction_time(r: Values, K: Values, x0: Values, h: Values) -> Values:
    """Return the years until the stock reaches zero; infinite if it survives.

    >>> extinction_time(0.08, 400_000, 70_000, [8000, 4620]).round(2).tolist()
    [13.46, inf]
    """
    return _time_to_level(r, K, x0, h, 0.0)


@formula
def max_safe_quota(r: Values, K: Values, x0: Values) -> Values:
    """Return the largest quota that the stock survives: its growth if under K/2, else MSY.

    >>> round(max_safe_quota(0.08, 400_000, 70_000))
    4620
    """
    x = np.minimum(x0, K / 2)
    return r * x * (1 - x / K)


@formula
def robust_quota(r: Values, K: Values, x0: Values, err: Values = 0.1) -> Values:
    """Return the largest quota that is survived if r and K are both too high by a share ``err``.

    >>> round(robust_quota(0.08, 400_000, 70_000, 0.1))
    4060
    """
    require(np.less(err, 1), "err is a share and must be below 1", err)
    return max_safe_quota(r * (1 - err), K * (1 - err), x0)


@formula
def quota_to_reach(r: Values, K: Values, x0: Values, x: Values, t: Values) -> Values:
    """Return the quota that puts the stock at ``x`` after ``t`` years; NaN if a closure is short.

    Any smaller quota leaves more. For ``x = 0`` it is the least quota that kills by then.

    >>> round(quota_to_reach(0.08, 400_000, 70_000, 200_000, 30))
    2270
    """
    require(t > 0, "t must be above zero", t)
    empties = r * K / 4 + 2 * x0 / t
    h = boundary(lambda h: after_quota(r, K, x0, h, t) > x, 0.0, empties)
    return np.where(after_quota(r, K, x0, 0 * h, t) >= x * (1 - ROUNDING), h, np.nan)
