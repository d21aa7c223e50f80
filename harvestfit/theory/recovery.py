"""Recovery times: how long a small shock to a settled stock takes to shrink by a factor e.

Times are in years. Ratios are to 1/r, the time without harvest. With a sustained yield ``Y``,
S = √(1 − Y/MSY). Where there is no equilibrium to recover to, the result is NaN.
"""

import numpy as np

from harvestfit.theory._arguments import Values, formula
from harvestfit.theory.effort import efforts_for_yield
from harvestfit.theory.quota import quota_gap


@formula
def recovery_ratio_quota(r: Values, K: Values, Y: Values) -> Values:
    """Return 1/S, which grows without bound as the quota nears MSY.

    >>> round(recovery_ratio_quota(0.08, 400_000, 7920), 6)
    10.0
    """
    return 0.5 / np.sqrt(quota_gap(r, K, Y))


@formula
def recovery_ratio_effort_low(r: Values, K: Values, Y: Values) -> Values:
    """Return 2/(1 + S), for the lower of the two efforts that give the yield. It is at most 2.

    >>> recovery_ratio_effort_low(0.08, 400_000, 8000)
    2.0
    """
    # The two efforts add up to r, so each is the other's rate of recovery.
    return np.divide(r, efforts_for_yield(r, K, Y)[1])


@formula
def recovery_ratio_effort_high(r: Values, K: Values, Y: Values) -> Values:
    """Return 2/(1 − S), for the higher of the two efforts that give the yield.

    >>> round(recovery_ratio_effort_high(0.08, 400_000, 6000), 6)
    4.0
    """
    return np.divide(r, efforts_for_yield(r, K, Y)[0])


@formula
def recovery_time_quota(r: Values, K: Values, h: Values) -> Values:
    """Return 1/(rS), the recovery time under the quota ``h``.

    >>> round(recovery_time_quota(0.08, 400_000, 6000), 6)
    25.0
    """
    return recovery_ratio_quota(r, K, h) / r


@formula
def recovery_time_effort(r: Values, E: Values) -> Values:
    """Return 1/(r − E), the recovery time under the effort ``E``.

    >>> recovery_time_effort(0.08, [0, 0.04]).tolist()
    [12.5, 25.0]
    """
    return np.where(r >= E, 1 / (r - E), np.nan)
