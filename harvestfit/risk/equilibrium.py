"""Where each draw would settle under a steady harvest, and how fast it would recover there."""

from typing import Any

import numpy as np

from harvestfit.arrays import Floats, Quantiles, quantiles
from harvestfit.model.balance import Balance
from harvestfit.model.state import StockState

_YIELDS = 20


def _where_defined(draws: Floats) -> Quantiles | None:
    defined = draws[~np.isnan(draws)]
    return quantiles(defined) if len(defined) else None


def _at_yield(start: StockState, balance: Balance, catch: float, capped: bool) -> dict[str, Any]:
    """Describe a steady yield, over the draws that can sustain it.

    If ``capped``, the other draws count too, at their own MSY. Without them, only ever larger
    stocks would remain as the yield rose, and the stable size would seem to rise with the catch.
    """
    tipping_point, stable = balance.at(catch)
    beyond, survives = np.isnan(stable), start.biomass > tipping_point
    if capped:
        tipping_point, stable = np.where(beyond, start.bmsy, [tipping_point, stable])
    rate = np.minimum(catch, start.msy) / stable
    recovery_quota, recovery_effort = balance.recovery_times(rate)
    if capped:
        recovery_quota[beyond] = np.inf
    return {
        "yield": catch,
        "p_sustainable": np.mean(~beyond),
        "p_survives": np.mean(survives),
        "tipping_point": _where_defined(tipping_point),
        "stable": _where_defined(stable),
        "effort": _where_defined(rate),
        "recovery_quota": _where_defined(recovery_quota),
        "recovery_effort": _where_defined(recovery_effort),
    }


def steady_states(start: StockState, reference_catch: float) -> dict[str, Any]:
    """Return the results of harvesting theory, which leave process error out."""
    balance = Balance(start.dynamics)
    middle, high = np.quantile(start.msy, [0.5, 0.75])
    # The steps shorten towards MSY, where the equilibria change fastest.
    below = middle * np.sin(np.linspace(0, np.pi / 2, _YIELDS))
    yields = np.unique([*below, *np.linspace(middle, high, _YIELDS // 4)])
    return {
        "largest_survivable_quota": quantiles(balance.largest_survivable_quota(start.depletion)),
        "reference": _at_yield(start, balance, reference_catch, capped=False),
        "by_yield": [_at_yield(start, balance, float(catch), capped=True) for catch in yields],
    }
