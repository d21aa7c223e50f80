"""Logistic growth under a constant effort: dx/dt = r x (1 − x/K) − E x.

``r`` and the removal rate ``E`` are per year and ``t`` is in years. ``K``, ``x0`` and ``x`` share
the stock's unit, and a yield ``Y`` is that unit per year. Below, a = r − E.
"""

import numpy as np

from harvestfit.theory._arguments import ROUNDING, Values, formula
from harvestfit.theory._paths import after_effort
from harvestfit.theory.quota import quota_gap


@formula
def logistic_stock(r: Values, K: Values, x0: Values, t: Values) -> Values:
    """Return the unharvested stock, K x0 / (x0 + (K − x0) e^(−rt)).

    >>> round(logistic_stock(0.08, 400_000, 70_000, 10))
    128276
    """
    return effort_stock(r, K, x0, 0.0, t)


@formula
def effort_stock(r: Values, K: Values, x0: Values, E: Values, t: Values) -> Values:
    """Return the stock after ``t`` years, x0 e^(at) / (1 + r x0 (e^(at) − 1) / (aK)).

    >>> round(effort_stock(0.08, 400_000, 70_000, 0.04, 100))
    193421
    """
    return after_effort(r, K, x0, E, t)


@formula
def effort_equilibrium(r: Values, K: Values, E: Values) -> Values:
    """Return the level that every living stock tends to: K (1 − E/r), or 0 for E ≥ r.

    >>> effort_equilibrium(0.08, 400_000, 0.04)
    200000.0
    """
    return K * np.maximum(1 - E / r, 0.0)


@formula
def effort_yield(r: Values, K: Values, E: Values) -> Values:
    """Return the yearly catch at that level, E K (1 − E/r), or 0 for E ≥ r.

    >>> effort_yield(0.08, 400_000, 0.04)
    8000.0
    """
    return E * effort_equilibrium(r, K, E)


@formula
def effort_total_catch(r: Values, K: Values, x0: Values, E: Values, t: Values) -> Values:
    """Return the catch over ``t`` years, (EK/r) ln(1 + r x0 (e^(at) − 1) / (aK)).

    >>> round(effort_total_catch(0.08, 400_000, 70_000, 0.04, 1))
    2837
    """
    a = r - E
    damped = np.where(a == 0, t, -np.expm1(-np.abs(a) * t) / np.abs(a))
    return E * K / r * np.logaddexp(0.0, np.log(r * x0 / K * damped) + np.maximum(a, 0.0) * t)


@formula
def effort_time_to_level(r: Values, K: Values, x0: Values, E: Values, x: Values) -> Values:
    """Return the years from ``x0`` to ``x``, ln[x (a − r x0/K) / (x0 (a − r x/K))] / a.

    It is infinite unless ``x`` lies between ``x0`` and the equilibrium. Effort never takes the
    last animal, so ask for ``x = 1`` as the time to extinction.

    >>> round(effort_time_to_level(0.0716, 60e6, 60e6, 2 * 0.0716, 1))
    240
    """
    a = r - E
    rate0, rate = a - r * x0 / K, a - r * x / K
    moving = np.abs(rate) > ROUNDING * np.where(a > 0, r, 0.0)
    arrives = (x0 > 0) & (x > 0) & moving & (np.sign(rate) == np.sign(x - x0))
    # Either way round, the logarithm is of 1 + something positive, which loses no digits.
    linear = (x - x0) / np.where(a > 0, x0 * rate, x * rate0)
    years = np.where(a == 0, linear, np.log1p(np.abs(a) * linear) / np.abs(a))
    return np.select([x == x0, arrives], [0.0, years], np.inf)


@formula
def efforts_for_yield(r: Values, K: Values, Y: Values) -> tuple[Values, Values]:
    """Return the two efforts that sustain a yield, (r/2)(1 ∓ √(1 − Y/MSY)); NaN above MSY.

    The higher one overfishes: it takes the same catch from a smaller stock.

    >>> [round(E, 3) for E in efforts_for_yield(0.08, 400_000, 6000)]
    [0.02, 0.06]
    """
    upper = 0.5 + np.sqrt(quota_gap(r, K, Y))
    return Y / (K * upper), r * upper


@formula
def cpue_population(C: Values, c: Values, B: Values, D: Values) -> Values:
    """Return C / (c B D): the stock behind a catch ``C`` by ``B`` boats in ``D`` days.

    ``c`` is the share of the stock that one boat takes in a day. NaN where there was no effort.

    >>> round(cpue_population(1.91, 2e-7, 414, 294), 2)
    78.46
    """
    return np.where(B * D > 0, C / (c * B * D), np.nan)
