"""Where each draw would settle under a steady harvest, and how fast it would recover there."""

from typing import Any

import numpy as np
from scipy.special import exprel

from harvestfit import theory
from harvestfit.arrays import Floats, Quantiles, quantiles
from harvestfit.model.dynamics import Dynamics
from harvestfit.model.state import StockState
from harvestfit.theory.step import LOGISTIC, msy_depletion

_YIELDS = 20
_SHAPE_STEP = 0.04


def production_shares(dynamics: Dynamics, depletion: Floats) -> Floats:
    """Return yearly growth over MSY at each depletion. Where shapes vary, it is the median's."""
    return _shares(float(np.median(dynamics.shape)), depletion)


def _shares(shape: float | Floats, depletion: Floats) -> Floats:
    with np.errstate(all="ignore"):
        log_u = np.log(depletion)
        growth = np.where(depletion > 0, -depletion * log_u * exprel((shape - 1) * log_u), 0.0)
    return growth * shape / msy_depletion(shape)


class _Balance:
    """The biomasses at which growth equals a catch: the tipping point and the stable level.

    They are read from a table of growth. Where shapes vary, draws of nearly one shape share a
    table, which is in units of Bmsy and MSY.
    """

    def __init__(self, dynamics: Dynamics) -> None:
        self._dynamics, self._tables = dynamics, []
        shapes = np.broadcast_to(dynamics.shape, len(dynamics))
        bins = np.round(np.log(shapes) / _SHAPE_STEP)
        for label in np.unique(bins):
            group = np.flatnonzero(bins == label)
            peak = msy_depletion(shape := float(np.median(shapes[group])))
            for end, side in enumerate([np.linspace(0, peak, 2000), np.linspace(1, peak, 2000)]):
                self._tables.append((end, group, _shares(shape, side), side / peak))

    def at(self, catch: float) -> tuple[Floats, Floats]:
        """Return both, as NaN in draws whose MSY is below the catch."""
        d = self._dynamics
        if np.all(d.shape == LOGISTIC):
            return theory.unstable_equilibrium(d.r, d.K, catch), theory.stable_equilibrium(
                d.r, d.K, catch
            )
        share, levels = catch / d.msy, np.empty((2, len(d)))
        for end, group, shares, b_bmsy in self._tables:
            levels[end, group] = np.interp(share[group], shares, b_bmsy, right=np.nan)
        return levels[0] * d.bmsy, levels[1] * d.bmsy


def _where_defined(draws: Floats) -> Quantiles | None:
    defined = draws[~np.isnan(draws)]
    return quantiles(defined) if len(defined) else None


def _at_yield(start: StockState, balance: _Balance, catch: float, capped: bool) -> dict[str, Any]:
    """Describe a steady yield, over the draws that can sustain it.

    If ``capped``, the other draws count too, at their own MSY. Without them, only ever larger
    stocks would remain as the yield rose, and the stable size would seem to rise with the catch.
    """
    dynamics = start.dynamics
    r, shape = dynamics.r, dynamics.shape
    tipping_point, stable = balance.at(catch)
    beyond, survives = np.isnan(stable), start.biomass > tipping_point
    if capped:
        tipping_point, stable = np.where(beyond, dynamics.bmsy, [tipping_point, stable])
    rate = np.minimum(catch, dynamics.msy) / stable
    with np.errstate(divide="ignore"):
        # A recovery time is -1 over the slope of net growth at the stable level.
        recovery_quota = 1 / np.where(beyond & capped, 0.0, np.maximum(r - shape * rate, 0.0))
        recovery_effort = 1 / (r - (shape - 1) * rate)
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
    dynamics, balance = start.dynamics, _Balance(start.dynamics)
    survivable = _shares(dynamics.shape, np.minimum(start.depletion, dynamics.msy_depletion))
    middle, high = np.quantile(dynamics.msy, [0.5, 0.75])
    # The steps shorten towards MSY, where the equilibria change fastest.
    below = middle * np.sin(np.linspace(0, np.pi / 2, _YIELDS))
    yields = np.unique([*below, *np.linspace(middle, high, _YIELDS // 4)])
    return {
        "largest_survivable_quota": quantiles(dynamics.msy * survivable),
        "reference": _at_yield(start, balance, reference_catch, capped=False),
        "by_yield": [_at_yield(start, balance, float(catch), capped=True) for catch in yields],
    }
